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
app_dependencies = [model, adwaita]

app_sources = files(
  'accessibility.c',
  'actions.c',
  'alarms/dialog.c',
  'alarms/indicator.c',
  'analyser/page.c',
  'analyser/readouts.c',
  'application.c',
  'bench/confirm.c',
  'bench/detail.c',
  'bench/file_actions.c',
  'bench/link_panel.c',
  'bench/page.c',
  'bench/plan_panel.c',
  'bench/ports.c',
  'bench/results.c',
  'connections/calibration_dialog.c',
  'connections/channels.c',
  'connections/panel.c',
  'connections/ports.c',
  'file/readings.c',
  'flutter/plots.c',
  'flutter/view.c',
  'generator/channels.c',
  'generator/confirm.c',
  'generator/field.c',
  'generator/options.c',
  'generator/strip.c',
  'header/alignment_button.c',
  'header/demo_chooser.c',
  'header/page_switcher.c',
  'header/server_button.c',
  'header/source_bar.c',
  'header/status_bar.c',
  'lineup/page.c',
  'meters/bars_face.c',
  'meters/bridge.c',
  'meters/card.c',
  'meters/editor.c',
  'meters/loudness_face.c',
  'meters/needle_face.c',
  'meters/page.c',
  'meters/phase_face.c',
  'noise/view.c',
  'pages.c',
  'verify/window.c',
  'widgets/canvas.c',
  'widgets/export_button.c',
  'widgets/file_chooser.c',
  'widgets/flat_box.c',
  'widgets/level_entry.c',
  'widgets/magnifier.c',
  'widgets/needle_view.c',
  'widgets/plot_view.c',
  'widgets/table_view.c',
  'widgets/template.c',
  'widgets/widgets.c',
  'window.c',
)

app_resources = gnome.compile_resources(
  'resources',
  meson.project_source_root() / 'ui' / 'quasipeak.gresource.xml',
  source_dir: ['../../ui', '../../data'],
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
  link_depends: schema,
  install: true,
)
