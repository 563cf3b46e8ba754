core_sources += files(
  'breaks.c',
  'follower.c',
  'frames.c',
  'ident.c',
  'known_tone.c',
  'plateaus.c',
  'receiver.c',
  'stencil.c',
  'verdict.c',
)
