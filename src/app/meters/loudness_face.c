/* A unit shown as an EBU R 128 panel: three bars, the figures and the history. */
#include <glib/gi18n.h>
#include <math.h>

#include "app/meters/card.h"
#include "app/widgets/canvas.h"
#include "app/widgets/plot_view.h"
#include "base/number_format.h"
#include "draw/figures.h"

enum {
    INTEGRATED,
    MOMENTARY,
    SHORT_TERM,
    RANGE,
    MAX_MOMENTARY,
    MAX_SHORT_TERM,
    MAX_TRUE_PEAK,
    N_FIGURES,
};

static const char *const titles[N_FIGURES] = {
    N_("Integrated"), N_("Momentary"), N_("Short-term"),    N_("Range"),
    N_("Max M"),      N_("Max S"),     N_("Max true peak"),
};

/* Drawing the history is the dearest part of a silent window, so then it is drawn less often. */
static const double history_interval_s = 0.95, silent_history_interval_s = 5;

/* Over less programme than this, the loudness range says little. */
static const double range_settles_s = 60;

typedef struct {
    GtkWidget *bars;
    GtkButton *pause;
    GtkWidget *figures;
    GtkWidget *history;
    char values[N_FIGURES][16];
    const char *units[N_FIGURES];
    bool peak_is_over;
    bool range_is_settling;
    bool in_doubt;
    char note[96];
    double plotted_at_s;
} Panel;

static const char *title_of(const Panel *panel, int figure)
{
    if (figure == INTEGRATED && panel->in_doubt)
        return _("Integrated, in doubt");
    if (figure == MAX_TRUE_PEAK && panel->peak_is_over)
        return _("True peak over");
    return figure == RANGE && panel->range_is_settling ? _("Range, settling") : _(titles[figure]);
}

static void draw_figures(cairo_t *cr, double width, double height, gpointer data)
{
    const Panel *panel = data;
    QpFigure figures[N_FIGURES];
    for (int i = 0; i < N_FIGURES; i++)
        figures[i] =
            (QpFigure){title_of(panel, i), panel->values[i], panel->units[i], qp_theme.ink};
    if (panel->in_doubt)
        figures[INTEGRATED].colour = figures[RANGE].colour = qp_theme.caution;
    if (panel->peak_is_over)
        figures[MAX_TRUE_PEAK].colour = qp_theme.over;
    double margin = 0.03 * width;
    qp_draw_figures(cr, (QpRect){margin, 0, width - margin, height}, figures, N_FIGURES,
                    panel->note);
}

static const QpPainter figures_painter = {.slow = draw_figures};

static QpShape shape(const QpUnit *unit)
{
    return (QpShape){2.1, 1.1, 4.2};
}

static void add_button(QpCard *card, GtkWidget *button, const char *action, const char *tip)
{
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    gtk_widget_set_tooltip_text(button, tip);
    gtk_box_append(GTK_BOX(card->header), button);
}

static const QpScale *scale_of(const QpLayout *layout)
{
    return layout->wide_scale ? &qp_scale_ebu_plus18 : &qp_scale_ebu_plus9;
}

static GtkWidget *new_bars(const QpLayout *layout)
{
    static const char *const names[] = {"M", "S", "I"};
    const QpBarFace face = {
        .scale = scale_of(layout),
        .n_bars = G_N_ELEMENTS(names),
        .names = names,
        .unit = layout->relative ? "LU" : "LUFS",
        .label_offset = layout->relative ? 0 : layout->target_lufs,
    };
    return qp_bars_view_new(&face, NULL);
}

