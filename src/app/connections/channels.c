/* The list of our channels, each with what it is connected to. */
#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/connections/parts.h"
#include "app/widgets/template.h"
#include "base/number_format.h"
#include "draw/text.h"
#include "dsp/decibels.h"

struct _QpChannelRow {
    GtkListBoxRow parent;
    GtkLabel *number, *peers, *level;
    GtkWidget *disconnect;
    GtkShortcutController *keys;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpChannelRow, qp_channel_row, CHANNEL_ROW, GtkListBoxRow,
                                GTK_TYPE_LIST_BOX_ROW)

static const struct {
    const char *row;
    const char *disconnect;
} names[] = {
    [QP_INPUT] = {N_("Input"), N_("Disconnect input")},
    [QP_OUTPUT] = {N_("Output"), N_("Disconnect output")},
};

static GtkWidget *new_row(QpDirection direction, unsigned channel)
{
    QpChannelRow *row = g_object_new(qp_channel_row_get_type(), NULL);
    g_autofree char *number = g_strdup_printf("%u", channel + 1);
    g_autofree char *name = g_strjoin(" ", _(names[direction].disconnect), number, NULL);
    gtk_label_set_text(row->number, number);
    gtk_widget_set_tooltip_text(row->disconnect, name);
    qp_set_accessible_name(row->disconnect, name);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(row->disconnect), "u", channel);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(row->disconnect), "patch.disconnect");
    gtk_shortcut_controller_add_shortcut(
        row->keys,
        gtk_shortcut_new_with_arguments(gtk_keyval_trigger_new(GDK_KEY_Delete, 0),
                                        gtk_named_action_new("patch.disconnect"), "u", channel));
    return GTK_WIDGET(row);
}

static QpChannelRow *row_of(GtkListBox *list, unsigned channel)
{
    return QP_CHANNEL_ROW(gtk_list_box_get_row_at_index(list, (int)channel));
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

static void update_row(QpChannelRow *row, const QpPatchbay *patchbay, unsigned channel)
{
    gboolean has_peers = patchbay->peers[channel][0] != NULL, live = is_live(patchbay, channel);
    g_autofree char *peers = describe_peers(patchbay, channel);
    g_autofree char *name =
        g_strdup_printf("%s %u: %s", _(names[patchbay->direction].row), channel + 1, peers);
    gtk_label_set_text(row->peers, peers);
    gtk_widget_set_tooltip_text(GTK_WIDGET(row->peers), has_peers ? peers : NULL);
    gtk_widget_set_css_classes(GTK_WIDGET(row->peers),
                               (const char *[]){live ? NULL : "dim-label", NULL});
    gtk_widget_set_visible(GTK_WIDGET(row->level), live && patchbay->direction == QP_INPUT);
    if (!has_peers && gtk_widget_is_focus(row->disconnect))
        gtk_widget_grab_focus(GTK_WIDGET(row));
    gtk_widget_set_visible(row->disconnect, has_peers);
    qp_set_accessible_name(row, name);
}

void qp_channel_rows_update(GtkListBox *list, const QpPatchbay *patchbay)
{
    for (QpChannelRow *row; (row = row_of(list, patchbay->n_channels));)
        gtk_list_box_remove(list, GTK_WIDGET(row));
    for (unsigned c = 0; c < patchbay->n_channels; c++) {
        if (!row_of(list, c))
            gtk_list_box_append(list, new_row(patchbay->direction, c));
        update_row(row_of(list, c), patchbay, c);
    }
    gtk_list_box_select_row(list, gtk_list_box_get_row_at_index(list, (int)patchbay->chosen));
}

void qp_channel_rows_show_levels(GtkListBox *list, const QpPatchbay *patchbay)
{
    for (unsigned c = 0; c < patchbay->n_channels; c++) {
        double peak_dbfs = qp_db(qp_instrument_input_peak(patchbay->instrument, c));
        g_autofree char *level = qp_typeset(qp_format_number(peak_dbfs, 0, "dBFS"));
        gtk_label_set_text(row_of(list, c)->level,
                           peak_dbfs >= QP_SILENCE_DBFS ? level : _("silent"));
    }
}

static void qp_channel_row_class_init(QpChannelRowClass *class)
{
    QP_SET_TEMPLATE(class, QpChannelRow, "channel-row.ui", QP_CHILD(number), QP_CHILD(peers),
                    QP_CHILD(level), QP_CHILD(disconnect), QP_CHILD(keys));
}
