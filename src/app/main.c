/* The window program's entry point. */
#include <stdlib.h>

#include "app/application.h"
#include "base/error.h"
#include "base/install_paths.h"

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
    return qp_application_run(&launch, error);
}

int main(int argc, char **argv)
{
    qp_set_locale();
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
