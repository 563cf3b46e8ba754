core_sources += files(
  'heard.c',
  'job.c',
  'limits.c',
  'period.c',
  'plan.c',
  'plan_file.c',
  'plan_keys.c',
  'plan_shipped.c',
  'record.c',
  'reference.c',
  'result.c',
  'run.c',
  'session.c',
  'settings.c',
  'sync.c',
  'take.c',
  'tape.c',
  'timing.c',
  'verdict.c',
  'vetting.c',
)
core_sources += plan_resources
subdir('links')
subdir('methods')
subdir('verify')
