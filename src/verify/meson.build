core_sources += files(
  'analyser.c',
  'digital.c',
  'flutter.c',
  'generator.c',
  'methods.c',
  'noise.c',
  'ppm.c',
  'procedure.c',
  'r128.c',
  'rig.c',
  'verification.c',
)
