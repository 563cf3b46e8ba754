core_sources += files(
  'demo.c',
  'demo_loop.c',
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
