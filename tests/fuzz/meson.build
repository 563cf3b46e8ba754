fuzz_targets = files(
  '../../src/app/generator/setup.c',
  '../../src/app/meters/layout.c',
  '../../src/app/meters/layout_text.c',
  'files.c',
  'fuzzer.c', # in every build, so that it is compiled and linted
  'targets.c',
  'values.c',
)

programs += {'name': 'replay', 'sources': fuzz_targets, 'dependencies': draw}

if get_option('fuzz')
  executable(
    'fuzzer',
    fuzz_targets,
    include_directories: tests_include,
    dependencies: draw,
    link_args: '-fsanitize=fuzzer',
  )
endif
