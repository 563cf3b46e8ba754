/* The table of the window's pages. */
#include "app/pages.h"

#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/bench/page.h"

/* The Noise & Flutter page is a stack of these. */
static const struct {
    const char *id, *title;
    GtkWidget *(*create)(QpInstrument *instrument);
} views[] = {
    {"noise", N_("No_ise"), qp_noise_view_new},
    {"flutter", N_("F_lutter"), qp_flutter_view_new},
};

/* To spare a row of the window, each view's source bar begins with a copy of the switch. */
static void add_switch(GtkStack *stack, GtkWidget *view)
{
    GtkWidget *switcher = g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", stack, NULL);
    qp_set_accessible_name(switcher, _("What to measure"));
    gtk_box_prepend(GTK_BOX(gtk_widget_get_first_child(view)), switcher);
}

static GtkWidget *noise_and_flutter_page_new(QpInstrument *instrument)
{
    GtkStack *stack = GTK_STACK(gtk_stack_new());
    gtk_widget_add_css_class(GTK_WIDGET(stack), "noise-and-flutter");
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
        GtkWidget *view = views[i].create(instrument);
        gtk_stack_page_set_use_underline(
            gtk_stack_add_titled(stack, view, views[i].id, _(views[i].title)), TRUE);
        add_switch(stack, view);
    }
    g_settings_bind(qp_instrument_settings(instrument), "noise-or-flutter", stack,
                    "visible-child-name", G_SETTINGS_BIND_DEFAULT);
    return GTK_WIDGET(stack);
}

const QpPage qp_pages[] = {
    {"meters", N_("Meters"), "quasipeak-meters-symbolic", qp_meters_page_new},
    {"lineup", N_("Line-up"), "quasipeak-lineup-symbolic", qp_lineup_page_new},
    {"analyser", N_("Analyser"), "quasipeak-analyser-symbolic", qp_analyser_page_new},
    {"noise", N_("Noise & Flutter"), "quasipeak-flutter-symbolic", noise_and_flutter_page_new},
    {"bench", N_("Bench"), "quasipeak-bench-symbolic", qp_bench_page_new},
};

const size_t qp_n_pages = G_N_ELEMENTS(qp_pages);
