core_sources += files(
  'calibration_report.c',
  'csv.c',
  'flutter_report.c',
  'flutter_trace.c',
  'json.c',
  'level_text.c',
  'lineup_report.c',
  'numbers.c',
  'survey_report.c',
  'survey_trace.c',
  'table.c',
  'tone_report.c',
)
