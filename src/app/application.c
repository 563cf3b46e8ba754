/* The application: one process, one JACK client and one window. */
#include "app/application.h"

#include <glib-unix.h>
#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/window.h"
#include "model/alarm_controller.h"
#include "model/background.h"
#include "model/settings.h"

typedef struct {
    const QpLaunch *launch;
    QpInstrument *instrument;
    char *notice;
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
    /* Every instance stands alone. The oldest has the name that `gapplication action` calls. */
    GDBusConnection *bus = g_application_get_dbus_connection(application);
    if (bus)
        g_bus_own_name_on_connection(bus, QP_APP_ID, 0, NULL, NULL, NULL, NULL);
}

static void on_activate(GtkApplication *application, Run *run)
{
    const QpLaunch *launch = run->launch;
    if (gtk_application_get_active_window(application)) {
        gtk_window_present(gtk_application_get_active_window(application));
        return;
    }
    QpWindow *window = qp_window_new(application, run->instrument);
    if (run->notice)
        qp_window_say(window, run->notice);
    if (launch->ports)
        qp_instrument_connect(run->instrument, (const char *const *)launch->ports);
    if (launch->demo)
        g_action_group_activate_action(G_ACTION_GROUP(application), "demo", NULL);
    qp_instrument_poll(run->instrument);
    gtk_window_present(GTK_WINDOW(window));
    for (char **name = launch->files; name && *name; name++) {
        g_autoptr(GFile) file = g_file_new_for_commandline_arg(*name);
        qp_window_open(window, file);
    }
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
    run_main_loop(&(Run){launch, instrument, notice});
    qp_instrument_close(instrument);
    return qp_background_finish(error);
}
