src_include = include_directories('.')

# Below level 3, GCC leaves most of the loops over samples scalar.
for_speed = get_option('optimization') == '2' ? ['optimization=3'] : []

core_sources = []
foreach part : [
  'base',
  'dsp',
  'meter',
  'signal',
  'analysis',
  'verify',
  'audio',
  'engine',
  'monitor',
  'demo',
  'testset',
  'report',
]
  subdir(part)
endforeach

core_libraries = [libm, threads, gio, json_glib, jack, sndfile, fftw]
core = declare_dependency(
  link_with: static_library(
    'core',
    core_sources,
    link_whole: vector_kernels,
    include_directories: src_include,
    dependencies: core_libraries,
    c_pch: 'pch/core.h',
    override_options: for_speed,
  ),
  include_directories: src_include,
  dependencies: core_libraries,
)

subdir('draw')
subdir('model')
subdir('cli')
if get_option('window')
  subdir('app')
endif
