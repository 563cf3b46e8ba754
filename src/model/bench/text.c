/* What the Bench says of a run. */
#include "model/bench/text.h"

#include <glib/gi18n.h>

#include "base/number_format.h"
#include "draw/text.h"
#include "report/level_text.h"
#include "report/results/result_text.h"

enum {
    MOST_NAME_CHARACTERS = 40
};

static char *peak_text(const QpBenchConfig *config)
{
    return qp_typeset(qp_format_number(config->peak_dbfs, 1, "dBFS"));
}

char *qp_bench_draft_text(const QpBenchConfig *config)
{
    g_autofree char *time = qp_format_duration(ceil(config->seconds)), *peak = peak_text(config);
    gulong n_steps = config->plan->steps->len;
    return g_strdup_printf(ngettext("%lu result, %s of audio, peaks of %s",
                                    "%lu results, %s of audio, peaks of %s", n_steps),
                           n_steps, time, peak);
}

char *qp_bench_word_text(unsigned bits)
{
    return bits ? g_strdup_printf(_("%u bits"), bits) : g_strdup(_("Floats"));
}

char *qp_bench_agreement_text(const QpBenchConfig *config)
{
    if (config->kind == QP_LINK_JACK || config->kind == QP_LINK_COMMAND)
        return NULL;
    g_autofree char *word = qp_bench_word_text(config->bits);
    g_autofree char *alignment = qp_typeset(qp_format_number(
        qp_calibration_alignment_dbfs(config->calibrations[QP_OUTPUT][0]), 2, "dBFS"));
    return g_strdup_printf(
        _("Sending and measuring must agree in the plan, the channels (%u), the word (%s) and the "
          "rate (%g kHz); and, for levels in dBu0s, in the alignment (%s)."),
        config->n_channels, word, config->rate_hz / 1000.0, alignment);
}

char *qp_bench_sending_text(const QpBenchConfig *config)
{
    g_autofree char *peak = peak_text(config), *ports = g_strjoinv(", ", config->ports[QP_OUTPUT]);
    return g_strdup_printf(_("Up to %s to %s"), peak, ports);
}

char *qp_bench_consent_text(const QpBenchConfig *config)
{
    g_autofree char *peak = peak_text(config), *time = qp_format_duration(ceil(config->seconds));
    GString *text = g_string_new(NULL);
    g_string_printf(text, _("Tones with peaks of up to %s will go, for about %s, to:"), peak, time);
    g_string_append_c(text, '\n');
    for (unsigned c = 0; c < config->n_channels; c++) {
        g_autofree char *level = qp_typeset(qp_format_level_as(
            config->peak_dbfs, QP_UNIT_DBU, config->calibrations[QP_OUTPUT][c], 1));
        g_string_append_printf(text, "\n%s\u2003%s", config->ports[QP_OUTPUT][c], level);
    }
    g_string_append_printf(text, "\n\n%s",
                           _("Turn down any loudspeakers and headphones that these ports feed, and "
                             "make sure that they are off air. Escape stops the run at once."));
    return g_string_free(text, FALSE);
}

char *qp_bench_time_left_text(const QpBenchProgress *progress)
{
    if (isnan(progress->left_s))
        return g_strdup("");
    g_autofree char *time = qp_format_duration(ceil(progress->left_s));
    return g_strdup_printf(_("%s left"), time);
}

char *qp_bench_ending_text(const QpBenchConfig *config, gboolean is_complete)
{
    if (!is_complete)
        return g_strdup(_("Stopped."));
    if (config->kind == QP_LINK_SEND)
        return g_strdup(_("Sent. The results are at the far end."));
    if (config->kind == QP_LINK_STIMULUS)
        return g_strdup(
            _("The stimulus is written. Play it, record it, and measure the recording."));
    return g_strdup(config->capture_path ? _("Finished, and the capture is kept.")
                                         : _("Finished."));
}

static char *running_text(const QpBenchStatus *status)
{
    const QpBenchProgress *progress = &status->progress;
    if (status->is_stopping)
        return g_strdup(_("Stopping…"));
    if (progress->is_waiting)
        return g_strdup(_("Waiting for the far end to send…"));
    if (!progress->method)
        return g_strdup(_("Starting…"));
    g_autofree char *time_left = qp_bench_time_left_text(progress);
    return g_strdup_printf(_("%u of %u: %s\u2003%s"), progress->step + 1,
                           status->config->plan->steps->len, _(progress->method->name), time_left);
}

char *qp_bench_status_text(const QpBenchStatus *status)
{
    if (status->config)
        return running_text(status);
    return g_strjoin(" ", status->news ? status->news : "",
                     status->is_unsaved ? _("There are unsaved results.") : NULL, NULL);
}

char *qp_bench_file_name(const QpResultSet *result_set, const char *suffix)
{
    g_autofree char *equipment =
        qp_one_line(result_set->equipment ? result_set->equipment : _("Results"));
    g_autofree char *start =
        g_utf8_substring(equipment, 0, MIN(g_utf8_strlen(equipment, -1), MOST_NAME_CHARACTERS));
    char *name =
        g_strdup_printf("%s %s.%s", start, result_set->date ? result_set->date : "", suffix);
    return g_strdelimit(name, "/:", '-');
}
