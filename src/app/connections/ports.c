/* The list of the server's ports, under a heading for each client. */
#include <glib/gi18n.h>
#include <string.h>

#include "app/accessibility.h"
#include "app/connections/parts.h"
#include "app/widgets/widgets.h"

/* A client with more ports than this begins folded, so that it does not bury those below it. */
enum {
    MOST_UNFOLDED = 8
};

typedef struct {
    char *key;        /* a port's full name, or a client's name, which has no colon */
    GtkWidget *mark;  /* a port's tick, or a client's arrow */
    GtkWidget *aside; /* a port's label of channels, or a client's button */
    gboolean is_client;
    gboolean is_folded;
    gboolean is_as_chosen; /* the user has folded or unfolded this client */
} Parts;

static void free_parts(gpointer parts)
{
    g_free(((Parts *)parts)->key);
    g_free(parts);
}

static Parts *parts_of(GtkListBoxRow *row)
{
    return g_object_get_data(G_OBJECT(row), "parts");
}

static GtkWidget *new_name(const char *text)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "tooltip-text", text, "xalign", 0.0,
                        "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 1,
                        NULL);
}

static void set_action(GtkWidget *widget, const char *action, const char *target)
{
    gtk_actionable_set_action_target(GTK_ACTIONABLE(widget), "^ay", target);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(widget), action);
}

static GtkWidget *new_row(Parts parts, GtkWidget *box)
{
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
    g_object_set_data_full(G_OBJECT(row), "parts", g_memdup2(&parts, sizeof parts), free_parts);
    return row;
}

static GtkWidget *new_port_row(const QpPortInfo *info)
{
    Parts parts = {.key = g_strdup(info->name),
                   .mark = gtk_image_new_from_icon_name("object-select-symbolic"),
                   .aside = qp_label_new("", "aside")};
    GtkWidget *row = new_row(parts, qp_box_new(GTK_ORIENTATION_HORIZONTAL, 10, NULL, parts.mark,
                                               new_name(info->port), parts.aside, NULL));
    set_action(row, "patch.toggle", info->name);
    return row;
}

static GtkWidget *new_client_row(const QpPortInfo *info)
{
    Parts parts = {.key = g_strdup(info->client),
                   .mark = gtk_image_new(),
                   .aside = gtk_button_new(),
                   .is_client = TRUE};
    set_action(parts.aside, "patch.connect-client", info->client);
    GtkWidget *name = new_name(info->client);
    GtkWidget *kind = qp_label_new(_("Hardware"), "aside");
    gtk_widget_add_css_class(name, "heading");
    gtk_widget_set_visible(kind, info->physical);
    GtkWidget *row = new_row(parts, qp_box_new(GTK_ORIENTATION_HORIZONTAL, 10, NULL, parts.mark,
                                               name, kind, parts.aside, NULL));
    gtk_widget_add_css_class(row, "client");
    return row;
}

static char *describe_channels(const QpPatchbay *patchbay, const char *port)
{
    g_autoptr(GString) numbers = g_string_new(NULL);
    unsigned n_connected = 0;
    for (unsigned c = 0; c < patchbay->n_channels; c++)
        if (qp_patchbay_is_connected(patchbay, c, port))
            g_string_append_printf(numbers, "%s%u", n_connected++ ? ", " : "", c + 1);
    if (n_connected == 0)
        return g_strdup("");
    if (n_connected > 4)
        return g_strdup_printf(ngettext("%u channel", "%u channels", n_connected), n_connected);
    if (patchbay->direction == QP_INPUT)
        return g_strdup_printf(ngettext("to input %s", "to inputs %s", n_connected), numbers->str);
    return g_strdup_printf(ngettext("from output %s", "from outputs %s", n_connected),
                           numbers->str);
}

static void update_port_row(GtkListBoxRow *row, const QpPatchbay *patchbay, const QpPortInfo *info,
                            const Parts *client)
{
    Parts *parts = parts_of(row);
    parts->is_folded = client->is_folded;
    g_autofree char *channels = describe_channels(patchbay, info->name);
    g_autofree char *name = g_strdup_printf("%s: %s %s", info->client, info->port, channels);
    gtk_label_set_text(GTK_LABEL(parts->aside), channels);
    gtk_widget_set_opacity(parts->mark,
                           qp_patchbay_is_connected(patchbay, patchbay->chosen, info->name));
    qp_set_accessible_name(row, g_strchomp(name));
}

