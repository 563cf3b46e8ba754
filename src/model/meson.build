model_sources = files(
  'alarm_controller.c',
  'alarm_outputs.c',
  'alarm_settings.c',
  'analyses/flutter.c',
  'analyses/lineup.c',
  'analyses/meter.c',
  'analyses/noise.c',
  'analyses/spectrum.c',
  'analyses/spectrum_plots.c',
  'analysis_runner.c',
  'background.c',
  'bench/bench.c',
  'bench/run_config.c',
  'bench/run_thread.c',
  'bench/settings.c',
  'bench/text.c',
  'calibration_tone.c',
  'generator.c',
  'generator_settings.c',
  'generator_text.c',
  'instrument.c',
  'layout_settings.c',
  'patchbay.c',
  'requests.c',
  'server_thread.c',
  'settings.c',
  'signal_status.c',
  'silence.c',
)

model = declare_dependency(
  link_with: static_library('model', model_sources, c_pch: '../pch/core.h', dependencies: draw),
  dependencies: draw,
)

# For the program to run without being installed.
schema = custom_target(
  input: meson.project_source_root() / 'data' / app_id + '.gschema.xml',
  output: 'gschemas.compiled',
  command: [
    find_program('glib-compile-schemas'),
    '--strict',
    '--targetdir=@OUTDIR@',
    meson.project_source_root() / 'data',
  ],
  build_by_default: true,
)
