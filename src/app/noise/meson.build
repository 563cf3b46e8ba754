app_sources += files('dial.c', 'history.c', 'view.c')
