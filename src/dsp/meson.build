core_sources += files(
  'biquad.c',
  'block.c',
  'drift.c',
  'fft.c',
  'resampler.c',
  'roles.c',
  'sine_fit.c',
  'statistics.c',
  'weighting.c',
  'window.c',
)
subdir('kernels')
