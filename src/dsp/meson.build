core_sources += files('block.c', 'error.c', 'roles.c', 'spelling.c')
