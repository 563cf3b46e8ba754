app_sources += files('figures.c', 'hearing.c', 'page.c', 'scales.c')
