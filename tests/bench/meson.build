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
