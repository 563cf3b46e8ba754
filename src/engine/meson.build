core_sources += files('demo.c', 'engine.c', 'player.c', 'voice.c', 'wires.c')
