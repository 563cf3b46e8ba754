/* The noise meter's needles, on a face that is engraved anew for each range. */
#include "app/noise/dial.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/accessibility.h"
#include "app/widgets/needle_view.h"
#include "base/number_format.h"
#include "draw/text.h"

enum {
    LABEL_STEP_DB = 5
};

static const double resting_top_db = -40;

static char *format_label(double reading_db)
{
    return qp_typeset(qp_format_signed(reading_db, 0, ""));
}

static void replace_face(QpNoiseDial *dial)
{
    G_STATIC_ASSERT((int)QP_RANGE_SPAN_DB <= (int)QP_MOST_DIVISIONS);
    double top_db = isnan(dial->top_db) ? resting_top_db : dial->top_db;
    QpScale *scale = &dial->face.scale;
    *scale = *qp_noise_band_type(dial->band)->scale;
    scale->caution_reading = scale->over_reading = top_db;
    qp_linear_scale_set(&dial->face, top_db - QP_RANGE_SPAN_DB, top_db, QP_RANGE_SPAN_DB,
                        LABEL_STEP_DB, format_label);
    GtkWidget *view = qp_needle_view_new(&(QpNeedleFace){scale, scale->unit}, dial->n_needles);
    for (unsigned i = 0; dial->n_needles > 1 && i < dial->n_needles; i++)
        qp_needle_view_set_colour(view, i, i ? qp_right_colour : qp_left_colour);
    g_autofree char *name = g_strdup_printf(_("Range %s to %s %s"), dial->face.labels[0],
                                            dial->face.labels[QP_RANGE_SPAN_DB], scale->unit);
    qp_set_accessible_name(view, name);
    gtk_label_set_text(dial->range, name);
    adw_bin_set_child(dial->holder, view);
}

/* A finished file has no present, so its needles rest on the typical reading. */
static double pointed_db(const QpNoiseReport *report, unsigned channel, QpNoiseBand band)
{
    const QpNoiseLevels *levels = &report->noise->channels[channel].bands[band];
    return qp_noise_report_reading(
        report, channel, report->noise->is_final ? levels->typical_dbfs : levels->now_dbfs);
}

void qp_noise_dial_move(QpNoiseDial *dial, const QpNoiseReport *report, QpNoiseBand band)
{
    const QpNoise *noise = report->noise;
    double higher_db = -INFINITY;
    for (unsigned c = 0; c < noise->n_channels; c++)
        if (noise->is_final || noise->channels[c].contents.now != QP_CONTENT_SILENCE)
            higher_db = fmax(higher_db, pointed_db(report, c, band));
    double top_db = qp_autorange(noise->is_final ? NAN : dial->top_db, higher_db);
    unsigned n_needles = noise->n_channels;
    if ((!isnan(top_db) && top_db != dial->top_db) || band != dial->band ||
        n_needles != dial->n_needles) {
        dial->top_db = top_db;
        dial->band = band;
        dial->n_needles = n_needles;
        replace_face(dial);
        qp_noise_dial_caption(dial, report);
    }
    for (unsigned c = 0; c < noise->n_channels; c++)
        qp_needle_view_set_reading(
            adw_bin_get_child(dial->holder), c, pointed_db(report, c, band),
            qp_noise_report_reading(report, c, noise->channels[c].bands[band].highest_dbfs));
}

void qp_noise_dial_caption(QpNoiseDial *dial, const QpNoiseReport *report)
{
    for (unsigned c = 0; c < report->noise->n_channels; c++) {
        g_autofree char *name = g_strdup_printf("%u", report->first_channel + c + 1);
        g_autofree char *value =
            qp_typeset(qp_format_signed(pointed_db(report, c, dial->band), 1, ""));
        qp_needle_view_set_caption(adw_bin_get_child(dial->holder), c, name, value,
                                   dial->face.scale.unit);
    }
}
