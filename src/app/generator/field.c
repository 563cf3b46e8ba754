/* An entry for one of the generator's numbers. */
#include "app/generator/parts.h"

#include <glib/gi18n.h>

#include "app/accessibility.h"

enum {
    WIDTH_CHARS = 8
};

typedef struct {
    QpGenerator *generator;
    const QpSignalNumber *number;
    GtkEditable *entry;
    char shown[G_ASCII_DTOSTR_BUF_SIZE]; /* the value in force, which it may round */
} Field;

static Field *field_of(GtkWidget *box)
{
    return g_object_get_data(G_OBJECT(box), "field");
}

/* While the value stays the same, what the user is typing is left alone. */
static void update(GtkWidget *box)
{
    Field *field = field_of(box);
    const QpSetup *setup = qp_generator_setup(field->generator);
    double value = qp_signal_number(&setup->signal, field->number);
    g_autofree char *text =
        value == 0 && field->number->zero ? g_strdup("") : g_strdup_printf("%.7g", value);
    gtk_widget_set_visible(box, (setup->signal.type->takes & field->number->takes) != 0);
    if (g_str_equal(text, field->shown))
        return;
    g_strlcpy(field->shown, text, sizeof field->shown);
    gtk_editable_set_text(field->entry, text);
}

/* A figure that was refused is not left standing. */
static void commit(GtkWidget *box)
{
    Field *field = field_of(box);
    g_autofree char *text = g_strdup(gtk_editable_get_text(field->entry));
    if (g_str_equal(text, field->shown))
        return;
    gtk_editable_set_text(field->entry, field->shown);
    qp_generator_set_typed(field->generator, field->number, text);
}

static void on_activate(GtkWidget *box)
{
    commit(box);
    gtk_editable_select_region(field_of(box)->entry, 0, -1);
}

static GtkWidget *new_entry(GtkWidget *box, const QpSignalNumber *number)
{
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "width-chars", WIDTH_CHARS, "max-width-chars", WIDTH_CHARS,
                     "xalign", 1.0, "placeholder-text", number->zero ? _(number->zero) : NULL,
                     "tooltip-text", _(number->label), NULL);
    gtk_widget_add_css_class(entry, "numeric");
    qp_set_accessible_name(entry, _(number->label));
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(commit), box);
    gtk_widget_add_controller(entry, focus);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_activate), box);
    return entry;
}

GtkWidget *qp_generator_field_new(QpGenerator *generator, const char *name, gboolean is_labelled)
{
    const QpSignalNumber *number = qp_signal_number_find(name);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5), *entry = new_entry(box, number);
    if (is_labelled)
        gtk_box_append(GTK_BOX(box), gtk_label_new(_(number->label)));
    gtk_box_append(GTK_BOX(box), entry);
    if (*number->unit)
        gtk_box_append(GTK_BOX(box), gtk_label_new(number->unit));
    Field *field = g_new(Field, 1);
    *field = (Field){generator, number, GTK_EDITABLE(entry), ""};
    g_object_set_data_full(G_OBJECT(box), "field", field, g_free);
    qp_connect(generator, "changed", update, box);
    update(box);
    return box;
}
