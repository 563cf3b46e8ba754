/* Every meter's readings of a whole sound file. */
#include "model/analyses/meter.h"

#include <glib/gi18n.h>

#include "base/number_format.h"
#include "base/warning.h"
#include "report/meter_report.h"

static const char types[] = "true-peak,peak,din,nordic,bbc,ebu,vu,rms,loudness,correlation";

/* The readings of a run, with a description of its file. Its meters and the file are gone. */
typedef struct {
    QpMeterRun run;
    QpSource source;
} Result;

static gpointer make(QpSource *source, unsigned n_channels, gconstpointer settings, GError **error)
{
    QpMeterRequest request = {0};
    return qp_meter_request_parse(&request, types, error) ? qp_meter_run_new(source, &request)
                                                          : NULL;
}

static gpointer conclude(gpointer data, GError **error)
{
    QpMeterRun *run = data;
    if (!qp_meter_run_finish(run, error))
        return NULL;
    Result *result = g_new(Result, 1);
    result->source = *run->source;
    result->run = *run;
    result->run.source = &result->source;
    result->run.bank = NULL;
    result->run.block = NULL;
    result->run.lookahead = NULL;
    return result;
}

const QpAnalysis qp_meter_analysis = {
    .make = make,
    .feed = (QpFeedFunc)qp_meter_run_feed,
    .conclude = conclude,
    .free_state = (GDestroyNotify)qp_meter_run_free,
    .free_result = g_free,
};

char *qp_alignment_sentence(double alignment_dbfs)
{
    g_autofree char *level = qp_format_number(alignment_dbfs, 1, "dBFS");
    return g_strdup_printf(_("The alignment level is %s."), level);
}

char *qp_meter_run_text(const QpMeterRun *run, const char *name, double alignment_dbfs)
{
    g_autoptr(QpTable) channels = qp_meter_run_channel_table(run, alignment_dbfs);
    g_autoptr(QpTable) programme = qp_meter_run_programme_table(run);
    g_autofree char *channels_text = qp_table_to_text(channels);
    g_autofree char *programme_text = qp_table_to_text(programme);
    g_autofree char *alignment = qp_alignment_sentence(alignment_dbfs);
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, "%s\n%s\n", name, alignment);
    for (unsigned bit = 0; bit < QP_N_WARNINGS; bit++)
        if (run->warnings >> bit & 1)
            g_string_append_printf(text, "%s %s\n", _("Warning:"), qp_warning_text(1U << bit));
    g_string_append_printf(text, "\n%s\n%s", channels_text, programme_text);
    return g_string_free(text, FALSE);
}
