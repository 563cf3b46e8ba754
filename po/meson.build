import('i18n').gettext('quasipeak', preset: 'glib')
