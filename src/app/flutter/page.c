/* The Noise & Flutter page: two views, and the switch between them. */
#include "app/flutter/page.h"

#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/flutter/view.h"
#include "app/noise/view.h"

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

GtkWidget *qp_noise_and_flutter_page_new(QpInstrument *instrument)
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
