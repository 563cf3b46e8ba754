core_sources += files('content.c', 'meter.c', 'range.c')
