core_sources += files(
  'analyser.c',
  'capture.c',
  'periodogram.c',
  'power.c',
  'reading.c',
  'steady.c',
  'thirds.c',
  'windows.c',
)
