app_sources += files('hearing.c', 'page.c', 'plots.c', 'readouts.c', 'words.c')
