check = dependency('check', include_type: 'system')
tests_include = include_directories('.')

support = declare_dependency(
  link_with: static_library(
    'support',
    'support/server.c',
    'support/cli.c',
    'support/odd_files.c',
    'support/suite.c',
    include_directories: tests_include,
    dependencies: [core, check],
  ),
  include_directories: tests_include,
  dependencies: [core, check],
)

# Each part lists its programs in `programs`, as dictionaries with these keys:
#   name          the source is PART/NAME.c, and the test is called PART-NAME
#   sources       further sources
#   dependencies  further libraries
#   live          true if it starts a server or a display; those mostly wait, so they start first
#   in_full       true if it is also a benchmark, which runs it with QP_TEST_IN_FULL set
parts = ['dsp', 'meter', 'signal', 'analysis', 'audio', 'engine', 'testset', 'draw', 'report', 'cli']
parts += ['fuzz', 'survival']
if get_option('window')
  parts += ['app']
endif

test_environment = environment()
test_environment.set('QP_BUILD_DIR', meson.project_build_root())
test_environment.set('QP_SOURCE_DIR', meson.project_source_root())

foreach part : parts
  programs = []
  if import('fs').exists(part / 'meson.build')
    subdir(part)
  endif
  foreach program : programs
    name = part + '-' + program['name']
    built = executable(
      name,
      part / program['name'] + '.c',
      program.get('sources', []),
      dependencies: [support, program.get('dependencies', [])],
    )
    if program.get('in_full', false)
      benchmark(name, built, suite: part, env: {'QP_TEST_IN_FULL': '1'}, timeout: 3600)
    endif
    test(
      name,
      built,
      suite: part,
      env: test_environment,
      priority: program.get('live', false) ? 1 : 0,
      timeout: 300,
    )
  endforeach
endforeach

test(
  'install',
  find_program('install.sh'),
  args: [meson.project_build_root(), get_option('window').to_string()],
  suite: 'install',
  timeout: 300,
)

subdir('bench')
