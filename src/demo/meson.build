core_sources += files(
  'demo.c',
  'equipment_loop.c',
  'server_process.c',
)
