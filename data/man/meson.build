# Each page is filled in from its program's --help, so the program has to run here.
if meson.is_cross_build()
  warning('The man pages are left out of a cross build.')
  subdir_done()
endif

foreach program : get_option('window') ? [cli, app] : [cli]
  page = import('fs').name(program.full_path()) + '.1'
  custom_target(
    input: page + '.in',
    output: page,
    command: [
      find_program('fill'),
      '@INPUT@',
      get_option('prefix') / datadir,
      program,
    ],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endforeach
