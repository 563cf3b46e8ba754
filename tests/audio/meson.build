# The ring's test has its own copy of the ring, under ThreadSanitizer unless another is in use.
under_tsan = []
if get_option('b_sanitize') == 'none' and cc.links(
  'int main(void) { return 0; }',
  args: '-fsanitize=thread',
  name: 'ThreadSanitizer',
)
  under_tsan = declare_dependency(compile_args: '-fsanitize=thread', link_args: '-fsanitize=thread')
endif

watched_callback = declare_dependency(link_args: '-Wl,--wrap=jack_set_process_callback')

programs += [
  {'name': 'ring', 'sources': files('../../src/audio/ring.c'), 'dependencies': under_tsan},
  {'name': 'file_source', 'sources': files('specimen.c')},
  {'name': 'file_headers', 'sources': files('specimen.c')},
  {'name': 'writer'},
  {'name': 'jack', 'sources': files('rig.c'), 'live': true},
  {'name': 'pipewire', 'sources': files('rig.c'), 'live': true},
  {'name': 'callback', 'sources': files('rig.c', '../support/heap.c'), 'dependencies': watched_callback, 'live': true},
]
