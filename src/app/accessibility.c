/* The names that a screen reader is given for the toolkit's own controls.
 *
 * GTK 4.8 joins a widget's label to that of whatever labels it, keeps a mnemonic's underscore, and
 * falls back on the name of the type: "_Run Run", "Plan Plan", "GtkToggleButton". */
#include "app/accessibility.h"

#include <glib/gi18n.h>
#include <gtk/gtk.h>

/* GTK has no call that tells whether a widget has a label, so this style class says so. */
static const char named[] = "named";

void qp_set_accessible_name(gpointer widget, const char *name)
{
    gtk_widget_add_css_class(widget, named);
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static gboolean has_label(gpointer widget)
{
    return gtk_widget_has_css_class(widget, named) ||
           (GTK_IS_WINDOW(widget) && gtk_window_get_title(widget));
}

static void name_after(gpointer widget, gpointer other)
{
    gtk_accessible_update_relation(widget, GTK_ACCESSIBLE_RELATION_LABELLED_BY, other, NULL, -1);
}

static void drop_mnemonic(GtkWidget *button)
{
    GtkWidget *child = gtk_widget_get_last_child(button);
    if (!GTK_IS_LABEL(child) || !gtk_label_get_use_underline(GTK_LABEL(child)))
        return;
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    qp_set_accessible_name(button, gtk_label_get_text(GTK_LABEL(child)));
}

/* The focus goes to the button inside a drop-down, so that is what must speak. */
static void speak_choice(GtkDropDown *list)
{
    GtkWidget *button = gtk_widget_get_first_child(GTK_WIDGET(list));
    gpointer item = gtk_drop_down_get_selected_item(list);
    g_autoptr(GList) labels = gtk_widget_list_mnemonic_labels(GTK_WIDGET(list));
    name_after(button, labels && !has_label(list) ? labels->data : list);
    gtk_accessible_update_property(
        GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
        GTK_IS_STRING_OBJECT(item) ? gtk_string_object_get_string(item) : "", -1);
}

static void keep_updated(GtkWidget *widget, const char *signal, GCallback update)
{
    g_signal_handlers_disconnect_by_func(widget, update, NULL);
    g_signal_connect(widget, signal, update, NULL);
    ((void (*)(GtkWidget *))update)(widget);
}

static void name_after_ancestor(GtkWidget *widget)
{
    GtkWidget *ancestor = gtk_widget_get_parent(widget);
    while (ancestor && !has_label(ancestor))
        ancestor = gtk_widget_get_parent(ancestor);
    if (ancestor)
        name_after(widget, ancestor);
}

/* Icons are left alone: they stand beside words, or in a button that has a name. */
static gboolean is_drawing(GtkWidget *widget)
{
    return gtk_accessible_get_accessible_role(GTK_ACCESSIBLE(widget)) == GTK_ACCESSIBLE_ROLE_IMG &&
           g_str_equal(gtk_widget_get_css_name(widget), "canvas");
}

static GtkWidget *first_label(GtkWidget *widget)
{
    if (GTK_IS_LABEL(widget))
        return widget;
    GtkWidget *label = NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !label;
         child = gtk_widget_get_next_sibling(child))
        if (gtk_widget_get_visible(child) && !GTK_IS_POPOVER(child))
            label = first_label(child);
    return label;
}

static void name_after_first_label(GtkWidget *widget)
{
    GtkWidget *label = first_label(widget);
    if (label)
        name_after(widget, label);
}

/* An item of a drop-down's list has no public type. */
static gboolean is_item(GtkWidget *widget)
{
    return GTK_IS_LIST_BOX_ROW(widget) || GTK_IS_FLOW_BOX_CHILD(widget) ||
           g_str_equal(G_OBJECT_TYPE_NAME(widget), "GtkListItemWidget");
}

static void name_the_nameless(GtkWidget *widget)
{
    if (GTK_IS_MENU_BUTTON(widget))
        keep_updated(widget, "notify::label", G_CALLBACK(name_after_first_label));
    else if (is_item(widget))
        name_after_first_label(widget);
    else if (is_drawing(widget) || GTK_IS_SCROLLED_WINDOW(widget) || GTK_IS_LIST_BOX(widget))
        name_after_ancestor(widget);
}

/* GTK offers every page of a stack, so that one that is covered would be read with stale figures.
 */
static void hide_if_covered(GtkWidget *widget)
{
    if (gtk_widget_get_visible(widget) && !gtk_widget_get_child_visible(widget)) {
        gtk_accessible_update_state(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_STATE_HIDDEN, TRUE, -1);
        g_object_set_data(G_OBJECT(widget), "covered", widget);
    }
}

static gboolean on_any_unmap(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                             gpointer data)
{
    hide_if_covered(g_value_get_object(values));
    return TRUE;
}

static void uncover(GtkWidget *widget)
{
    if (g_object_steal_data(G_OBJECT(widget), "covered"))
        gtk_accessible_update_state(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_STATE_HIDDEN, FALSE, -1);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        hide_if_covered(child);
}

/* GTK leaves these two without a name in its own shortcuts window. */
static gboolean is_search(GtkWidget *widget)
{
    return GTK_IS_SEARCH_ENTRY(widget) ||
           (GTK_IS_BUTTON(widget) &&
            g_strcmp0(gtk_button_get_icon_name(GTK_BUTTON(widget)), "edit-find-symbolic") == 0);
}

static gboolean on_any_map(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                           gpointer data)
{
    GtkWidget *widget = g_value_get_object(values);
    uncover(widget);
    if (is_search(widget) && !has_label(widget)) {
        gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
        qp_set_accessible_name(widget, _("Search"));
    }
    if (GTK_IS_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget))
        keep_updated(widget, "notify::label", G_CALLBACK(drop_mnemonic));
    else if (has_label(widget) && !GTK_IS_LIST_BOX(widget)) /* which a heading may name */
        gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    else if (!has_label(widget))
        name_the_nameless(widget);
    if (GTK_IS_DROP_DOWN(widget))
        keep_updated(widget, "notify::selected-item", G_CALLBACK(speak_choice));
    return TRUE;
}

void qp_accessibility_init(void)
{
    g_type_class_ref(GTK_TYPE_WIDGET); /* its signals exist only from then on */
    g_signal_add_emission_hook(g_signal_lookup("map", GTK_TYPE_WIDGET), 0, on_any_map, NULL, NULL);
    g_signal_add_emission_hook(g_signal_lookup("unmap", GTK_TYPE_WIDGET), 0, on_any_unmap, NULL,
                               NULL);
}
