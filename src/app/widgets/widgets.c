/* Small things that every page does to widgets. */
#include "app/widgets/widgets.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "draw/text.h"

GtkWidget *qp_label_new(const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);
    if (style)
        gtk_widget_add_css_class(label, style);
    return label;
}

GtkWidget *qp_figures_label_new(const char *text, const char *style)
{
    g_autofree char *typeset = qp_text_with_minus_signs(text);
    return qp_label_new(typeset, style);
}

GtkWidget *qp_box_new(GtkOrientation orientation, int spacing, const char *style, ...)
{
    GtkWidget *box = gtk_box_new(orientation, spacing);
    if (style)
        gtk_widget_add_css_class(box, style);
    va_list children;
    va_start(children, style);
    for (GtkWidget *child; (child = va_arg(children, GtkWidget *));)
        gtk_box_append(GTK_BOX(box), child);
    va_end(children);
    return box;
}

void qp_show_text(GtkLabel *label, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    if (!g_str_equal(g_strchomp(valid), gtk_label_get_text(label)))
        gtk_label_set_text(label, valid);
    gtk_widget_set_visible(GTK_WIDGET(label), *valid != '\0');
}

void qp_show_figures(GtkLabel *label, const char *text)
{
    g_autofree char *typeset = qp_text_with_minus_signs(text);
    qp_show_text(label, typeset);
}

void qp_show_tooltip(gpointer widget, const char *text)
{
    if (g_strcmp0(gtk_widget_get_tooltip_text(widget), text && *text ? text : NULL) != 0)
        gtk_widget_set_tooltip_text(widget, text);
}

void qp_set_style(gpointer widget, const char *style, gboolean is_set)
{
    (is_set ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, style);
}

void qp_entry_show_fault(gpointer entry, const char *fault)
{
    qp_set_style(entry, "error", fault != NULL);
    gtk_entry_set_icon_from_icon_name(entry, GTK_ENTRY_ICON_SECONDARY,
                                      fault ? "quasipeak-wrong-symbolic" : NULL);
    if (fault)
        gtk_entry_set_icon_tooltip_text(entry, GTK_ENTRY_ICON_SECONDARY, fault);
}

void qp_show_progress(GtkProgressBar *bar, double done, double total)
{
    if (total > 0)
        gtk_progress_bar_set_fraction(bar, done / total);
    else
        gtk_progress_bar_pulse(bar);
}

void qp_add_choice(GtkDropDown *list, const char *text)
{
    if (!gtk_drop_down_get_model(list)) {
        g_autoptr(GtkStringList) choices = gtk_string_list_new(NULL);
        gtk_drop_down_set_model(list, G_LIST_MODEL(choices));
    }
    gtk_string_list_append(GTK_STRING_LIST(gtk_drop_down_get_model(list)), text);
}

void qp_take_choice(GtkDropDown *list, char *text)
{
    qp_add_choice(list, text);
    g_free(text);
}

void qp_empty_grid(GtkGrid *grid)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(grid)));)
        gtk_grid_remove(grid, child);
}

GtkWindow *qp_send_question_new(GtkWindow *parent, const char *heading, const char *body)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, heading, body));
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "send", _("_Send"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "send", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, "cancel");
    adw_message_dialog_set_close_response(dialog, "cancel");
    return GTK_WINDOW(dialog);
}

void qp_show_failure(GtkWindow *parent, const char *heading, const GError *error)
{
    g_autofree char *cause = g_utf8_make_valid(error->message, -1);
    GtkWidget *dialog = adw_message_dialog_new(
        gtk_widget_get_visible(GTK_WIDGET(parent)) ? parent : NULL, heading, cause);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    gtk_window_present(GTK_WINDOW(dialog));
}
