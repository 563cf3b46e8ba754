/* The application: one process, one JACK client and one window. */
#include "app/application.h"

#include <glib-unix.h>
#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/window.h"
#include "base/error.h"
#include "model/alarm_controller.h"
#include "model/background.h"
#include "model/settings.h"

/* The window waits this long for its first server, so as to open with its meters running. */
enum {
    LONGEST_WAIT_MS = 1000
};

typedef struct {
    const QpLaunch *launch;
    QpInstrument *instrument;
    char *notice;
    QpWindow *window;
    guint wait_id;       /* until the window shows */
    gboolean has_looked; /* for the first server */
    GError *error;
} Run;

static void load_style_sheets(void)
{
    g_auto(GStrv) names = g_resources_enumerate_children(QP_RESOURCES, 0, NULL);
    for (char **name = names; *name; name++) {
        if (!g_str_has_suffix(*name, ".css"))
            continue;
        g_autofree char *path = g_strconcat(QP_RESOURCES, *name, NULL);
        g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
        gtk_css_provider_load_from_resource(provider, path);
        gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                                   GTK_STYLE_PROVIDER(provider),
                                                   GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
}

static void on_startup(GApplication *application)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       ADW_COLOR_SCHEME_FORCE_DARK);
    gtk_window_set_default_icon_name(QP_APP_ID);
    load_style_sheets();
    qp_accessibility_init();
}

/* Every instance stands alone. The oldest has the name that `gapplication action` calls. */
static void serve_actions(void)
{
    GDBusConnection *bus = g_application_get_dbus_connection(g_application_get_default());
    if (bus)
        g_bus_own_name_on_connection(bus, QP_APP_ID, 0, NULL, NULL, NULL, NULL);
}

static gboolean show_window(gpointer data)
{
    Run *run = data;
    run->wait_id = 0;
    gtk_window_present(GTK_WINDOW(run->window));
    for (char **name = run->launch->files; name && *name; name++) {
        g_autoptr(GFile) file = g_file_new_for_commandline_arg(*name);
        qp_window_open(run->window, file);
    }
    return G_SOURCE_REMOVE;
}

/* A name that is taken ends the program, for its settings are another instance's. */
static void heed_first_answer(Run *run, const GError *failure)
{
    run->has_looked = TRUE;
    if (run->launch->demo_if_no_server)
        serve_actions();
    if (!failure || qp_instrument_is_demo(run->instrument))
        return;
    if (g_error_matches(failure, QP_ERROR, QP_ERROR_NO_SERVER)) {
        qp_instrument_set_demo(run->instrument, run->launch->demo_if_no_server);
    } else if (run->launch->client_name) {
        run->error = g_error_copy(failure);
        g_application_quit(g_application_get_default());
    }
}

static void on_instrument_changed(Run *run)
{
    const QpServerView *view = qp_instrument_view(run->instrument);
    if (!run->has_looked && view->status.state != QP_SERVER_CONNECTING)
        heed_first_answer(run, view->failure);
    if (run->wait_id && run->has_looked && !run->error && !qp_instrument_is_busy(run->instrument)) {
        g_source_remove(run->wait_id);
        show_window(run);
    }
}

static void on_activate(GtkApplication *application, Run *run)
{
    const QpLaunch *launch = run->launch;
    if (run->window) {
        gtk_window_present(gtk_application_get_active_window(application));
        return;
    }
    run->window = qp_window_new(application, run->instrument);
    if (run->notice)
        qp_window_say(run->window, run->notice);
    if (launch->ports)
        qp_instrument_connect(run->instrument, (const char *const *)launch->ports);
    qp_instrument_set_demo(run->instrument, launch->demo);
    qp_instrument_start(run->instrument);
    if (!launch->demo_if_no_server) /* or else a script's first action could precede the demo */
        serve_actions();
    g_signal_connect_data(run->instrument, "changed", G_CALLBACK(on_instrument_changed), run, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    run->wait_id = g_timeout_add(LONGEST_WAIT_MS, show_window, run);
}

static gboolean on_signal(gpointer application)
{
    for (GList *item = gtk_application_get_windows(application); item; item = item->next)
        if (QP_IS_WINDOW(item->data))
            qp_window_end(item->data);
    return G_SOURCE_CONTINUE;
}

static gboolean is_under_nohup;

/* While there is a log, a hang-up says that it has been rotated. */
static gboolean on_hang_up(gpointer application)
{
    if (g_action_group_has_action(application, QP_REOPEN_LOG_ACTION))
        g_action_group_activate_action(application, QP_REOPEN_LOG_ACTION, NULL);
    else if (!is_under_nohup)
        on_signal(application);
    return G_SOURCE_CONTINUE;
}

static void catch_signals(gpointer application)
{
    struct sigaction before;
    sigaction(SIGHUP, NULL, &before);
    is_under_nohup = before.sa_handler == SIG_IGN;
    g_unix_signal_add(SIGHUP, on_hang_up, application);
    g_unix_signal_add(SIGINT, on_signal, application);
    g_unix_signal_add(SIGTERM, on_signal, application);
}

static void run_main_loop(Run *run)
{
    g_autoptr(AdwApplication) application =
        adw_application_new(QP_APP_ID, G_APPLICATION_NON_UNIQUE);
    g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), run);
    catch_signals(application);
    g_application_run(G_APPLICATION(application), 0, NULL);
}

gboolean qp_application_run(const QpLaunch *launch, GError **error)
{
    if (!gtk_init_check()) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                            _("There is no display for the window. For meters in the terminal, "
                              "run “quasipeak-cli meter --jack”."));
        return FALSE;
    }
    g_autofree char *notice = NULL;
    g_autoptr(GSettings) settings = qp_settings_open(launch->client_name, &notice, error);
    if (!settings)
        return FALSE;
    g_autoptr(QpInstrument) instrument =
        qp_instrument_new(settings, launch->client_name, launch->server_name);
    Run run = {launch, instrument, .notice = notice};
    run_main_loop(&run);
    gdk_display_flush(gdk_display_get_default()); /* the window goes before the server is left */
    qp_instrument_close(instrument);
    if (run.error) {
        g_propagate_error(error, run.error);
        return FALSE;
    }
    return qp_background_finish(error);
}
