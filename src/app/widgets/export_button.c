/* The menu button that exports plots. The file is written on another thread. */
#include "app/widgets/export_button.h"

#include <glib/gi18n.h>

#include "app/widgets/file_chooser.h"
#include "app/widgets/plot_view.h"
#include "app/widgets/widgets.h"
#include "base/c_locale_text.h"
#include "model/background.h"
#include "report/plot_export.h"

static const char *const format_names[] = {
    [QP_EXPORT_CSV] = N_("Figures as CSV…"),
    [QP_EXPORT_PNG] = N_("Picture as PNG…"),
    [QP_EXPORT_SVG] = N_("Drawing as SVG…"),
};

typedef struct {
    GtkWidget *widget;
    QpExportWarnings list_warnings;
} Scope;

typedef struct {
    QpPlot *plot;
    char *warnings;
    QpExportFormat format;
    GtkWindow *window;
    char *path;
} Export;

static void free_export(Export *export)
{
    qp_plot_free(export->plot);
    g_object_unref(export->window);
    g_free(export->warnings);
    g_free(export->path);
    g_free(export);
}

static gboolean write_file(gpointer data, GError **error)
{
    const Export *export = data;
    return qp_plot_export(export->plot, export->warnings, export->format, export->path, error);
}

static void on_written(gpointer data, const GError *error)
{
    Export *export = data;
    if (error)
        qp_show_failure(export->window, _("Cannot Export"), error);
    free_export(export);
}

static void on_chosen(gpointer data, const char *path)
{
    Export *export = data;
    export->path = g_strdup(path);
    if (path)
        qp_background_write(write_file, on_written, export);
    else
        free_export(export);
}

/* CSV is the same in every locale. */
static char *list_warnings(const Scope *scope, QpExportFormat format)
{
    return format == QP_EXPORT_CSV ? QP_C_LOCALE_TEXT(scope->list_warnings(scope->widget))
                                   : scope->list_warnings(scope->widget);
}

static void on_export(GSimpleAction *action, GVariant *parameter, GtkWidget *view)
{
    static const QpPathQuestion question = {GTK_FILE_CHOOSER_ACTION_SAVE, N_("Export the Plot"),
                                            .accept = N_("_Export")};
    const Scope *scope = g_object_get_data(G_OBJECT(action), "scope");
    QpExportFormat format = g_variant_get_uint32(parameter);
    Export *export = g_new(Export, 1);
    *export = (Export){qp_plot_copy(qp_plot_view_get(view)), list_warnings(scope, format), format,
                       .window = g_object_ref(GTK_WINDOW(gtk_widget_get_root(view)))};
    g_autofree char *name =
        g_strconcat(qp_plot_view_name(view), ".", qp_export_suffix(export->format), NULL);
    qp_ask_path(view, &question, g_strdelimit(name, "/", '-'), on_chosen, export);
}

static void offer(GtkWidget *view, Scope *scope, GMenu *menu, GActionMap *actions)
{
    g_autofree char *name = g_strdup_printf("plot%d", g_menu_model_get_n_items(G_MENU_MODEL(menu)));
    g_autoptr(GSimpleAction) action = g_simple_action_new(name, G_VARIANT_TYPE_UINT32);
    g_simple_action_set_enabled(action, qp_plot_view_get(view)->n_traces > 0);
    g_object_set_data(G_OBJECT(action), "scope", scope);
    g_signal_connect_object(action, "activate", G_CALLBACK(on_export), view, 0);
    g_action_map_add_action(actions, G_ACTION(action));
    g_autoptr(GMenu) section = g_menu_new();
    for (unsigned format = 0; format < QP_N_EXPORT_FORMATS; format++) {
        g_autofree char *detailed = g_strdup_printf("export.%s(uint32 %u)", name, format);
        g_menu_append(section, _(format_names[format]), detailed);
    }
    g_menu_append_section(menu, qp_plot_view_name(view), G_MENU_MODEL(section));
}

static void offer_all(GtkWidget *widget, Scope *scope, GMenu *menu, GActionMap *actions)
{
    if (!gtk_widget_get_mapped(widget))
        return;
    if (qp_plot_view_name(widget))
        offer(widget, scope, menu, actions);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        offer_all(child, scope, menu, actions);
}

static void fill_menu(GtkMenuButton *button, gpointer data)
{
    Scope *scope = data;
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    offer_all(scope->widget, scope, menu, G_ACTION_MAP(actions));
    if (g_menu_model_get_n_items(G_MENU_MODEL(menu)) == 0)
        g_menu_append(menu, _("No plot is showing"), "export.nothing");
    gtk_widget_insert_action_group(GTK_WIDGET(button), "export", G_ACTION_GROUP(actions));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

GtkWidget *qp_export_button_new(GtkWidget *scope, QpExportWarnings warnings)
{
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "label", _("E_xport"), "use-underline",
                                     TRUE, "has-frame", FALSE, NULL);
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), fill_menu,
                                          g_memdup2(&(Scope){scope, warnings}, sizeof(Scope)),
                                          g_free);
    return button;
}
