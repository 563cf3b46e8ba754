core_sources += files(
  'analysis_thread.c',
  'calibration_file.c',
  'calibrations.c',
  'connections.c',
  'engine.c',
  'generator_thread.c',
  'meter_run.c',
  'tap.c',
)
