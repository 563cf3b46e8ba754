fuzz_targets = files(
  'files.c',
  'fuzzer.c', # in every build, so that it is compiled and linted
  'targets.c',
  'values.c',
)

programs += {'name': 'replay', 'sources': fuzz_targets, 'dependencies': model}

if get_option('fuzz')
  executable(
    'fuzzer',
    fuzz_targets,
    include_directories: tests_include,
    dependencies: model,
    link_args: '-fsanitize=fuzzer',
  )
endif
