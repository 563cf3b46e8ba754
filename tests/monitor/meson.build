programs += [
  {'name': 'alarms', 'sources': files('../signal/take.c')},
  {'name': 'log'},
  {'name': 'monitor', 'sources': files('../audio/rig.c'), 'live': true},
]
