/* The header's buttons for the pages. */
#include "app/header/parts.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/accessibility.h"

typedef struct {
    gboolean has_icon, has_name;
} Look;

/* From the widest. */
static const Look looks[] = {{TRUE, TRUE}, {FALSE, TRUE}, {TRUE, FALSE}};

static GtkWidget *new_button(const QpPage *page, Look look)
{
    GtkWidget *face = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    if (look.has_icon)
        gtk_box_append(GTK_BOX(face), gtk_image_new_from_icon_name(page->icon_name));
    if (look.has_name)
        gtk_box_append(GTK_BOX(face), gtk_label_new(_(page->title)));
    GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", face, "has-frame", FALSE,
                                     "tooltip-text", look.has_name ? NULL : _(page->title), NULL);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", page->id);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "app.page");
    qp_set_accessible_name(button, _(page->title));
    return button;
}

/* A header bar serves its title's natural width before its ends', so this asks for the least. */
static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    gtk_widget_measure(gtk_widget_get_first_child(widget), orientation, -1, minimum, NULL,
                       minimum_baseline, natural_baseline);
    *natural = *minimum;
}

static void allocate(GtkWidget *widget, int width, int height, int baseline)
{
    gtk_widget_allocate(gtk_widget_get_first_child(widget), width, height, baseline, NULL);
}

GtkWidget *qp_page_switcher_new(const QpPage *pages, size_t n_pages)
{
    GtkWidget *squeezer = adw_squeezer_new();
    for (size_t i = 0; i < G_N_ELEMENTS(looks); i++) {
        GtkWidget *row = g_object_new(GTK_TYPE_BOX, "spacing", 2, "halign", GTK_ALIGN_CENTER, NULL);
        for (size_t p = 0; p < n_pages; p++)
            gtk_box_append(GTK_BOX(row), new_button(&pages[p], looks[i]));
        adw_squeezer_add(ADW_SQUEEZER(squeezer), row);
    }
    GtkWidget *switcher = g_object_new(ADW_TYPE_BIN, "child", squeezer, "hexpand", TRUE, NULL);
    gtk_widget_set_layout_manager(switcher, gtk_custom_layout_new(NULL, measure, allocate));
    gtk_widget_add_css_class(switcher, "page-switcher");
    return switcher;
}
