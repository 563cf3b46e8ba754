core_sources += files(
  'burst_presets.c',
  'bursts.c',
  'dither.c',
  'idents.c',
  'multitone.c',
  'noise.c',
  'pattern.c',
  'programme.c',
  'settings.c',
  'signal.c',
  'sweep.c',
  'tones.c',
  'types.c',
)

subdir('equipment')
