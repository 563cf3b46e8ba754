core_sources += files(
  'analyser.c',
  'capture.c',
  'comparison.c',
  'periodogram.c',
  'power.c',
  'reading.c',
  'steady.c',
  'stutter.c',
  'thirds.c',
  'windows.c',
)
