/* Wires up what an order names, and runs its job. */
#include "model/bench/rig.h"

#include <glib/gi18n.h>

#include "audio/jack/source.h"
#include "base/c_locale_text.h"
#include "base/error.h"
#include "testset/links/links.h"

static const double unseen_db = 0.05;

/* The client lasts for one run, so that no wire to an output outlives the user's consent. */
static QpJack *open_client(const QpBenchOrder *order, GError **error)
{
    g_autofree char *name = g_strdup_printf("quasipeak-bench-%d", (int)getpid());
    QpJackOptions options = {name, order->server_name,
                             order->ports[QP_INPUT] ? order->n_channels : 0,
                             order->ports[QP_OUTPUT] ? order->n_channels : 0};
    g_autoptr(QpJack) jack = qp_jack_open(&options, error);
    for (QpDirection side = QP_INPUT; jack && side <= QP_OUTPUT; side++)
        if (!qp_ports_connect_all(jack, side, (const char *const *)order->ports[side], error))
            return NULL;
    return g_steal_pointer(&jack);
}

static QpLink *open_link(const QpBenchOrder *order, const QpLinkOptions *options, QpJack *jack,
                         GError **error)
{
    if (order->way == QP_BENCH_JACK)
        return qp_link_jack(options, jack, error);
    if (order->way == QP_BENCH_SEND)
        return qp_link_send(options, jack, error);
    if (order->way == QP_BENCH_COMMAND)
        return qp_link_command(options, order->target, order->limit_s, error);
    if (order->way == QP_BENCH_STIMULUS)
        return qp_link_stimulus(options, order->target, error);
    QpSource *source = jack ? qp_source_open_jack(jack) : qp_source_open_file(order->target, error);
    return source ? qp_link_recording(options, source, error) : NULL;
}

static char *name_link(const QpBenchOrder *order)
{
    GStrv sends = order->ports[QP_OUTPUT], returns = order->ports[QP_INPUT];
    if (order->way == QP_BENCH_COMMAND)
        return g_strdup_printf(_("The command %s"), order->target);
    if (order->way == QP_BENCH_RECORDING)
        return g_strdup_printf(_("The recording %s"), order->target);
    if (!returns)
        return NULL;
    g_autofree char *from = g_strjoinv(", ", returns);
    g_autofree char *to = sends ? g_strjoinv(", ", sends) : NULL;
    return to ? g_strdup_printf(_("JACK, to %s and back from %s"), to, from)
              : g_strdup_printf(_("JACK, from a far end at %s"), from);
}

/* The user agreed to a peak that was reckoned before there was a link. */
static gboolean keeps_to_peak(const QpBenchOrder *order, const QpJob *job, GError **error)
{
    double peak_dbfs = -INFINITY;
    if (order->ports[QP_OUTPUT])
        qp_job_estimate(job, &peak_dbfs);
    return peak_dbfs <= order->peak_dbfs + unseen_db ||
           qp_usage_error(
               error,
               _("The run would be louder than was said, so nothing was sent. Press Run again."));
}

gboolean qp_bench_rig_run(const QpBenchOrder *order, QpJob job, GCancellable *cancellable,
                          QpRecord **record, GError **error)
{
    gboolean is_live = qp_bench_way_is_live(order->way);
    g_autoptr(QpJack) jack = is_live ? open_client(order, error) : NULL;
    if (is_live && !jack)
        return FALSE;
    QpLinkOptions options = {order->rate_hz, order->n_channels, order->bits, cancellable};
    g_autoptr(QpLink) link = open_link(order, &options, jack, error);
    if (order->capture_path)
        link = qp_link_keeping(link, order->capture_path, error);
    g_autofree char *link_name = QP_PROSE(name_link(order));
    job.link = link;
    job.link_name = link_name;
    return link && keeps_to_peak(order, &job, error) && qp_job_run(&job, record, error);
}
