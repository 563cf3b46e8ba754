ebur128 = dependency('libebur128', include_type: 'system')

recording = declare_dependency(
  link_with: static_library('recording', 'recording.c', dependencies: core),
)

foreach name : ['standards', 'bank', 'continuity', 'loudness', 'noise', 'peak', 'scale', 'stereo']
  programs += {'name': name, 'dependencies': [recording]}
endforeach
programs += {'name': 'readers', 'sources': files('../support/heap.c'), 'dependencies': recording}
programs += {'name': 'oracle', 'dependencies': [recording, ebur128]}
