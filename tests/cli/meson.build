programs += [
  {'name': 'meter'},
  {'name': 'live', 'live': true, 'dependencies': dependency('libebur128', include_type: 'system')},
]
programs += {'name': 'generate'}
