app_sources += files('sheet.c', 'window.c')