static GtkWidget *create(QpCard *card)
{
    Panel *panel = g_new0(Panel, 1);
    for (int i = 0; i < N_FIGURES; i++)
        panel->units[i] = card->layout->relative || i == RANGE ? "LU" : "LUFS";
    panel->units[MAX_TRUE_PEAK] = "dBTP";
    panel->bars = new_bars(card->layout);
    panel->figures = qp_canvas_new(&figures_painter, panel);
    panel->history = qp_plot_view_new(_("Loudness history"));
    panel->pause = GTK_BUTTON(gtk_toggle_button_new_with_label(_("Pause")));
    add_button(card, GTK_WIDGET(panel->pause), "app.loudness-pause",
               _("Pause or start the integrated loudness (Ctrl+P)"));
    add_button(card, gtk_button_new_with_label(_("Reset")), "app.loudness-reset",
               _("Start the integrated loudness afresh (Ctrl+Shift+R)"));
    GtkGrid *grid =
        g_object_new(GTK_TYPE_GRID, "row-homogeneous", TRUE, "column-homogeneous", TRUE, NULL);
    gtk_grid_attach(grid, panel->bars, 0, 0, 2, 8);
    gtk_grid_attach(grid, panel->figures, 2, 0, 7, 3);
    gtk_grid_attach(grid, panel->history, 2, 3, 7, 5);
    g_object_set_data_full(G_OBJECT(grid), "panel", panel, g_free);
    return GTK_WIDGET(grid);
}

/* The axis grows in steps, with the present at its right-hand end. */
static QpAxis time_axis(size_t n_points, double *unit_s)
{
    static const double spans_s[] = {30, 60, 120, 300, 600, 1200, 1800, 3600};
    size_t i = 0;
    while (i + 1 < G_N_ELEMENTS(spans_s) &&
           spans_s[i] * QP_LOUDNESS_POINTS_PER_S < (double)n_points)
        i++;
    *unit_s = spans_s[i] > 120 ? 60 : 1;
    return (QpAxis){.min = -spans_s[i] / *unit_s,
                    .unit = *unit_s > 1 ? N_("min") : N_("s"),
                    .decimals = *unit_s > 1 ? 2 : 1};
}

static QpAxis loudness_axis(const QpLayout *layout)
{
    const QpScale *scale = scale_of(layout);
    double zero = layout->relative ? 0 : layout->target_lufs;
    return (QpAxis){.min = zero + scale->marks[0].reading,
                    .max = zero + scale->marks[scale->n_marks - 1].reading,
                    .unit = layout->relative ? "LU" : "LUFS",
                    .decimals = 1};
}

/* Momentary loudness is the first trace, and short-term loudness never exceeds its peaks. */
static gboolean is_blank(const QpPlot *plot)
{
    for (size_t i = 0; plot->n_traces && i < plot->traces[0].n_points; i++)
        if (plot->traces[0].y[i] > plot->y.min)
            return FALSE;
    return plot->n_traces > 0;
}

/* Unless it was and still is all off the scale. */
static void show_history(GtkWidget *view, QpReader *reader, const QpLayout *layout)
{
    g_autofree QpLoudnessPoint *points = g_new(QpLoudnessPoint, QP_LOUDNESS_HISTORY_POINTS);
    size_t n = qp_reader_loudness_history(reader, points, QP_LOUDNESS_HISTORY_POINTS);
    g_autofree double *values = g_new(double, 2 * n + 1);
    double offset = layout->relative ? layout->target_lufs : 0;
    for (size_t i = 0; i < n; i++) {
        values[i] = points[i].momentary_lufs - offset;
        values[n + i] = points[i].short_term_lufs - offset;
    }
    double unit_s;
    QpAxis time = time_axis(n, &unit_s);
    double step = 1 / (QP_LOUDNESS_POINTS_PER_S * unit_s);
    double first = (1 - (double)n) * step;
    const QpTrace traces[] = {
        {N_("Momentary"), NULL, values, n, first, step, QP_TRACE_FILLED,
         .colour = qp_faded(qp_theme.normal, 0.6)},
        {N_("Short-term"), NULL, values + n, n, first, step, QP_TRACE_LINE,
         .colour = qp_theme.caution},
    };
    const QpMarker target = {NAN, layout->target_lufs - offset, _("target")};
    const QpPlot plot = {
        time,          loudness_axis(layout), traces, G_N_ELEMENTS(traces), .markers = &target,
        .n_markers = 1};
    if (!is_blank(&plot) || !is_blank(qp_plot_view_get(view)))
        qp_plot_view_set(view, &plot);
}

