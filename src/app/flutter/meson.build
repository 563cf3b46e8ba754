app_sources += files('dial.c', 'page.c', 'plots.c', 'reading.c', 'view.c')
