core_sources += files(
  'demo.c',
  'engine.c',
  'opening.c',
  'player.c',
  'signal_file.c',
  'survey.c',
  'tap.c',
  'voice.c',
  'wires.c',
  'worker.c',
)
