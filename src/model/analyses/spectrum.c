/* The analyser as the worker runs it. */
#include "model/analyses/spectrum.h"

static gpointer make(QpSource *source, unsigned n_channels, gconstpointer settings, GError **error)
{
    return qp_analyser_new(source->rate_hz, n_channels, settings);
}

static void feed(gpointer analyser, const QpBlock *block)
{
    qp_analyser_feed(analyser, block);
}

static gboolean adjust(gpointer analyser, gconstpointer settings)
{
    qp_analyser_adjust(analyser, settings);
    return TRUE;
}

static gpointer report(gpointer analyser)
{
    return qp_analyser_now(analyser);
}

static gpointer conclude(gpointer analyser, GError **error)
{
    return qp_analyser_conclude(analyser);
}

const QpAnalysis qp_analyser_analysis = {
    .make = make,
    .feed = feed,
    .adjust = adjust,
    .report = report,
    .conclude = conclude,
    .free_state = (GDestroyNotify)qp_analyser_free,
    .free_result = (GDestroyNotify)qp_findings_free,
    .settings_size = sizeof(QpAnalyserSettings),
    .report_interval_s = 0.1,
};
