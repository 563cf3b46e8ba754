watch = declare_dependency(
  link_with: static_library(
    'watch',
    'watch.c',
    'restarts.c',
    'upsets.c',
    '../audio/rig.c',
    dependencies: support,
  ),
)
shifted_clock = [watch, declare_dependency(link_args: '-Wl,--wrap=jack_last_frame_time')]

programs += [
  {'name': 'restarts_jackd', 'dependencies': watch, 'live': true},
  {'name': 'restarts_pipewire', 'dependencies': watch, 'live': true},
  {'name': 'upsets_jackd', 'dependencies': watch, 'live': true},
  {'name': 'upsets_pipewire', 'dependencies': watch, 'live': true},
  {'name': 'new_rate', 'dependencies': watch, 'live': true},
  {'name': 'week', 'dependencies': shifted_clock},
]
