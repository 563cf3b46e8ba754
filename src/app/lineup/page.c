/* The Line-up page: the verdict on a circuit, and the scales to trim it by. */
#include "app/pages.h"

#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/header/source_bar.h"
#include "app/widgets/canvas.h"
#include "app/widgets/table_view.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "draw/trim.h"
#include "model/analyses/lineup.h"

struct _QpLineupPage {
    GtkBox parent;
    QpInstrument *instrument;
    QpAnalysisRunner *runner;
    QpLineupResult result;
    GtkWidget *scales;

    GtkBox *tools;
    GtkEditable *layout;
    GtkAdjustment *tolerance;
    GtkWidget *verdict;
    GtkImage *mark;
    GtkLabel *headline;
    GtkLabel *signal;
    GtkLabel *sentences;
    GtkLabel *doubts;
    QpTableView *indications;
    GtkScrolledWindow *stage;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpLineupPage, qp_lineup_page, LINEUP_PAGE, GtkBox, GTK_TYPE_BOX)

/* The trim scales, each with its channel's figures. */
typedef struct {
    unsigned n_rows;
    double tolerance_db;
    QpTrimPointer pointers[QP_MAX_CHANNELS];
    QpTrimTexts texts[QP_MAX_CHANNELS];
    QpTable *figures; /* owns the texts */
    char *spoken;
} Scales;

static void draw_face(cairo_t *cr, double width, double height, gpointer data)
{
    Scales *scales = data;
    QpTrimLayout layout = qp_trim_fit(scales->n_rows, width, height);
    if (scales->n_rows)
        qp_draw_trim_face(cr, &layout, scales->tolerance_db);
}

static void draw_texts(cairo_t *cr, double width, double height, gpointer data)
{
    Scales *scales = data;
    QpTrimLayout layout = qp_trim_fit(scales->n_rows, width, height);
    for (unsigned row = 0; row < scales->n_rows; row++)
        qp_draw_trim_texts(cr, &layout, row, &scales->texts[row]);
}

static void draw_pointers(GtkSnapshot *snapshot, double width, double height, gpointer data)
{
    Scales *scales = data;
    QpTrimLayout layout = qp_trim_fit(scales->n_rows, width, height);
    for (unsigned row = 0; row < scales->n_rows; row++) {
        cairo_t *cr = qp_snapshot_cairo(snapshot, qp_trim_pointer_bounds(&layout, row));
        qp_draw_trim_pointer(cr, &layout, row, scales->pointers[row]);
        cairo_destroy(cr);
    }
}

static void free_scales(gpointer data)
{
    Scales *scales = data;
    g_clear_pointer(&scales->figures, qp_table_free);
    g_free(scales->spoken);
    g_free(scales);
}

static GtkWidget *new_scales(void)
{
    static const QpPainter painter = {
        .still = draw_face, .slow = draw_texts, .live = draw_pointers, .free_data = free_scales};
    GtkWidget *canvas = qp_canvas_new(&painter, g_new0(Scales, 1));
    qp_set_accessible_name(canvas, _("Trim scales"));
    return canvas;
}

/* A tone that is not known to be line-up is neither right nor wrong. */
static QpColour colour_of(const QpLineupResult *result, unsigned channel)
{
    if (result->state.lineup.signal == QP_LINEUP_NONE)
        return result->state.is_changing ? qp_theme.ink : qp_theme.dim_ink;
    return result->verdict.channels[QP_FAULT_LEVEL] >> channel & 1 ? qp_theme.caution
                                                                   : qp_theme.normal;
}

/* A pointer stands at the hundredth of a decibel, so that a steady tone costs no drawing. */
static void move_pointers(GtkWidget *canvas, const QpLineupResult *result)
{
    Scales *scales = qp_canvas_data(canvas);
    for (unsigned c = 0; c < result->state.lineup.n_channels; c++) {
        QpTrimPointer *old = &scales->pointers[c];
        QpTrimPointer now = {round(100 * result->verdict.error_db[c]) / 100, colour_of(result, c),
                             result->state.held >> c & 1};
        gboolean is_still =
            isnan(now.error_db) ? isnan(old->error_db) : now.error_db == old->error_db;
        if (!is_still || now.is_held != old->is_held || now.colour.red != old->colour.red)
            gtk_widget_queue_draw(canvas);
        *old = now;
    }
}

static void fit(GtkWidget *canvas, unsigned n_rows, double tolerance_db)
{
    Scales *scales = qp_canvas_data(canvas);
    if (n_rows == scales->n_rows && tolerance_db == scales->tolerance_db)
        return;
    scales->n_rows = n_rows;
    scales->tolerance_db = tolerance_db;
    gtk_widget_set_size_request(canvas, -1, (int)qp_trim_least_height(n_rows));
    qp_canvas_redraw_still(canvas);
}

static gboolean take_texts(Scales *scales, const QpLineupResult *result, unsigned c)
{
    QpColour before = scales->texts[c].colour;
    scales->texts[c] = (QpTrimTexts){
        .name = qp_table_cell(scales->figures, c, QP_FIGURE_NAME),
        .remark = qp_table_cell(scales->figures, c, QP_FIGURE_REMARK),
        .error = qp_table_cell(scales->figures, c, QP_FIGURE_ERROR),
        .details = {qp_table_cell(scales->figures, c, QP_FIGURE_LEVELS),
                    qp_table_cell(scales->figures, c, QP_FIGURE_TONE)},
        .colour = colour_of(result, c),
        .is_faulty = qp_lineup_result_fault(result, c) != QP_N_FAULTS,
    };
    return scales->texts[c].colour.red != before.red;
}

