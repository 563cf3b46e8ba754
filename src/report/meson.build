core_sources += files(
  'calibration_report.c',
  'csv.c',
  'flutter_report.c',
  'flutter_trace.c',
  'json.c',
  'level_text.c',
  'lineup_report.c',
  'noise_report.c',
  'numbers.c',
  'spectrum_report.c',
  'results/conditions.c',
  'results/digest.c',
  'results/reader.c',
  'results/record_json.c',
  'results/record_load.c',
  'results/result_text.c',
  'results/summary.c',
  'survey_report.c',
  'survey_trace.c',
  'table.c',
  'tone_report.c',
)

# These need Cairo and Pango, and go into the drawing library.
drawn_report_sources = files(
  'plot_export.c',
  'results/report.c',
  'results/result_plot.c',
)
