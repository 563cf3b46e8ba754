/* The bar at the top of a page that analyses: the live inputs, and which of them, or a file. */
#include "app/header/source_bar.h"

#include <glib/gi18n.h>

#include "app/widgets/template.h"
#include "app/widgets/widgets.h"

struct _QpSourceBar {
    GtkBox parent;
    QpAnalysisRunner *runner;
    GArray *ranges;    /* of the rows of `channels` */
    unsigned n_listed; /* what the rows were made for */
    gboolean lists_file;
    gboolean is_showing;

    GtkLabel *name;
    GtkDropDown *channels;
    GtkProgressBar *progress;
    GtkButton *back;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpSourceBar, qp_source_bar, SOURCE_BAR, GtkBox, GTK_TYPE_BOX)

static char *name_range(QpChannelRange range, gboolean of_file)
{
    unsigned first = range.first + 1, last = range.first + range.most;
    if (first == last)
        return g_strdup_printf(of_file ? _("Channel %u") : _("Input %u"), first);
    return g_strdup_printf(of_file ? _("Channels %u–%u") : _("Inputs %u–%u"), first, last);
}

static void list_size(QpSourceBar *self, GtkStringList *names, unsigned size)
{
    for (QpChannelRange range = {0, size}; size && range.first + size <= self->n_listed;
         range.first += size) {
        g_array_append_val(self->ranges, range);
        gtk_string_list_take(names, name_range(range, self->lists_file));
    }
}

static void list_ranges(QpSourceBar *self)
{
    static const unsigned common_sizes[] = {8, 6, 2, 1};
    unsigned widest = MIN(self->n_listed, qp_analysis_runner_spec(self->runner)->most_channels);
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    g_array_set_size(self->ranges, 0);
    list_size(self, names, widest);
    for (size_t i = 0; i < G_N_ELEMENTS(common_sizes); i++)
        if (common_sizes[i] < widest)
            list_size(self, names, common_sizes[i]);
    gtk_drop_down_set_model(self->channels, G_LIST_MODEL(names));
    gtk_widget_set_visible(GTK_WIDGET(self->channels), self->ranges->len > 0);
}

static void show_channels(QpSourceBar *self, gboolean of_file)
{
    unsigned n_offered = qp_analysis_runner_n_offered(self->runner);
    QpChannelRange chosen = qp_analysis_runner_range(self->runner);
    self->is_showing = TRUE;
    if (n_offered != self->n_listed || of_file != self->lists_file) {
        self->n_listed = n_offered;
        self->lists_file = of_file;
        list_ranges(self);
    }
    for (guint i = 0; i < self->ranges->len; i++) {
        QpChannelRange range = g_array_index(self->ranges, QpChannelRange, i);
        if (range.first == chosen.first && range.most == chosen.most)
            gtk_drop_down_set_selected(self->channels, i);
    }
    self->is_showing = FALSE;
}

static void on_changed(QpSourceBar *self)
{
    GFile *file = qp_analysis_runner_file(self->runner);
    const QpAnalysisStatus *status = qp_analysis_runner_status(self->runner);
    gboolean is_busy = file && !status->ended;
    g_autofree char *path = file ? g_file_get_parse_name(file) : NULL;
    g_autofree char *base = file ? g_path_get_basename(path) : NULL;
    g_autofree char *name = file ? g_strdup_printf(_("File: %s"), base) : g_strdup(_("Source"));
    qp_show_text(self->name, name);
    qp_show_tooltip(self->name, path);
    qp_set_style(self, "file", file != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->back), file != NULL);
    gtk_button_set_label(self->back, is_busy ? _("_Cancel") : _("_Back to Live"));
    show_channels(self, file != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->progress), is_busy);
    if (is_busy)
        qp_show_progress(self->progress, status->done_s, status->total_s);
}

static void on_selected(QpSourceBar *self)
{
    guint row = gtk_drop_down_get_selected(self->channels);
    if (!self->is_showing && row < self->ranges->len)
        qp_analysis_runner_set_range(self->runner,
                                     g_array_index(self->ranges, QpChannelRange, row));
}

static void on_back(QpSourceBar *self)
{
    qp_analysis_runner_set_file(self->runner, NULL);
}

static void on_restart(GtkWidget *widget, const char *action, GVariant *unused)
{
    qp_analysis_runner_restart(QP_SOURCE_BAR(widget)->runner);
}

static void on_map(QpSourceBar *self)
{
    qp_analysis_runner_set_shown(self->runner, TRUE);
}

static void on_unmap(QpSourceBar *self)
{
    qp_analysis_runner_set_shown(self->runner, FALSE);
}

QpAnalysisRunner *qp_source_bar_add(GtkBox *page, const QpAnalysisPage *kind,
                                    QpInstrument *instrument, gconstpointer settings, GtkBox *tools)
{
    QpSourceBar *self = g_object_new(qp_source_bar_get_type(), NULL);
    self->ranges = g_array_new(FALSE, FALSE, sizeof(QpChannelRange));
    QpAnalysisRunner *runner = self->runner =
        qp_analysis_runner_new(instrument, kind->spec, settings);
    qp_connect(runner, "changed", on_changed, self);
    qp_connect(runner, "changed", kind->on_changed, page);
    if (kind->on_figures)
        qp_connect(runner, "figures", kind->on_figures, page);
    on_changed(self);
    if (kind->list_warnings)
        gtk_box_append(tools, qp_export_button_new(GTK_WIDGET(page), kind->list_warnings));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(tools));
    gtk_box_prepend(page, GTK_WIDGET(self));
    return runner;
}

QpAnalysisRunner *qp_source_bar_runner(GtkWidget *page)
{
    GtkWidget *view = GTK_IS_STACK(page) ? gtk_stack_get_visible_child(GTK_STACK(page)) : page;
    GtkWidget *first = view ? gtk_widget_get_first_child(view) : NULL;
    return QP_IS_SOURCE_BAR(first) ? QP_SOURCE_BAR(first)->runner : NULL;
}

void qp_source_bar_follow(GtkWidget *page, GCallback handler, gpointer object)
{
    if (GTK_IS_STACK(page))
        for (GtkWidget *view = gtk_widget_get_first_child(page); view;
             view = gtk_widget_get_next_sibling(view))
            qp_source_bar_follow(view, handler, object);
    else if (qp_source_bar_runner(page))
        qp_connect(qp_source_bar_runner(page), "source", handler, object);
}

static void qp_source_bar_finalize(GObject *object)
{
    QpSourceBar *self = QP_SOURCE_BAR(object);
    g_array_unref(self->ranges);
    g_object_unref(self->runner);
    G_OBJECT_CLASS(qp_source_bar_parent_class)->finalize(object);
}

static void qp_source_bar_class_init(QpSourceBarClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qp_source_bar_finalize;
    gtk_widget_class_set_css_name(widget, "sourcebar");
    gtk_widget_class_install_action(widget, "source.restart", NULL, on_restart);
    QP_SET_TEMPLATE(class, QpSourceBar, "source-bar.ui", QP_CHILD(name), QP_CHILD(channels),
                    QP_CHILD(progress), QP_CHILD(back), QP_HANDLER(on_selected),
                    QP_HANDLER(on_back), QP_HANDLER(on_map), QP_HANDLER(on_unmap));
}