static double max_true_peak(const QpCard *card, const QpFrame *frame)
{
    double max_dbtp = -INFINITY;
    for (unsigned i = 0; i < card->place.n_probes; i++)
        max_dbtp = fmax(max_dbtp, frame->snapshot->readings[card->place.first_probe + i].max_dbfs);
    return qp_level_shown(max_dbtp);
}

static void write_note(Panel *panel, const QpLayout *layout, const QpLoudnessReading *loudness)
{
    g_autofree char *time = qp_format_duration(loudness->integrated_s);
    g_autofree char *target = qp_format_number(layout->target_lufs, 1, "LUFS");
    if (loudness->paused)
        g_snprintf(panel->note, sizeof panel->note, _("PAUSED at %s"), time);
    else if (loudness->in_doubt)
        g_snprintf(panel->note, sizeof panel->note, _("%s · audio was lost"), time);
    else
        g_snprintf(panel->note, sizeof panel->note, _("%s · target %s"), time, target);
}

static void show_figures(QpCard *card, Panel *panel, const QpLoudnessReading *loudness,
                         double peak_dbtp)
{
    double zero = card->layout->relative ? card->layout->target_lufs : 0;
    const double values[N_FIGURES] = {
        loudness->integrated_lufs - zero,
        qp_level_shown(loudness->momentary_lufs) - zero,
        qp_level_shown(loudness->short_term_lufs) - zero,
        loudness->range_lu,
        qp_level_shown(loudness->max_momentary_lufs) - zero,
        qp_level_shown(loudness->max_short_term_lufs) - zero,
        peak_dbtp,
    };
    panel->peak_is_over = qp_scale_is_over(&qp_scale_dbtp, peak_dbtp);
    panel->in_doubt = loudness->in_doubt;
    panel->range_is_settling = loudness->integrated_s < range_settles_s;
    g_autoptr(GString) reading = g_string_new(NULL);
    for (int i = 0; i < N_FIGURES; i++) {
        g_autofree char *text = i == RANGE && !isnan(values[i])
                                    ? qp_format_number(values[i], 1, "")
                                    : qp_reading_text(&qp_scale_dbtp, values[i], false);
        g_strlcpy(panel->values[i], text, sizeof panel->values[i]);
        g_string_append_printf(reading, "%s %s %s; ", title_of(panel, i), text, panel->units[i]);
    }
    write_note(panel, card->layout, loudness);
    qp_card_describe(card, g_string_append(reading, panel->note)->str);
    if (card->has_changed)
        qp_canvas_redraw_slow(panel->figures);
}

static gboolean update(QpCard *card, const QpFrame *frame)
{
    if (!frame->slow_due)
        return FALSE;
    Panel *panel = g_object_get_data(G_OBJECT(card->face), "panel");
    QpLoudnessReading loudness = frame->snapshot->loudness;
    if (!frame->live_inputs)
        loudness.momentary_lufs = loudness.short_term_lufs = NAN;
    const double levels[] = {loudness.momentary_lufs, loudness.short_term_lufs,
                             loudness.integrated_lufs};
    const double holds[] = {loudness.max_momentary_lufs, loudness.max_short_term_lufs, NAN};
    double target = card->layout->target_lufs;
    gboolean moved = FALSE;
    for (unsigned i = 0; i < G_N_ELEMENTS(levels); i++)
        moved |= qp_bars_view_set_reading(panel->bars, i, levels[i] - target,
                                          card->layout->hold ? holds[i] - target : NAN);
    if (!frame->numbers_due)
        return moved;
    show_figures(card, panel, &loudness, max_true_peak(card, frame));
    const char *verb = loudness.paused ? _("Start") : _("Pause");
    if (!g_str_equal(verb, gtk_button_get_label(panel->pause)))
        gtk_button_set_label(panel->pause, verb);
    /* A reset shows at once. */
    gboolean is_quiet = !isfinite(loudness.short_term_lufs) && isfinite(loudness.integrated_lufs);
    if (frame->time_s - panel->plotted_at_s >=
        (is_quiet ? silent_history_interval_s : history_interval_s)) {
        panel->plotted_at_s = frame->time_s;
        show_history(panel->history, frame->reader, card->layout);
    }
    return moved;
}

const QpFaceKind qp_loudness_kind = {shape, create, update};
