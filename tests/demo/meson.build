rig = files('../audio/rig.c')
programs += [
  {'name': 'demo', 'sources': rig, 'live': true},
  {'name': 'equipment_loop', 'sources': rig, 'live': true},
]
