programs += [
  {'name': 'alarms', 'sources': files('../signal/take.c')},
  {'name': 'log'},
]
