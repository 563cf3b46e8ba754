core_sources += files(
  'append_file.c',
  'atomic_file.c',
  'c_locale_text.c',
  'error.c',
  'install_paths.c',
  'number_format.c',
  'number_parse.c',
  'read_file.c',
  'subprocess.c',
  'suggest.c',
  'temp_file.c',
  'variant_parse.c',
  'warning.c',
)

# A header of their own, so that a change of prefix recompiles one file.
folders = configuration_data()
folders.set_quoted('QP_DATADIR', get_option('prefix') / get_option('datadir'))
folders.set_quoted('QP_LOCALEDIR', get_option('prefix') / get_option('localedir'))
configure_file(output: 'folders.h', configuration: folders)
