app_sources += files(
  'channels.c',
  'field.c',
  'generator.c',
  'guard.c',
  'options.c',
  'setup.c',
  'strip.c',
  'summary.c',
)
