core_sources += files(
  'alignment.c',
  'average.c',
  'bank.c',
  'front_end.c',
  'gating.c',
  'loudness.c',
  'overs.c',
  'peak.c',
  'ppm.c',
  'scale.c',
  'stereo.c',
  'types.c',
)
