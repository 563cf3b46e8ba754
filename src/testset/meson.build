core_sources += files(
  'heard.c',
  'period.c',
  'record.c',
  'result.c',
  'run.c',
  'session.c',
  'settings.c',
  'sync.c',
  'take.c',
  'tape.c',
  'vetting.c',
)
subdir('links')
subdir('methods')