static void update_fold(GtkListBoxRow *row, const QpPatchbay *patchbay)
{
    Parts *parts = parts_of(row);
    if (!parts->is_as_chosen)
        parts->is_folded = qp_patchbay_n_ports(patchbay, parts->key) > MOST_UNFOLDED;
    gtk_image_set_from_icon_name(GTK_IMAGE(parts->mark),
                                 parts->is_folded ? "pan-end-symbolic" : "pan-down-symbolic");
    gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_EXPANDED,
                                !parts->is_folded, -1);
}

static void update_client_row(GtkListBoxRow *row, const QpPatchbay *patchbay,
                              const QpPortInfo *info)
{
    GtkWidget *button = parts_of(row)->aside;
    unsigned first = patchbay->chosen + 1, span = qp_patchbay_client_span(patchbay, info->client);
    g_autofree char *label = span > 1
                                 ? g_strdup_printf(_("Connect to %u–%u"), first, first + span - 1)
                                 : g_strdup_printf(_("Connect to %u"), first);
    g_autofree char *tip = g_strdup_printf(_("Connect the ports of %s in order"), info->client);
    gtk_button_set_label(GTK_BUTTON(button), label);
    gtk_widget_set_tooltip_text(button, tip);
    gtk_widget_set_visible(button, span > 0);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, tip,
                                   -1);
    qp_set_accessible_name(row, info->client);
    update_fold(row, patchbay);
}

static void remove_vanished(GtkListBox *list, const QpPatchbay *patchbay)
{
    g_autoptr(GHashTable) keys = g_hash_table_new(g_str_hash, g_str_equal);
    for (unsigned i = 0; i < patchbay->ports->len; i++) {
        const QpPortInfo *info = patchbay->ports->pdata[i];
        g_hash_table_add(keys, info->name);
        g_hash_table_add(keys, info->client);
    }
    GtkListBoxRow *row;
    for (int i = 0; (row = gtk_list_box_get_row_at_index(list, i));) {
        if (g_hash_table_contains(keys, parts_of(row)->key))
            i++;
        else
            gtk_list_box_remove(list, GTK_WIDGET(row));
    }
}

/* The row at `index`, made first unless the one there has this key. */
static GtkListBoxRow *place(GtkListBox *list, int index, const char *key,
                            GtkWidget *(*make)(const QpPortInfo *), const QpPortInfo *info)
{
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(list, index);
    if (!row || !g_str_equal(parts_of(row)->key, key))
        gtk_list_box_insert(list, make(info), index);
    return gtk_list_box_get_row_at_index(list, index);
}

void qp_port_rows_update(GtkListBox *list, const QpPatchbay *patchbay)
{
    remove_vanished(list, patchbay);
    int n_rows = 0;
    GtkListBoxRow *client = NULL;
    for (unsigned i = 0; i < patchbay->ports->len; i++) {
        const QpPortInfo *info = patchbay->ports->pdata[i];
        if (!client || !g_str_equal(parts_of(client)->key, info->client)) {
            client = place(list, n_rows++, info->client, new_client_row, info);
            update_client_row(client, patchbay, info);
        }
        update_port_row(place(list, n_rows++, info->name, new_port_row, info), patchbay, info,
                        parts_of(client));
    }
    /* Rows are left over when the server has changed the order of its ports. */
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list, n_rows));)
        gtk_list_box_remove(list, GTK_WIDGET(row));
}

gboolean qp_port_row_fold(GtkListBoxRow *row)
{
    Parts *parts = parts_of(row);
    if (parts->is_client) {
        parts->is_as_chosen = TRUE;
        parts->is_folded = !parts->is_folded;
    }
    return parts->is_client;
}

static gboolean name_matches(const char *name, const char *search)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *folded_name = g_utf8_casefold(valid, -1);
    g_autofree char *folded_search = g_utf8_casefold(search, -1);
    g_auto(GStrv) words = g_strsplit(folded_search, " ", -1);
    for (char **word = words; *word; word++)
        if (!strstr(folded_name, *word))
            return FALSE;
    return TRUE;
}

gboolean qp_port_row_matches(GtkListBoxRow *row, const QpPatchbay *patchbay, const char *search)
{
    const Parts *parts = parts_of(row);
    if (!*search)
        return parts->is_client || !parts->is_folded;
    if (!parts->is_client)
        return name_matches(parts->key, search);
    for (unsigned i = 0; i < patchbay->ports->len; i++) {
        const QpPortInfo *info = patchbay->ports->pdata[i];
        if (g_str_equal(info->client, parts->key) && name_matches(info->name, search))
            return TRUE;
    }
    return FALSE;
}
