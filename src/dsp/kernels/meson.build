core_sources += files('kernels.c', 'plain.c')

# The base is SSE2 on x86-64 and NEON on ARM. The others are chosen at run time.
vector_units = {'base': []}
if host_machine.cpu_family() == 'x86_64'
  vector_units += {
    'avx2': ['-mavx2', '-mfma'],
    'avx512': ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mfma'],
  }
endif

vector_kernels = []
foreach name, flags : vector_units
  vector_kernels += static_library(
    'kernels-' + name,
    'vector.c',
    c_args: flags + ['-DQP_KERNELS=' + name, '-ffp-contract=fast'],
    include_directories: src_include,
    dependencies: gio,
    override_options: for_speed,
  )
endforeach
