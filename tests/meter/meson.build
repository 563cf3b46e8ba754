ebur128 = dependency('libebur128', include_type: 'system')

# The standards' procedures know nothing of Check.
proof = declare_dependency(
  link_with: static_library(
    'proof',
    'proof/digital.c',
    'proof/dynamic.c',
    'proof/line_up.c',
    'proof/noise.c',
    'proof/ppm.c',
    'proof/procedure.c',
    'proof/r128.c',
    'proof/rig.c',
    'proof/steady.c',
    'proof/vu.c',
    'recording.c',
    dependencies: core,
  ),
)

foreach name : ['standards', 'bank', 'continuity', 'loudness', 'noise', 'peak', 'scale', 'stereo']
  programs += {'name': name, 'dependencies': [proof]}
endforeach
programs += {'name': 'oracle', 'dependencies': [proof, ebur128]}
