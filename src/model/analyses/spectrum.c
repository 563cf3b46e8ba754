/* The analyser as the worker runs it. */
#include "model/analyses/spectrum.h"

static gpointer make(unsigned rate_hz, unsigned n_channels, gconstpointer settings, GError **error)
{
    return qp_watch_new(rate_hz, n_channels, settings);
}

static void feed(gpointer watch, const QpBlock *block)
{
    qp_watch_feed(watch, block);
}

static gboolean adjust(gpointer watch, gconstpointer settings)
{
    qp_watch_adjust(watch, settings);
    return TRUE;
}

static gpointer report(gpointer watch)
{
    return qp_watch_now(watch);
}

static gpointer conclude(gpointer watch, GError **error)
{
    return qp_watch_conclude(watch);
}

const QpAnalysis qp_analyser_analysis = {
    .make = make,
    .feed = feed,
    .adjust = adjust,
    .report = report,
    .conclude = conclude,
    .free_state = (GDestroyNotify)qp_watch_free,
    .free_result = (GDestroyNotify)qp_findings_free,
    .settings_size = sizeof(QpWatchSettings),
    .report_interval_s = 0.1,
};
