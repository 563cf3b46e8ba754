/* What the instrument can see, and what the user should do about it. */
#include "app/sight.h"

#include <glib/gi18n.h>

static const QpSight no_server = {
    .style = "no-server",
    .icon_name = "network-offline-symbolic",
    .title = N_("No server"),
    .advice = N_("Start one, and the meters appear by themselves."),
};

static const QpSight lost = {
    .style = "lost",
    .icon_name = "dialog-error-symbolic",
    .title = N_("Server lost"),
    .advice = N_("Start the JACK server again, and the connections come back."),
};

static const QpSight unconnected = {
    .style = "unconnected",
    .icon_name = "quasipeak-plug-symbolic",
    .title = N_("Not connected"),
    .advice = N_("Nothing feeds the meters. Choose a source."),
    .needs_wiring = TRUE,
};

static const QpSight silent = {
    .style = "silent",
    .icon_name = "audio-volume-muted-symbolic",
    .title = N_("Silent"),
    .advice = N_("The source is connected but sends no signal. Start it, or choose another."),
    .needs_wiring = TRUE,
};

static const QpSight live = {
    .style = "live",
    .icon_name = "audio-volume-high-symbolic",
    .title = N_("Live"),
};

const QpSight *qp_sight_of(QpInstrument *instrument)
{
    QpEngineStatus status = qp_instrument_status(instrument);
    if (status.state != QP_SERVER_RUNNING)
        return status.state == QP_SERVER_LOST ? &lost : &no_server;
    if (!status.wired_inputs)
        return &unconnected;
    return qp_instrument_is_silent(instrument) ? &silent : &live;
}
