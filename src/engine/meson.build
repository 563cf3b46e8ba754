core_sources += files(
  'demo.c',
  'engine.c',
  'opening.c',
  'player.c',
  'survey.c',
  'voice.c',
  'wires.c',
)