static void show_scales_figures(GtkWidget *canvas, const QpLineupResult *result)
{
    Scales *scales = qp_canvas_data(canvas);
    fit(canvas, result->state.lineup.n_channels, result->tolerance_db);
    g_clear_pointer(&scales->figures, qp_table_free);
    scales->figures = qp_lineup_result_figures(result);
    g_autofree char *before = scales->spoken;
    scales->spoken = qp_table_to_text(scales->figures);
    gboolean has_changed = g_strcmp0(before, scales->spoken) != 0;
    for (unsigned c = 0; c < scales->n_rows; c++)
        has_changed |= take_texts(scales, result, c);
    if (!has_changed)
        return;
    gtk_accessible_update_property(GTK_ACCESSIBLE(canvas), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   scales->spoken, -1);
    qp_canvas_redraw_slow(canvas);
}

static const struct {
    const char *style, *icon_name;
} standings[] = {
    [QP_STANDING_WAITING] = {"waiting", "quasipeak-lineup-symbolic"},
    [QP_STANDING_PROVISIONAL] = {"provisional", "quasipeak-unsure-symbolic"},
    [QP_STANDING_RIGHT] = {"right", "quasipeak-right-symbolic"},
    [QP_STANDING_WRONG] = {"wrong", "quasipeak-wrong-symbolic"},
};

static void show_verdict(QpLineupPage *self)
{
    g_auto(QpSummary) summary = qp_lineup_result_summary(&self->result);
    const char *style = standings[summary.standing].style;
    if (!gtk_widget_has_css_class(self->verdict, style)) {
        gtk_widget_set_css_classes(self->verdict,
                                   (const char *[]){"horizontal", "verdict", style, NULL});
        gtk_image_set_from_icon_name(self->mark, standings[summary.standing].icon_name);
    }
    qp_show_figures(self->headline, summary.headline);
    qp_show_figures(self->signal, summary.signal);
    qp_show_figures(self->sentences, summary.sentences);
    qp_show_figures(self->doubts, summary.doubts);
}

static void set_up_cell(GtkWidget *cell, unsigned row, unsigned column, gconstpointer unused)
{
    g_object_set(cell, "width-chars", column ? 6 : 11, "vexpand", TRUE, NULL);
}

static const char *style_of(const QpTable *table, unsigned row, unsigned column,
                            gconstpointer unused)
{
    return !row || !column ? "term" : row == 1 ? "aim" : "now";
}

static void show_figures(QpLineupPage *self)
{
    static const QpTableLook look = {set_up_cell, .style_of = style_of};
    g_autoptr(QpTable) table = qp_lineup_result_indications(&self->result);
    show_verdict(self);
    qp_table_view_show(self->indications, table, &look, NULL);
    show_scales_figures(self->scales, &self->result);
}

static void on_changed(QpLineupPage *self)
{
    QpLineupResult *result = &self->result;
    QpChannelRange range = qp_analysis_runner_range(self->runner);
    const QpLineupState *state = qp_analysis_runner_result(self->runner);
    *result = (QpLineupResult){
        .tolerance_db = gtk_adjustment_get_value(self->tolerance),
        .first_channel = range.first,
        .is_demo = qp_instrument_is_demo(self->instrument),
        .status = *qp_analysis_runner_status(self->runner),
    };
    if (state)
        result->state = *state;
    else
        qp_lineup_state_init(&result->state, range.most);
    result->verdict = qp_lineup_judge_calibrated(
        &result->state.lineup, qp_analysis_runner_calibrations(self->runner), result->tolerance_db);
    move_pointers(self->scales, result);
}

/* While what is typed is no layout, the entry is marked and the order is the usual one. */
static void on_layout(QpLineupPage *self)
{
    const char *text = gtk_editable_get_text(self->layout);
    g_autoptr(GError) error = NULL;
    QpLineupSettings settings = {0};
    settings.has_layout = *text && qp_roles_lay_out(settings.roles, QP_MAX_CHANNELS, text, &error);
    qp_entry_show_fault(self->layout, error ? error->message : NULL);
    qp_analysis_runner_set_settings(self->runner, &settings);
}

GtkWidget *qp_lineup_page_new(QpInstrument *instrument)
{
    static const QpAnalysisPage kind = {{&qp_lineup_analysis, QP_MAX_CHANNELS, QP_NO_SIGNAL},
                                        G_CALLBACK(on_changed),
                                        .on_figures = G_CALLBACK(show_figures)};
    QpLineupPage *self = g_object_new(qp_lineup_page_get_type(), NULL);
    self->instrument = instrument;
    self->runner = qp_source_bar_add(GTK_BOX(self), &kind, instrument, NULL, self->tools);
    self->scales = new_scales();
    gtk_scrolled_window_set_child(self->stage, self->scales);
    g_settings_bind(qp_instrument_settings(instrument), "lineup-tolerance", self->tolerance,
                    "value", G_SETTINGS_BIND_DEFAULT);
    qp_connect(self->layout, "changed", on_layout, self);
    qp_connect(self->tolerance, "value-changed", qp_analysis_runner_announce, self->runner);
    qp_analysis_runner_announce(self->runner);
    return GTK_WIDGET(self);
}

static void qp_lineup_page_class_init(QpLineupPageClass *class)
{
    QP_SET_TEMPLATE(class, QpLineupPage, "lineup-page.ui", QP_CHILD(tools), QP_CHILD(layout),
                    QP_CHILD(tolerance), QP_CHILD(verdict), QP_CHILD(mark), QP_CHILD(headline),
                    QP_CHILD(signal), QP_CHILD(sentences), QP_CHILD(doubts), QP_CHILD(indications),
                    QP_CHILD(stage));
}
