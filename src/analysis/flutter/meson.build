core_sources += files(
  'carrier.c',
  'demodulator.c',
  'figures.c',
  'filters.c',
  'measurement.c',
  'mender.c',
  'tracker.c',
)
