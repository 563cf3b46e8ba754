project(
  'quasipeak',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 0.61',
  # Precompiled headers hide missing includes and upset clang's tools, so only CI asks for them.
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized', 'b_pch=false'],
)

app_id = 'io.github.quasipeak.Quasipeak'
cc = meson.get_compiler('c')

add_project_arguments(
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wno-sign-conversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # Callbacks have fixed signatures.
    '-Wno-unused-parameter',
    # Lets sqrt be one instruction. Unlike -ffast-math, it changes no result.
    '-fno-math-errno',
  ),
  '-D_GNU_SOURCE',
  '-DGETTEXT_PACKAGE="quasipeak"',
  '-DQP_APP_ID="@0@"'.format(app_id),
  '-DQP_VERSION="@0@"'.format(meson.project_version()),
  language: 'c',
)

if get_option('fuzz')
  sanitizers = '-fsanitize=fuzzer-no-link,address,undefined,float-cast-overflow'
  add_project_arguments(sanitizers, '-fno-sanitize-recover=all', language: 'c')
  add_project_link_arguments(sanitizers, language: 'c')
endif

# Libraries are system headers, so that the strict warnings apply to our code alone.
libm = cc.find_library('m')
threads = dependency('threads')
gio = dependency('gio-2.0', version: '>= 2.72', include_type: 'system')
json_glib = dependency('json-glib-1.0', include_type: 'system')
jack = dependency('jack', include_type: 'system')
sndfile = dependency('sndfile', include_type: 'system')
fftw = dependency('fftw3', include_type: 'system')
pangocairo = dependency('pangocairo', include_type: 'system')

subdir('po')
subdir('data/plans')
subdir('src')
subdir('data')
if get_option('tests')
  subdir('tests')
endif
