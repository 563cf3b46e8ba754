rig = files('../audio/rig.c')

programs += [
  {'name': 'alarms', 'sources': files('../signal/take.c')},
  {'name': 'calibrations'},
  {'name': 'log'},
  {'name': 'engine', 'sources': rig, 'live': true},
  {'name': 'engine_pipewire', 'sources': rig, 'live': true},
  {'name': 'player', 'sources': rig, 'live': true},
  {'name': 'demo_loop', 'sources': rig, 'live': true},
  {'name': 'worker'},
  {'name': 'demo', 'sources': rig, 'live': true},
]
