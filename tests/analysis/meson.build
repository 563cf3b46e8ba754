programs += {'name': 'lineup', 'sources': files('../signal/take.c')}
programs += {'name': 'lineup_live', 'sources': files('../signal/take.c')}
foreach name : ['tone', 'tone_faults', 'tone_field']
  programs += {'name': name, 'sources': files('tone_rig.c')}
endforeach
programs += {'name': 'spectrum'}
foreach name : ['flutter', 'flutter_records']
  programs += {'name': name, 'sources': files('deck.c')}
endforeach
