core_sources += files(
  'biquad.c',
  'block.c',
  'error.c',
  'kaiser.c',
  'oversampler.c',
  'roles.c',
  'spelling.c',
)
