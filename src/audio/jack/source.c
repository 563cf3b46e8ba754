/* The inputs of a JACK client as a source. */
#include "audio/jack/source.h"

#include "audio/jack/client_private.h"
#include "audio/jack/ports.h"
#include "base/error.h"
#include "base/warning.h"

#include <glib/gi18n.h>

typedef struct {
    QpSource source;
    QpJack *jack;
    guint64 n_xruns;
    guint64 n_graph_changes;
    gboolean has_freewheeled; /* and the xrun at the end of that is yet to come */
    gboolean has_no_timeout;
} JackSource;

/*
 * Between programs a late cycle need lose nothing, but a sound card does not wait. While jackd
 * freewheels, it hides the card's connections.
 */
static gboolean hardware_overran(JackSource *self, const QpJackStatus *status)
{
    QpJack *jack = self->jack;
    if (status->n_graph_changes != self->n_graph_changes)
        qp_client_trace_hardware_later(jack);
    self->n_graph_changes = status->n_graph_changes;
    self->has_freewheeled |= status->freewheeling;
    if (status->n_xruns == self->n_xruns)
        return FALSE;
    gboolean overran = jack->reaches_hardware || (self->has_freewheeled && jack->had_hardware);
    self->n_xruns = status->n_xruns;
    self->has_freewheeled = status->freewheeling;
    return overran;
}

static gboolean follow_rate(JackSource *self, GError **error)
{
    unsigned rate_hz = qp_jack_read_rate_hz(self->jack);
    if (!qp_client_check_rate(rate_hz, error))
        return FALSE;
    if (self->source.needs_one_rate && rate_hz != self->source.rate_hz)
        return qp_fail(error, QP_ERROR_SIGNAL,
                       _("The server's rate changed from %u to %u Hz, so the measurement is void. "
                         "Measure again."),
                       self->source.rate_hz, rate_hz);
    self->source.rate_hz = rate_hz;
    return TRUE;
}

static gboolean read_jack(QpSource *source, QpBlock *block, size_t most, GError **error)
{
    JackSource *self = (JackSource *)source;
    unsigned flags = qp_jack_read(self->jack, block, most);
    source->after_discontinuity = (flags & (QP_MARK_DROPOUT | QP_MARK_DISCONTINUITY)) != 0;
    QpJackStatus status = qp_jack_status(self->jack);
    source->idle_s = status.idle_s;
    if (status.lost && block->n_frames == 0)
        return qp_client_fail_lost(error);
    if (status.hung && !self->has_no_timeout)
        return qp_jack_fail_hung(error);
    if (hardware_overran(self, &status) || flags & QP_MARK_DROPOUT) {
        source->n_dropouts++;
        source->warnings |= QP_WARNING_DROPOUT;
    }
    return follow_rate(self, error);
}

static void free_jack(QpSource *source)
{
    g_free(source);
}

QpSource *qp_source_open_jack(QpJack *jack)
{
    JackSource *self = g_new0(JackSource, 1);
    self->n_graph_changes = jack->n_graph_changes;
    qp_ports_reach_hardware(jack);
    qp_jack_start_capture(jack);
    self->jack = jack;
    self->n_xruns = qp_jack_status(jack).n_xruns;
    self->source = (QpSource){
        .rate_hz = qp_jack_read_rate_hz(jack),
        .n_channels = qp_jack_n_inputs(jack),
        .is_live = TRUE,
        .read = read_jack,
        .free = free_jack,
    };
    self->source.is_layout_assumed = !qp_roles_default(self->source.roles, self->source.n_channels);
    return &self->source;
}

QpSource *qp_source_open_jack_without_timeout(QpJack *jack)
{
    QpSource *source = qp_source_open_jack(jack);
    ((JackSource *)source)->has_no_timeout = TRUE;
    return source;
}
