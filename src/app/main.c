/* The window program's entry point, and its command line. */
#include <glib/gi18n.h>
#include <stdlib.h>

#include "app/application.h"
#include "audio/jack/client.h"
#include "base/error.h"
#include "base/install_paths.h"

enum {
    EXIT_USAGE = 2
};

static gboolean check(const QpLaunch *launch, GError **error)
{
    if (launch->demo && launch->ports)
        g_set_error_literal(error, QP_ERROR, QP_ERROR_USAGE,
                            _("The demo has its own source. Leave out --demo or --in."));
    else if (launch->ports && g_strv_length(launch->ports) > QP_MAX_CHANNELS)
        g_set_error(error, QP_ERROR, QP_ERROR_USAGE,
                    _("That is too many channels. Use at most %d."), QP_MAX_CHANNELS);
    else
        return qp_jack_check_name(launch->client_name, error);
    return FALSE;
}

/* As on the command line, the last value stands, and never silently. */
static char *last_value(const char *option, GStrv values)
{
    const char *last = values ? values[g_strv_length(values) - 1] : NULL;
    for (GStrv value = values; value && *value; value++)
        if (!g_str_equal(*value, last)) {
            g_autofree char *text =
                g_strdup_printf(_("--%s is given more than once: “%s” is used, and “%s” is not."),
                                option, last, *value);
            g_printerr("quasipeak: %s\n", text);
        }
    return g_strdup(last);
}

/* On --help, this prints the help and exits. */
static gboolean parse(QpLaunch *launch, char **arguments, GError **error)
{
    g_auto(GStrv) servers = NULL;
    g_auto(GStrv) names = NULL;
    const GOptionEntry entries[] = {
        {"in", 0, 0, G_OPTION_ARG_STRING_ARRAY, &launch->ports,
         N_("Connect this port to the next input, in place of the saved connections"), N_("PORT")},
        {"server", 0, 0, G_OPTION_ARG_STRING_ARRAY, &servers, N_("Use this JACK server"),
         N_("NAME")},
        {"name", 0, 0, G_OPTION_ARG_STRING_ARRAY, &names,
         N_("Name the JACK client; each name has its own settings"), N_("NAME")},
        {"demo", 0, 0, G_OPTION_ARG_NONE, &launch->demo,
         N_("Meter a made-up programme on a private server"), NULL},
        {"demo-if-no-server", 0, 0, G_OPTION_ARG_NONE, &launch->demo_if_no_server,
         N_("Start the demo only if no JACK server is running"), NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &launch->version, N_("Show the version"), NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &launch->files, NULL,
         N_("[FILE…]")},
        {0},
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(
        context, _("Shows live programme meters, and the readings of each sound file."));
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
    g_auto(GStrv) copy = g_strdupv(arguments);
    if (!g_option_context_parse_strv(context, &copy, error))
        return FALSE;
    launch->server_name = last_value("server", servers);
    launch->client_name = last_value("name", names);
    return check(launch, error);
}

static void clear_launch(QpLaunch *launch)
{
    g_free(launch->server_name);
    g_free(launch->client_name);
    g_strfreev(launch->ports);
    g_strfreev(launch->files);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QpLaunch, clear_launch)

static gboolean run(char **arguments, GError **error)
{
    g_auto(QpLaunch) launch = {0};
    if (!parse(&launch, arguments, error))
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
