app_sources += files('generator.c', 'setup.c')
