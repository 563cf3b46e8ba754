app_sources += files('choices.c', 'dialog.c', 'indicator.c', 'rules_grid.c', 'watcher.c')
