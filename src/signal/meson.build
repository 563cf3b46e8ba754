core_sources += files(
  'programme.c',
  'signal.c',
  'tones.c',
)
