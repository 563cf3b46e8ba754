core_sources += files(
  'equipment.c',
  'limiter.c',
  'types.c',
  'wiring.c',
)
