gnome = import('gnome')

# The version macros turn any call newer than GTK 4.8 or libadwaita 1.2 into a warning.
adwaita = declare_dependency(
  dependencies: dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  compile_args: [
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
    '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
    '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
    '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
    '-DQP_RESOURCES="/@0@/"'.format(app_id.replace('.', '/')),
  ],
)
app_dependencies = [core, draw, adwaita, pangocairo]

app_sources = files(
  'alignment_button.c',
  'application.c',
  'background.c',
  'calibration.c',
  'calibration_dialog.c',
  'calibration_tone.c',
  'canvas.c',
  'connections.c',
  'connections_channels.c',
  'connections_patch.c',
  'connections_ports.c',
  'demo_chooser.c',
  'escape.c',
  'export_button.c',
  'file_chooser.c',
  'file_job.c',
  'file_readings.c',
  'file_sheet.c',
  'flat_box.c',
  'instrument.c',
  'launch.c',
  'listener.c',
  'level_entry.c',
  'magnifier.c',
  'needle_view.c',
  'page_switcher.c',
  'pages.c',
  'peaks.c',
  'pixels.c',
  'plot_view.c',
  'server_button.c',
  'settings.c',
  'sight.c',
  'sight_bar.c',
  'source_bar.c',
  'spoken_names.c',
  'widgets.c',
  'window.c',
)

# Each page adds to app_sources, and if need be to app_dependencies.
foreach page : ['analyser', 'bench', 'flutter', 'generator', 'lineup', 'meters', 'monitor', 'noise', 'verify']
  subdir(page)
endforeach

app_resources = gnome.compile_resources(
  'resources',
  meson.project_source_root() / 'ui' / 'quasipeak.gresource.xml',
  source_dir: ['../../ui', '../../data'],
)

# For the program to run without being installed.
app_schema = custom_target(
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

# A library, so that a test can take the parts that it needs without compiling them again.
app_parts = declare_dependency(
  link_with: static_library('app', app_sources, c_pch: '../pch/app.h', dependencies: app_dependencies),
  dependencies: app_dependencies,
)

app = executable(
  'quasipeak',
  'main.c',
  app_resources,
  get_option('b_sanitize').contains('address') ? files('../../tests/support/quarks.c') : [],
  dependencies: app_parts,
  link_depends: app_schema,
  install: true,
)
