x11 = dependency('x11', include_type: 'system')
display = declare_dependency(
  link_with: static_library('display', '../support/display.c', dependencies: [support, x11]),
  dependencies: x11,
)

programs += [
  {'name': 'launch', 'dependencies': display},
  {'name': 'editor', 'dependencies': display, 'live': true},
  {'name': 'alarms', 'sources': files('../audio/rig.c'), 'dependencies': display, 'live': true},
  {'name': 'demo_chooser', 'sources': files('dial.c'), 'dependencies': display, 'live': true},
  {'name': 'window', 'sources': files('../audio/rig.c', 'dial.c'), 'dependencies': display, 'live': true},
]

programs += {
  'name': 'settings',
  'sources': files('../../src/app/settings.c'),
  'dependencies': declare_dependency(sources: app_schema),
}

programs += {'name': 'flutter', 'sources': files('../../src/app/flutter/reading.c')}

programs += {
  'name': 'layout',
  'sources': files(
    '../../src/app/meters/layout.c',
    '../../src/app/meters/layout_text.c',
    '../../src/app/meters/level.c',
    '../../src/app/meters/rows.c',
  ),
  'dependencies': [draw, declare_dependency(sources: app_schema)],
}

programs += [
  {'name': 'connections', 'sources': files('../audio/rig.c'), 'dependencies': display, 'live': true},
  {
    'name': 'file_readings',
    'sources': files(
      '../../src/app/background.c',
      '../../src/app/file_job.c',
      '../../src/app/file_sheet.c',
    ),
    'dependencies': app_dependencies,
  },
]

programs += {
  'name': 'lineup',
  'sources': files('../../src/app/lineup/figures.c', '../../src/app/lineup/hearing.c'),
  'dependencies': [display, draw],
  'live': true,
}

programs += [
  {'name': 'strip', 'sources': files('ear.c'), 'dependencies': display, 'live': true},
  {
    'name': 'generator',
    'sources': files(
      '../../src/app/generator/generator.c',
      '../../src/app/generator/setup.c',
      '../../src/app/generator/summary.c',
      'ear.c',
    ),
    'dependencies': [draw, declare_dependency(sources: app_schema)],
    'live': true,
  },
]

programs += [
  {
    'name': 'calibration',
    'sources': files('../audio/rig.c', 'ear.c'),
    'dependencies': display,
    'live': true,
  },
  {
    'name': 'level_entry',
    'sources': [files('../../src/app/level_entry.c'), app_resources],
    'dependencies': [display, app_dependencies],
    'live': true,
  },
]

programs += {
  'name': 'analyser',
  'sources': files('../../src/app/analyser/plots.c', '../../src/app/analyser/words.c'),
  'dependencies': [display, draw],
  'live': true,
}

programs += [
  {'name': 'noise_page', 'dependencies': display, 'live': true},
  {
    'name': 'page_switcher',
    'sources': files('../../src/app/page_switcher.c'),
    'dependencies': [display, app_dependencies],
  },
]

programs += {'name': 'bench', 'sources': files('ear.c'), 'dependencies': display, 'live': true}

programs += {'name': 'verify', 'dependencies': display, 'live': true}

programs += {
  'name': 'spoken_names',
  'sources': files('../../src/app/spoken_names.c'),
  'dependencies': [display, app_dependencies],
}

programs += {
  'name': 'magnifier',
  'sources': files('../../src/app/magnifier.c'),
  'dependencies': [display, app_dependencies],
}
