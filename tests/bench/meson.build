benchmark(
  'recording',
  executable('bench-recording', 'recording.c', dependencies: core),
  timeout: 600,
)

peers = [
  dependency('lilv-0', required: false, include_type: 'system'),
  dependency('libebur128', include_type: 'system'),
]
benchmark(
  'meters',
  executable(
    'bench-meters',
    'meters.c',
    c_args: '-DHAVE_PEERS=@0@'.format(peers[0].found().to_int()),
    dependencies: [core, peers],
  ),
  timeout: 600,
)

# These use the tests' servers, displays and folders.
rig = files('../audio/rig.c')
benches = {
  'files': {},
  'callback': {'sources': rig, 'link_args': '-Wl,--wrap=qp_process_callback'},
}
if get_option('window')
  benches += {'window': {'sources': rig, 'dependencies': display}}
endif
foreach name, bench : benches
  benchmark(
    name,
    executable(
      'bench-' + name,
      name + '.c',
      bench.get('sources', []),
      link_args: bench.get('link_args', []),
      dependencies: [support, bench.get('dependencies', [])],
    ),
    env: test_environment,
    timeout: 600,
  )
endforeach
