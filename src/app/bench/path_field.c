/* A button that shows and chooses the path in a setting. */
#include "app/bench/path_field.h"

#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/widgets/widgets.h"

typedef struct {
    GSettings *settings;
    const QpPathChoice *choice;
    GtkWidget *text, *clear;
} Field;

static void show_path(GtkWidget *box)
{
    Field *field = g_object_get_data(G_OBJECT(box), "field");
    g_autofree char *path = g_settings_get_string(field->settings, field->choice->key);
    gtk_label_set_text(GTK_LABEL(field->text), *path ? path : _(field->choice->none));
    gtk_widget_set_sensitive(field->clear, *path != '\0');
}

static void on_chosen(gpointer data, const char *path)
{
    Field *field = data;
    g_autofree char *valid = path ? g_utf8_make_valid(path, -1) : NULL;
    if (valid)
        g_settings_set_string(field->settings, field->choice->key, valid);
}

static void on_choose(Field *field)
{
    qp_ask_path(field->text, &field->choice->question, field->choice->name, on_chosen, field);
}

static void on_clear(Field *field)
{
    on_chosen(field, "");
}

static void add_button(GtkWidget *box, GtkWidget *button, const char *name, GCallback on_click)
{
    qp_show_tooltip(button, name);
    qp_set_accessible_name(button, name);
    g_signal_connect_swapped(button, "clicked", on_click,
                             g_object_get_data(G_OBJECT(box), "field"));
    gtk_box_append(GTK_BOX(box), button);
}

GtkWidget *qp_bench_path_field(GSettings *settings, const QpPathChoice *choice)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    Field *field = g_new(Field, 1);
    *field = (Field){settings, choice, qp_label_new("", NULL),
                     gtk_button_new_from_icon_name("edit-clear-symbolic")};
    g_object_set_data_full(G_OBJECT(box), "field", field, g_free);
    gtk_widget_add_css_class(box, "linked");
    gtk_label_set_ellipsize(GTK_LABEL(field->text), PANGO_ELLIPSIZE_START);
    add_button(box, g_object_new(GTK_TYPE_BUTTON, "child", field->text, "hexpand", TRUE, NULL),
               _(choice->question.title), G_CALLBACK(on_choose));
    add_button(box, field->clear, _("Clear"), G_CALLBACK(on_clear));
    g_signal_connect_object(settings, "changed", G_CALLBACK(show_path), box, G_CONNECT_SWAPPED);
    show_path(box);
    return box;
}
