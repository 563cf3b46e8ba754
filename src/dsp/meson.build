core_sources += files(
  'biquad.c',
  'block.c',
  'error.c',
  'fft.c',
  'format.c',
  'kaiser.c',
  'prose.c',
  'resampler.c',
  'roles.c',
  'spelling.c',
  'typed.c',
  'statistics.c',
  'weighting.c',
)
subdir('kernels')
