check = dependency('check', include_type: 'system')
tests_include = include_directories('.')

# See support/locks.c.
wrapped = []
if get_option('b_sanitize') == 'thread'
  foreach name : [
    'g_atomic_rc_box_release_full',
    'g_cond_wait',
    'g_cond_wait_until',
    'g_mutex_lock',
    'g_mutex_unlock',
    'g_once_impl',
    'jack_set_process_callback',
  ]
    wrapped += '-Wl,--wrap=' + name
  endforeach
endif

support = declare_dependency(
  sources: wrapped.length() > 0 ? files('support/locks.c') : [],
  link_args: wrapped,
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
parts = ['base', 'dsp', 'meter', 'signal', 'analysis', 'verify', 'audio', 'engine', 'monitor', 'demo']
parts += ['testset', 'draw', 'report', 'model', 'cli', 'released', 'fuzz', 'survival']
if get_option('window')
  parts += ['app']
endif

test_environment = environment()
test_environment.set('QP_BUILD_DIR', meson.project_build_root())
test_environment.set('QP_SOURCE_DIR', meson.project_source_root())

# Any finding of a sanitizer fails the test. A small quarantine saves most of the page faults.
suppressions = 'suppressions=' + meson.current_source_dir() / 'support'
test_environment.set('ASAN_OPTIONS', 'quarantine_size_mb=16:malloc_context_size=8')
test_environment.set('LSAN_OPTIONS', suppressions / 'leaks.supp:print_suppressions=0')
test_environment.set('UBSAN_OPTIONS', 'halt_on_error=1:print_stacktrace=1')
test_environment.set('TSAN_OPTIONS', suppressions / 'races.supp')

# It is found by its bare name, since LD_PRELOAD cannot hold a path that has a space.
no_metadata = shared_module(
  'no_metadata',
  'support/no_metadata.c',
  override_options: ['b_sanitize=none'],
)
live_environment = test_environment
live_environment.append('LD_PRELOAD', 'libno_metadata.so')
live_environment.append('LD_LIBRARY_PATH', meson.current_build_dir())
live_environment.append('ASAN_OPTIONS', 'verify_asan_link_order=0')

# Under a sanitizer, a process for each test costs more than most tests do. These parts' tests leave
# nothing behind, so they share one, which is then searched for leaks.
tidy_parts = ['dsp', 'meter', 'signal', 'analysis', 'verify', 'testset', 'draw', 'report']
shared_process = test_environment
if get_option('b_sanitize') != 'none'
  shared_process.set('CK_FORK', 'no')
  shared_process.set('QP_TEST_LEAKS', '1')
endif

# These also form the suite `threads`, which CI runs under ThreadSanitizer.
threaded = [
  'audio-jack',
  'audio-ring',
  'engine-engine',
  'engine-generator_thread',
  'engine-analysis_thread',
  'model-background',
  'model-bench',
  'monitor-log',
  'model-instrument',
  'monitor-monitor',
  'testset-links_live',
]
threaded_runners = [no_metadata]

# These form the suite `figures`, which CI runs without sanitizers: they slow it tenfold, and see
# the same code in cli-verify and in the rest of tests/meter and tests/testset.
unsanitized = ['meter-standards', 'testset-analogue_loop']

foreach part : parts
  programs = []
  subdir(part)
  part_environment = part in tidy_parts ? shared_process : test_environment
  foreach program : programs
    name = part + '-' + program['name']
    is_live = program.get('live', false)
    runner = executable(
      name,
      part / program['name'] + '.c',
      program.get('sources', []),
      dependencies: [support, program.get('dependencies', [])],
    )
    threaded_runners += name in threaded ? [runner] : []
    suites = [part]
    suites += name in threaded ? ['threads'] : []
    suites += name in unsanitized ? ['figures'] : []
    test(
      name,
      runner,
      suite: suites,
      env: is_live ? live_environment : part_environment,
      depends: is_live ? [no_metadata] : [],
      priority: is_live ? 1 : 0,
      timeout: 300,
    )
  endforeach
endforeach

test(
  'install',
  find_program('install.sh'),
  args: [meson.project_build_root(), get_option('window').to_string()],
  suite: 'install',
  env: test_environment,
  timeout: 300,
)

# The survival tests at their whole length: 50 restarts of each server, and seven days of audio.
# Freed blocks in the allocators' caches count as in use, and would pass for a leak.
add_test_setup(
  'in_full',
  env: {
    'QP_TEST_IN_FULL': '1',
    'GLIBC_TUNABLES': 'glibc.malloc.tcache_count=0',
    'G_SLICE': 'always-malloc',
  },
  timeout_multiplier: 12,
)

alias_target('threaded-tests', threaded_runners)

subdir('bench')
