/* The noise meter's analysis, and its state in words. */
#include "model/analyses/noise.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/warning.h"

static gpointer make(QpSource *source, unsigned n_channels, gconstpointer settings, GError **error)
{
    return qp_noise_meter_new(source->rate_hz, n_channels, 0);
}

static gpointer report(gpointer meter)
{
    return g_memdup2(qp_noise_meter_read(meter), sizeof(QpNoise));
}

static gpointer conclude(gpointer meter, GError **error)
{
    return g_memdup2(qp_noise_meter_finish(meter, TRUE), sizeof(QpNoise));
}

const QpAnalysis qp_noise_analysis = {
    .make = make,
    .feed = (QpFeedFunc)qp_noise_meter_feed,
    .discontinuity = (QpStateFunc)qp_noise_meter_mark_discontinuity,
    .report = report,
    .conclude = conclude,
    .free_state = (GDestroyNotify)qp_noise_meter_free,
    .free_result = g_free,
    .report_interval_s = 0.02,
};

QpNoiseReport qp_noise_report_of(QpAnalysisRunner *runner)
{
    static QpNoise blank;
    QpChannelRange range = qp_analysis_runner_range(runner);
    const QpNoise *noise = qp_analysis_runner_result(runner);
    blank.n_channels = MAX(range.most, 1);
    for (unsigned c = 0; c < blank.n_channels; c++)
        for (QpNoiseBand band = 0; band < QP_N_NOISE_BANDS; band++)
            blank.channels[c].bands[band] = (QpNoiseLevels){NAN, NAN, NAN};
    return (QpNoiseReport){noise ? noise : &blank, qp_analysis_runner_calibrations(runner),
                           range.first};
}

char *qp_noise_doubts(QpAnalysisRunner *runner)
{
    const QpAnalysisStatus *status = qp_analysis_runner_status(runner);
    if (status->error)
        return g_utf8_make_valid(status->error->message, -1);
    QpNoiseReport now = qp_noise_report_of(runner);
    GString *text = g_string_new(NULL);
    g_auto(GStrv) cautions = qp_noise_cautions(&now);
    for (char **caution = cautions; *caution; caution++)
        g_string_append_printf(text, "%s ", *caution);
    qp_append_warnings(text, status->warnings | now.noise->warnings);
    return g_strchomp(g_string_free(text, FALSE));
}

const char *qp_noise_state_text(QpAnalysisRunner *runner)
{
    const QpAnalysisStatus *status = qp_analysis_runner_status(runner);
    if (status->is_file && qp_analysis_runner_result(runner))
        return _("CCIR 468 quasi-peak of the whole file. The needles show the typical reading.");
    if (status->is_file)
        return _("Reading the file…");
    return status->is_flowing
               ? _("CCIR 468 quasi-peak. Wire, level and S/N are those of the typical reading.")
               : _("No audio. Start a JACK server, or open a sound file.");
}
