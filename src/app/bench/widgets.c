/* Small widgets that the Bench's panels share. */
#include "app/bench/widgets.h"

#include <glib/gi18n.h>

#include "app/widgets.h"

GtkWidget *qp_bench_label(const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);
    if (style)
        gtk_widget_add_css_class(label, style);
    return label;
}

void qp_bench_show_text(GtkLabel *label, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    if (!g_str_equal(g_strchomp(valid), gtk_label_get_text(label)))
        gtk_label_set_text(label, valid);
    gtk_widget_set_visible(GTK_WIDGET(label), *valid != '\0');
}

void qp_bench_empty_grid(GtkGrid *grid)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(grid)));)
        gtk_grid_remove(grid, child);
}

typedef struct {
    QpPathChosen chosen;
    gpointer data;
} Asker;

/* A file with no path fails to open under its address, which the message then names. */
static void on_response(GtkNativeDialog *chooser, int response, Asker *asker)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser));
    g_autofree char *path = NULL;
    if (response == GTK_RESPONSE_ACCEPT && file)
        path = g_file_peek_path(file) ? g_file_get_path(file) : g_file_get_uri(file);
    asker->chosen(asker->data, path);
    g_free(asker);
    g_object_unref(chooser);
}

static void add_filter(GtkFileChooser *chooser, const char *suffix)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    g_autofree char *pattern = g_strconcat(suffix ? "*." : "*", suffix, NULL);
    gtk_file_filter_add_pattern(filter, pattern);
    gtk_file_filter_set_name(filter, suffix ? pattern : _("All files"));
    gtk_file_chooser_add_filter(chooser, filter);
}

void qp_bench_ask_path(GtkWidget *near, const QpPathQuestion *question, const char *name,
                       QpPathChosen chosen, gpointer data)
{
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        _(question->title), GTK_WINDOW(gtk_widget_get_root(near)), question->action, NULL, NULL);
    if (question->suffix) {
        add_filter(GTK_FILE_CHOOSER(chooser), question->suffix);
        add_filter(GTK_FILE_CHOOSER(chooser), NULL);
    }
    if (name)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), name);
    g_signal_connect(chooser, "response", G_CALLBACK(on_response),
                     g_memdup2(&(Asker){chosen, data}, sizeof(Asker)));
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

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
    qp_bench_ask_path(field->text, &field->choice->question, field->choice->name, on_chosen, field);
}

static void on_clear(Field *field)
{
    on_chosen(field, "");
}

static void add_button(GtkWidget *box, GtkWidget *button, const char *name, GCallback on_click)
{
    qp_show_tooltip(button, name);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    g_signal_connect_swapped(button, "clicked", on_click,
                             g_object_get_data(G_OBJECT(box), "field"));
    gtk_box_append(GTK_BOX(box), button);
}

GtkWidget *qp_bench_path_field(GSettings *settings, const QpPathChoice *choice)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    Field *field = g_new(Field, 1);
    *field = (Field){settings, choice, qp_bench_label("", NULL),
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
