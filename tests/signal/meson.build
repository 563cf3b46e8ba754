foreach name : ['bursts', 'devices', 'equipment', 'idents', 'noise', 'signal', 'tones']
  programs += {'name': name, 'sources': files('take.c')}
endforeach
