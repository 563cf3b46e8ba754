core_sources += files(
  'alarm_command.c',
  'alarm_inputs.c',
  'alarm_rules.c',
  'alarms.c',
  'intervals.c',
  'log.c',
  'monitor.c',
)
