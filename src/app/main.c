/* The window program's entry point. */
#include <adwaita.h>

#include "app/pages.h"
#include "app/settings.h"

static QpInstrument *instrument;

static void on_activate(GtkApplication *app)
{
    char *notice = NULL;
    g_autoptr(GSettings) settings = qp_settings_open(NULL, &notice, NULL);
    instrument = qp_instrument_new(settings, NULL, NULL);
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       ADW_COLOR_SCHEME_FORCE_DARK);
    const char *css = "/io/github/quasipeak/Quasipeak/meters.css";
    if (g_resources_get_info(css, 0, NULL, NULL, NULL)) {
        GtkCssProvider *provider = gtk_css_provider_new();
        gtk_css_provider_load_from_resource(provider, css);
        gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                                   GTK_STYLE_PROVIDER(provider),
                                                   GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
    GtkWindow *window = GTK_WINDOW(gtk_application_window_new(app));
    gtk_window_set_title(window, "Quasipeak");
    gtk_window_set_default_size(window, 1200, 700);
    gtk_window_set_child(window, qp_pages[0].create(instrument));
    if (g_getenv("QP_DEMO"))
        qp_instrument_set_demo(instrument, TRUE, NULL);
    gtk_window_present(window);
}

int main(int argc, char **argv)
{
    g_autoptr(AdwApplication) app = adw_application_new(QP_APP_ID, 0);
    g_signal_connect(app, "activate", G_CALLBACK(on_activate), NULL);
    int status = g_application_run(G_APPLICATION(app), argc, argv);
    if (instrument)
        qp_instrument_close(instrument);
    return status;
}
