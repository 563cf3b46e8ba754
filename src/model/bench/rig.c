/* Wires up what an order names, and runs its job. */
#include "model/bench/rig.h"

#include <glib/gi18n.h>

#include "audio/jack/source.h"
#include "base/c_locale_text.h"
#include "base/error.h"
#include "testset/links/links.h"

static const double unseen_db = 0.05;

/* The client lasts for one run, so that no wire to an output outlives the user's consent. */
static QpJack *open_client(const QpBenchConfig *config, GError **error)
{
    g_autofree char *name = g_strdup_printf("quasipeak-bench-%d", (int)getpid());
    QpJackOptions options = {name, config->server_name,
                             config->ports[QP_INPUT] ? config->n_channels : 0,
                             config->ports[QP_OUTPUT] ? config->n_channels : 0};
    g_autoptr(QpJack) jack = qp_jack_open(&options, error);
    for (QpDirection side = QP_INPUT; jack && side <= QP_OUTPUT; side++)
        if (!qp_ports_connect_all(jack, side, (const char *const *)config->ports[side], error))
            return NULL;
    return g_steal_pointer(&jack);
}

static QpLink *open_link(const QpBenchConfig *config, const QpLinkOptions *options, QpJack *jack,
                         GError **error)
{
    if (config->way == QP_BENCH_JACK)
        return qp_link_jack(options, jack, error);
    if (config->way == QP_BENCH_SEND)
        return qp_link_send(options, jack, error);
    if (config->way == QP_BENCH_COMMAND)
        return qp_link_command(options, config->target, config->limit_s, error);
    if (config->way == QP_BENCH_STIMULUS)
        return qp_link_stimulus(options, config->target, error);
    QpSource *source =
        jack ? qp_source_open_jack(jack) : qp_source_open_file(config->target, error);
    return source ? qp_link_recording(options, source, error) : NULL;
}

static char *name_link(const QpBenchConfig *config)
{
    GStrv sends = config->ports[QP_OUTPUT], returns = config->ports[QP_INPUT];
    if (config->way == QP_BENCH_COMMAND)
        return g_strdup_printf(_("The command %s"), config->target);
    if (config->way == QP_BENCH_RECORDING)
        return g_strdup_printf(_("The recording %s"), config->target);
    if (!returns)
        return NULL;
    g_autofree char *from = g_strjoinv(", ", returns);
    g_autofree char *to = sends ? g_strjoinv(", ", sends) : NULL;
    return to ? g_strdup_printf(_("JACK, to %s and back from %s"), to, from)
              : g_strdup_printf(_("JACK, from a far end at %s"), from);
}

/* The user agreed to a peak that was reckoned before there was a link. */
static gboolean keeps_to_peak(const QpBenchConfig *config, const QpJob *job, GError **error)
{
    double peak_dbfs = -INFINITY;
    if (config->ports[QP_OUTPUT])
        qp_job_estimate(job, &peak_dbfs);
    return peak_dbfs <= config->peak_dbfs + unseen_db ||
           qp_usage_error(
               error,
               _("The run would be louder than was said, so nothing was sent. Press Run again."));
}

gboolean qp_bench_rig_run(const QpBenchConfig *config, QpJob job, GCancellable *cancellable,
                          QpResultSet **result_set, GError **error)
{
    gboolean is_live = qp_bench_way_is_live(config->way);
    g_autoptr(QpJack) jack = is_live ? open_client(config, error) : NULL;
    if (is_live && !jack)
        return FALSE;
    QpLinkOptions options = {config->rate_hz, config->n_channels, config->bits, cancellable};
    g_autoptr(QpLink) link = open_link(config, &options, jack, error);
    if (config->capture_path)
        link = qp_link_save_capture(link, config->capture_path, error);
    g_autofree char *link_name = QP_C_LOCALE_TEXT(name_link(config));
    job.link = link;
    job.link_name = link_name;
    return link && keeps_to_peak(config, &job, error) && qp_job_run(&job, result_set, error);
}
