core_sources += files(
  'follower.c',
  'frames.c',
  'ident.c',
  'plateaus.c',
  'receiver.c',
  'stencil.c',
  'verdict.c',
)
