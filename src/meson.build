src_include = include_directories('.')

core_sources = []
foreach part : ['dsp', 'meter', 'signal', 'analysis', 'audio', 'engine', 'testset', 'report']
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
    # Below this level, GCC leaves most of the loops over samples scalar.
    override_options: ['optimization=3'],
  ),
  include_directories: src_include,
  dependencies: core_libraries,
)

subdir('draw')
subdir('cli')
if get_option('window')
  subdir('app')
endif
