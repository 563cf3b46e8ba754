# POTFILES lists the programs' sources. These two are translated as they are built.
merged = ['data' / app_id + '.desktop.in', 'data' / app_id + '.metainfo.xml.in']
import('i18n').gettext('quasipeak', preset: 'glib', args: ['--no-location'] + merged)
