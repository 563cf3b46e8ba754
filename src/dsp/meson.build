core_sources += files(
  'biquad.c',
  'block.c',
  'fft.c',
  'kaiser.c',
  'resampler.c',
  'roles.c',
  'statistics.c',
  'weighting.c',
  'window.c',
)
subdir('kernels')
