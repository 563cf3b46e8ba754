/* The Line-up page's trim scales, each with its channel's figures. */
#include "app/lineup/scales.h"

#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/widgets/canvas.h"
#include "draw/trim.h"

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

GtkWidget *qp_scales_new(void)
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
void qp_scales_move_pointers(GtkWidget *canvas, const QpLineupResult *result)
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

void qp_scales_show_figures(GtkWidget *canvas, const QpLineupResult *result)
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
