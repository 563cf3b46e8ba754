core_sources += files(
  'frames.c',
  'ident.c',
  'plateaus.c',
  'receiver.c',
  'stencil.c',
  'verdict.c',
)
