core_sources += files(
  'command.c',
  'recording.c',
  'stimulus.c',
)
