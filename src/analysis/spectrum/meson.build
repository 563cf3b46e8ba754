core_sources += files(
  'averager.c',
  'spectrum.c',
  'tracer.c',
  'watch.c',
  'waveform.c',
)
