core_sources += files(
  'alarm_command.c',
  'alarm_rules.c',
  'alarm_sensors.c',
  'alarms.c',
  'calibration_file.c',
  'calibrations.c',
  'demo.c',
  'demo_loop.c',
  'engine.c',
  'installation.c',
  'intervals.c',
  'line_file.c',
  'log.c',
  'monitor.c',
  'opening.c',
  'player.c',
  'signal_file.c',
  'small_file.c',
  'survey.c',
  'tap.c',
  'text_file.c',
  'variant_text.c',
  'voice.c',
  'wires.c',
  'worker.c',
)

# A header of their own, so that a change of prefix recompiles one file.
folders = configuration_data()
folders.set_quoted('QP_DATADIR', get_option('prefix') / get_option('datadir'))
folders.set_quoted('QP_LOCALEDIR', get_option('prefix') / get_option('localedir'))
configure_file(output: 'folders.h', configuration: folders)
