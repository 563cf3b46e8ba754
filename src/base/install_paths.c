/* Where a program finds its own files. */
#include "base/install_paths.h"

#include <glib/gi18n.h>
#include <locale.h>

#include "base/folders.h"

/* The programs are built in BUILD/src/app and BUILD/src/cli. `built` is a path within BUILD. */
static char *find_folder(const char *built, const char *installed)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    if (!program)
        return g_strdup(installed);
    g_autofree char *build = g_canonicalize_filename("../../..", program);
    g_autofree char *sign = g_build_filename(build, "src", "base", "folders.h", NULL);
    return g_file_test(sign, G_FILE_TEST_EXISTS) ? g_build_filename(build, built, NULL)
                                                 : g_strdup(installed);
}

char *qp_schema_folder(void)
{
    return find_folder("src/model", QP_DATADIR "/glib-2.0/schemas");
}

void qp_set_locale(void)
{
    g_autofree char *folder = find_folder("po", QP_LOCALEDIR);
    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, folder);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}
