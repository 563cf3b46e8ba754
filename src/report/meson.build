core_sources += files(
  'csv.c',
  'json.c',
  'numbers.c',
  'survey_report.c',
  'survey_trace.c',
  'table.c',
)
