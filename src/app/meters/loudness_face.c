/* A unit shown as an EBU R 128 panel: three bars, the figures and the history. */
#include <glib/gi18n.h>
#include <math.h>

#include "app/meters/bars_view.h"
#include "app/meters/card.h"
#include "app/meters/history.h"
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

static GtkWidget *new_bars(const QpLayout *layout)
{
    static const char *const names[] = {"M", "S", "I"};
    const QpBarFace face = {
        .scale = qp_loudness_scale(layout),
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
        qp_history_show(panel->history, frame->reader, card->layout);
    }
    return moved;
}

const QpFaceKind qp_loudness_kind = {shape, create, update};
