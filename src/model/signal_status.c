/* The state of the signal at the inputs, and what the user should do about it. */
#include "model/signal_status.h"

#include <glib/gi18n.h>

static const QpSignalStatus no_server = {
    .style = "no-server",
    .icon_name = "network-offline-symbolic",
    .title = N_("No server"),
    .advice = N_("Start one, and the meters appear by themselves."),
};

static const QpSignalStatus connecting = {
    .style = "no-server",
    .icon_name = "network-offline-symbolic",
    .title = N_("Connecting"),
    .advice = N_("The JACK server has not answered yet."),
};

static const QpSignalStatus lost = {
    .style = "lost",
    .icon_name = "dialog-error-symbolic",
    .title = N_("Server lost"),
    .advice = N_("Start the JACK server again, and the connections come back."),
};

static const QpSignalStatus frozen = {
    .style = "lost",
    .icon_name = "dialog-error-symbolic",
    .title = N_("Server frozen"),
    .advice = N_("It sends no audio, so nothing is measured. Restart it if it does not recover."),
};

static const QpSignalStatus unconnected = {
    .style = "unconnected",
    .icon_name = "quasipeak-plug-symbolic",
    .title = N_("Not connected"),
    .advice = N_("Nothing feeds the meters. Choose a source."),
    .needs_connecting = TRUE,
};

static const QpSignalStatus page_unconnected = {
    .style = "unconnected",
    .icon_name = "quasipeak-plug-symbolic",
    .title = N_("Not connected"),
    .advice =
        N_("Nothing feeds the inputs that this page shows. Choose a source, or other inputs."),
    .needs_connecting = TRUE,
};

static const QpSignalStatus silent = {
    .style = "silent",
    .icon_name = "audio-volume-muted-symbolic",
    .title = N_("Silent"),
    .advice = N_("The source is connected but sends no signal. Start it, or choose another."),
    .needs_connecting = TRUE,
    .is_silent = TRUE,
};

static const QpSignalStatus live = {
    .style = "live",
    .icon_name = "audio-volume-high-symbolic",
    .title = N_("Live"),
};

static gboolean is_live(QpAnalysisRunner *runner)
{
    return runner && !qp_analysis_runner_file(runner);
}

QpChannelRange qp_signal_status_inputs(QpInstrument *instrument, QpAnalysisRunner *runner)
{
    return is_live(runner) ? qp_analysis_runner_range(runner)
                           : (QpChannelRange){0, qp_instrument_status(instrument).n_inputs};
}

const QpSignalStatus *qp_signal_status_of(QpInstrument *instrument, QpAnalysisRunner *runner)
{
    QpEngineStatus status = qp_instrument_status(instrument);
    QpChannelRange inputs = qp_signal_status_inputs(instrument, runner);
    if (status.state == QP_SERVER_CONNECTING)
        return &connecting;
    if (status.state != QP_SERVER_RUNNING)
        return status.state == QP_SERVER_LOST ? &lost : &no_server;
    if (status.stalled)
        return &frozen;
    if (!status.connected_inputs)
        return &unconnected;
    if (!(status.connected_inputs >> inputs.first & G_MAXUINT64 >> (QP_MAX_CHANNELS - inputs.most)))
        return &page_unconnected;
    QpSilence kind = is_live(runner) ? qp_analysis_runner_spec(runner)->silence : QP_NO_SIGNAL;
    return qp_instrument_are_silent(instrument, inputs, kind) ? &silent : &live;
}
