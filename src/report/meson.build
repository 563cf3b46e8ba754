core_sources += files(
  'csv.c',
  'json.c',
  'lineup_report.c',
  'numbers.c',
  'survey_report.c',
  'survey_trace.c',
  'table.c',
)
