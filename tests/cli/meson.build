programs += [
  {'name': 'analyse', 'live': true},
  {'name': 'calibrate', 'live': true},
  {'name': 'flutter'},
  {'name': 'generate'},
  {'name': 'lineup', 'live': true},
  {'name': 'live', 'live': true, 'dependencies': dependency('libebur128', include_type: 'system')},
  {'name': 'meter'},
  {'name': 'monitor', 'sources': files('../audio/rig.c'), 'live': true},
]
programs += {'name': 'spectrum'}
programs += {'name': 'bars', 'sources': files('../../src/cli/bars.c')}
programs += [{'name': 'test'}, {'name': 'test_live', 'live': true}]
programs += {'name': 'verify'}
programs += {'name': 'manual', 'live': true}
programs += {'name': 'languages', 'dependencies': draw}
