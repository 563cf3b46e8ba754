benchmark(
  'recording',
  executable('bench-recording', 'recording.c', dependencies: core),
  timeout: 600,
)
