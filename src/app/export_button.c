/* The menu button that exports plots. The file is written on another thread. */
#include "app/export_button.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/plot_view.h"
#include "draw/plot_copy.h"
#include "dsp/prose.h"
#include "report/plot_export.h"

static const char *const format_names[] = {
    [QP_EXPORT_CSV] = N_("Figures as CSV…"),
    [QP_EXPORT_PNG] = N_("Picture as PNG…"),
    [QP_EXPORT_SVG] = N_("Drawing as SVG…"),
};

static const char plot_key[] = "qp-exported-plot";

void qp_export_set_plot(GtkWidget *widget, const QpPlot *plot)
{
    g_object_set_data_full(G_OBJECT(widget), plot_key, qp_plot_copy(plot),
                           (GDestroyNotify)qp_plot_free);
}

static const QpPlot *plot_of(GtkWidget *view)
{
    const QpPlot *plot = g_object_get_data(G_OBJECT(view), plot_key);
    return plot ? plot : qp_plot_view_get(view);
}

/* NULL for a widget with nothing to export. */
static const char *name_of(GtkWidget *widget)
{
    const QpPlot *plot = g_object_get_data(G_OBJECT(widget), plot_key);
    return plot ? qp_prose_shown(plot->y.title) : qp_plot_view_name(widget);
}

typedef struct {
    QpPlot *plot;
    QpExportFormat format;
    char *path;
} Export;

static void free_export(gpointer data)
{
    Export *export = data;
    qp_plot_free(export->plot);
    g_free(export->path);
    g_free(export);
}

static void write_file(GTask *task, gpointer window, gpointer data, GCancellable *unused)
{
    const Export *export = data;
    GError *error = NULL;
    if (qp_plot_export(export->plot, export->format, export->path, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_written(GObject *window, GAsyncResult *result, gpointer unused)
{
    g_autoptr(GError) error = NULL;
    g_application_release(g_application_get_default());
    if (g_task_propagate_boolean(G_TASK(result), &error))
        return;
    g_autofree char *cause = g_utf8_make_valid(error->message, -1);
    GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(window), _("Cannot Export"), cause);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    gtk_window_present(GTK_WINDOW(dialog));
}

/* A file with no path fails to open under its address, which the message then names. */
static void on_response(GtkNativeDialog *chooser, int response, Export *export)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser));
    if (response == GTK_RESPONSE_ACCEPT && file) {
        g_autoptr(GTask) task =
            g_task_new(gtk_native_dialog_get_transient_for(chooser), NULL, on_written, NULL);
        export->path = g_file_peek_path(file) ? g_file_get_path(file) : g_file_get_uri(file);
        g_task_set_task_data(task, export, free_export);
        g_application_hold(g_application_get_default());
        g_task_run_in_thread(task, write_file);
    } else {
        free_export(export);
    }
    g_object_unref(chooser);
}

static void on_export(GSimpleAction *action, GVariant *format, GtkWidget *view)
{
    Export *export = g_new(Export, 1);
    *export = (Export){qp_plot_copy(plot_of(view)), g_variant_get_uint32(format), NULL};
    GtkFileChooserNative *chooser =
        gtk_file_chooser_native_new(_("Export the Plot"), GTK_WINDOW(gtk_widget_get_root(view)),
                                    GTK_FILE_CHOOSER_ACTION_SAVE, _("_Export"), NULL);
    g_autofree char *name = g_strconcat(name_of(view), ".", qp_export_suffix(export->format), NULL);
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), g_strdelimit(name, "/", '-'));
    g_signal_connect(chooser, "response", G_CALLBACK(on_response), export);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static void offer(GtkWidget *view, GMenu *menu, GActionMap *actions)
{
    g_autofree char *name = g_strdup_printf("plot%d", g_menu_model_get_n_items(G_MENU_MODEL(menu)));
    g_autoptr(GSimpleAction) action = g_simple_action_new(name, G_VARIANT_TYPE_UINT32);
    g_simple_action_set_enabled(action, plot_of(view)->n_traces > 0);
    g_signal_connect_object(action, "activate", G_CALLBACK(on_export), view, 0);
    g_action_map_add_action(actions, G_ACTION(action));
    g_autoptr(GMenu) section = g_menu_new();
    for (unsigned format = 0; format < QP_N_EXPORT_FORMATS; format++) {
        g_autofree char *detailed = g_strdup_printf("export.%s(uint32 %u)", name, format);
        g_menu_append(section, _(format_names[format]), detailed);
    }
    g_menu_append_section(menu, name_of(view), G_MENU_MODEL(section));
}

static void offer_all(GtkWidget *widget, GMenu *menu, GActionMap *actions)
{
    if (!gtk_widget_get_mapped(widget))
        return;
    if (name_of(widget))
        offer(widget, menu, actions);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        offer_all(child, menu, actions);
}

static void fill_menu(GtkMenuButton *button, gpointer scope)
{
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    offer_all(scope, menu, G_ACTION_MAP(actions));
    if (g_menu_model_get_n_items(G_MENU_MODEL(menu)) == 0)
        g_menu_append(menu, _("No plot is showing"), "export.nothing");
    gtk_widget_insert_action_group(GTK_WIDGET(button), "export", G_ACTION_GROUP(actions));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

GtkWidget *qp_export_button_new(GtkWidget *scope)
{
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "label", _("E_xport"), "use-underline",
                                     TRUE, "has-frame", FALSE, NULL);
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), fill_menu, scope, NULL);
    return button;
}
