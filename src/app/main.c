/* The window program's entry point. */
#include <glib/gi18n.h>
#include <locale.h>
#include <stdlib.h>

#include "app/application.h"
#include "dsp/error.h"

enum {
    EXIT_USAGE = 2
};

static gboolean run(char **arguments, GError **error)
{
    g_auto(QpLaunch) launch = {0};
    if (!qp_launch_parse(&launch, arguments, error))
        return FALSE;
    if (launch.version) {
        g_print("quasipeak %s\n", QP_VERSION);
        return TRUE;
    }
    return qp_launch_try_server(&launch, error) && qp_application_run(&launch, error);
}

int main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, QP_LOCALEDIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    g_set_prgname("quasipeak");
    g_set_application_name("Quasipeak");

    g_autoptr(GError) error = NULL;
    if (run(argv, &error))
        return EXIT_SUCCESS;
    g_printerr("quasipeak: %s\n", error->message);
    gboolean is_usage =
        error->domain == G_OPTION_ERROR || g_error_matches(error, QP_ERROR, QP_ERROR_USAGE);
    return is_usage ? EXIT_USAGE : EXIT_FAILURE;
}
