x11 = dependency('x11', include_type: 'system')
display = declare_dependency(
  link_with: static_library('display', '../support/display.c', dependencies: [support, x11]),
  dependencies: x11,
)

rig = files('../audio/rig.c')
recorder = files('../support/recorder.c')

# These run the window program.
programs += [
  {'name': 'alarms', 'sources': rig, 'dependencies': display, 'live': true},
  {'name': 'analyser', 'dependencies': [display, app_parts], 'live': true},
  {'name': 'bench', 'sources': recorder, 'dependencies': display, 'live': true},
  {'name': 'calibration', 'sources': rig + recorder, 'dependencies': display, 'live': true},
  {'name': 'connections', 'sources': rig, 'dependencies': display, 'live': true},
  {'name': 'demo_chooser', 'sources': files('dial.c'), 'dependencies': display, 'live': true},
  {'name': 'editor', 'dependencies': display, 'live': true},
  {'name': 'launch', 'dependencies': display},
  {'name': 'lineup', 'dependencies': [display, app_parts], 'live': true},
  {'name': 'noise_page', 'dependencies': display, 'live': true},
  {'name': 'screen_reader', 'sources': files('listing.c'), 'dependencies': display, 'live': true},
  {'name': 'strip', 'sources': recorder, 'dependencies': display, 'live': true},
  {'name': 'verify', 'dependencies': display, 'live': true},
  {'name': 'window', 'sources': rig + files('dial.c'), 'dependencies': display, 'live': true},
]

# These take parts of it.
programs += [
  {'name': 'level_entry', 'sources': app_resources, 'dependencies': [display, app_parts], 'live': true},
  {'name': 'magnifier', 'dependencies': [display, app_parts]},
  {'name': 'page_switcher', 'dependencies': [display, app_parts]},
  {'name': 'table_view', 'dependencies': [display, app_parts]},
  {'name': 'accessibility', 'dependencies': [display, app_parts]},
]
