datadir = get_option('datadir')

install_subdir('../docs', install_dir: datadir / 'doc/quasipeak', strip_directory: true)
install_data('completion/quasipeak-cli', install_dir: datadir / 'bash-completion/completions')
subdir('man')

# systemd looks in share/systemd/user under ~/.local as well as /usr, and expands a lone %.
configure_file(
  input: 'quasipeak-monitor.service.in',
  output: 'quasipeak-monitor.service',
  configuration: {'bindir': (get_option('prefix') / get_option('bindir')).replace('%', '%%')},
  install_dir: datadir / 'systemd/user',
)

if not get_option('window')
  subdir_done()
endif

install_symlink(
  'quasipeak',
  pointing_to: 'quasipeak-cli',
  install_dir: datadir / 'bash-completion/completions',
)

i18n = import('i18n')
i18n.merge_file(
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'applications',
)
i18n.merge_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'metainfo',
)

install_data(app_id + '.gschema.xml', install_dir: datadir / 'glib-2.0/schemas')
install_data('icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data(
  'icons' / app_id + '-symbolic.svg',
  install_dir: datadir / 'icons/hicolor/symbolic/apps',
)

# The program needs its schema compiled. The two caches matter only where there is a desktop.
gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program(
    'gtk4-update-icon-cache',
    'gtk-update-icon-cache',
    required: false,
  ).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
)
