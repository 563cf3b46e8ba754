rig = files('../audio/rig.c')
programs += [
  {'name': 'analysis_thread'},
  {'name': 'calibrations'},
  {'name': 'engine', 'sources': rig, 'live': true},
  {'name': 'engine_pipewire', 'sources': rig, 'live': true},
  {'name': 'generator_thread', 'sources': rig, 'live': true},
]
