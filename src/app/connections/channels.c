/* The list of our channels, each with what it is wired to. */
#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/connections/parts.h"
#include "base/number_format.h"
#include "draw/text.h"
#include "dsp/decibels.h"

typedef struct {
    GtkLabel *peers;
    GtkLabel *level;
    GtkWidget *disconnect;
} Parts;

static const struct {
    const char *row;
    const char *disconnect;
} names[] = {
    [QP_INPUT] = {N_("Input"), N_("Disconnect input")},
    [QP_OUTPUT] = {N_("Output"), N_("Disconnect output")},
};

static Parts *parts_of(GtkListBoxRow *row)
{
    return g_object_get_data(G_OBJECT(row), "parts");
}

static GtkWidget *new_disconnect(QpDirection direction, unsigned channel)
{
    g_autofree char *name = g_strdup_printf("%s %u", _(names[direction].disconnect), channel + 1);
    GtkWidget *button = gtk_button_new_from_icon_name("window-close-symbolic");
    gtk_widget_add_css_class(button, "flat");
    gtk_widget_set_tooltip_text(button, name);
    qp_set_accessible_name(button, name);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", channel);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "patch.disconnect");
    return button;
}

static GtkWidget *new_row(QpDirection direction, unsigned channel)
{
    g_autofree char *text = g_strdup_printf("%u", channel + 1);
    GtkWidget *number = gtk_label_new(text);
    gtk_widget_add_css_class(number, "channel-number");
    gtk_widget_set_valign(number, GTK_ALIGN_CENTER);
    Parts *parts = g_new(Parts, 1);
    parts->peers = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 1, NULL);
    parts->level = GTK_LABEL(gtk_label_new(NULL));
    gtk_widget_add_css_class(GTK_WIDGET(parts->level), "aside");
    parts->disconnect = new_disconnect(direction, channel);

    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10));
    gtk_box_append(box, number);
    gtk_box_append(box, GTK_WIDGET(parts->peers));
    gtk_box_append(box, GTK_WIDGET(parts->level));
    gtk_box_append(box, parts->disconnect);
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new_with_arguments(gtk_keyval_trigger_new(GDK_KEY_Delete, 0),
                                        gtk_named_action_new("patch.disconnect"), "u", channel));
    gtk_widget_add_controller(row, keys);
    g_object_set_data_full(G_OBJECT(row), "parts", parts, g_free);
    return row;
}

static char *describe_peers(const QpPatchbay *patchbay, unsigned channel)
{
    GString *text = g_string_new(NULL);
    for (char **peer = patchbay->peers[channel]; *peer; peer++) {
        g_autofree char *name = g_utf8_make_valid(*peer, -1);
        if (text->len > 0)
            g_string_append(text, " + ");
        if (qp_patchbay_find(patchbay, *peer))
            g_string_append(text, name);
        else
            g_string_append_printf(text, _("Waiting for %s"), name);
    }
    if (text->len == 0)
        g_string_append(text, _("Not connected"));
    return g_string_free(text, FALSE);
}

static gboolean is_live(const QpPatchbay *patchbay, unsigned channel)
{
    for (char **peer = patchbay->peers[channel]; *peer; peer++)
        if (qp_patchbay_find(patchbay, *peer))
            return TRUE;
    return FALSE;
}

static void update_row(GtkListBoxRow *row, const QpPatchbay *patchbay, unsigned channel)
{
    Parts *parts = parts_of(row);
    gboolean has_peers = patchbay->peers[channel][0] != NULL, live = is_live(patchbay, channel);
    g_autofree char *peers = describe_peers(patchbay, channel);
    g_autofree char *name =
        g_strdup_printf("%s %u: %s", _(names[patchbay->direction].row), channel + 1, peers);
    gtk_label_set_text(parts->peers, peers);
    gtk_widget_set_tooltip_text(GTK_WIDGET(parts->peers), has_peers ? peers : NULL);
    gtk_widget_set_css_classes(GTK_WIDGET(parts->peers),
                               (const char *[]){live ? NULL : "dim-label", NULL});
    gtk_widget_set_visible(GTK_WIDGET(parts->level), live && patchbay->direction == QP_INPUT);
    if (!has_peers && gtk_widget_is_focus(parts->disconnect))
        gtk_widget_grab_focus(GTK_WIDGET(row));
    gtk_widget_set_visible(parts->disconnect, has_peers);
    qp_set_accessible_name(row, name);
}

void qp_channel_rows_update(GtkListBox *list, const QpPatchbay *patchbay)
{
    for (GtkListBoxRow *row;
         (row = gtk_list_box_get_row_at_index(list, (int)patchbay->n_channels));)
        gtk_list_box_remove(list, GTK_WIDGET(row));
    for (unsigned c = 0; c < patchbay->n_channels; c++) {
        if (!gtk_list_box_get_row_at_index(list, (int)c))
            gtk_list_box_append(list, new_row(patchbay->direction, c));
        update_row(gtk_list_box_get_row_at_index(list, (int)c), patchbay, c);
    }
    gtk_list_box_select_row(list, gtk_list_box_get_row_at_index(list, (int)patchbay->chosen));
}

void qp_channel_rows_show_levels(GtkListBox *list, const QpPatchbay *patchbay)
{
    for (unsigned c = 0; c < patchbay->n_channels; c++) {
        double peak_dbfs = qp_db(qp_instrument_input_peak(patchbay->instrument, c));
        g_autofree char *number = qp_format_number(peak_dbfs, 0, "dBFS");
        g_autofree char *level = qp_text_with_minus_signs(number);
        gtk_label_set_text(parts_of(gtk_list_box_get_row_at_index(list, (int)c))->level,
                           peak_dbfs >= QP_SILENCE_DBFS ? level : _("silent"));
    }
}
