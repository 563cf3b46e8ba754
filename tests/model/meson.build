rig = files('../audio/rig.c')
recorder = files('../support/recorder.c')
with_schema = [model, declare_dependency(sources: schema)]
programs += [
  {'name': 'analysis_runner', 'sources': rig, 'dependencies': with_schema, 'live': true},
  {'name': 'background', 'dependencies': model},
  {'name': 'bench', 'dependencies': with_schema, 'live': true},
  {'name': 'flutter', 'dependencies': model},
  {'name': 'generator', 'sources': recorder, 'dependencies': with_schema, 'live': true},
  {'name': 'instrument', 'sources': rig + recorder, 'dependencies': with_schema, 'live': true},
  {'name': 'layout', 'dependencies': with_schema},
  {'name': 'meter', 'dependencies': model},
  {'name': 'settings', 'dependencies': with_schema},
]
