core_sources += files(
  'electronics.c',
  'equipment.c',
  'interference.c',
  'limiter.c',
  'transport.c',
  'types.c',
  'wiring.c',
)
