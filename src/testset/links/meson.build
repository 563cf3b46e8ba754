core_sources += files(
  'command.c',
  'common.c',
  'keeping.c',
  'loop.c',
  'playout.c',
  'program.c',
  'recording.c',
  'stimulus.c',
)
