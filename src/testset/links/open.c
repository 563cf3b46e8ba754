/* Opens a link of any kind, with its JACK client. */
#include "testset/links/links.h"

#include <glib/gi18n.h>

#include "audio/jack/source.h"
#include "base/c_locale_text.h"

static const unsigned default_rate_hz = 48000;

const QpLinkType qp_link_types[QP_N_LINK_KINDS] = {
    [QP_LINK_JACK] = {"jack",
                      N_("JACK ports"),
                      N_("The equipment is patched between a send and a return."),
                      {TRUE, TRUE},
                      .measures = TRUE},
    [QP_LINK_SEND] = {"send",
                      N_("JACK, send to a far end"),
                      N_("Start the far end first, with the same plan and channels."),
                      {[QP_OUTPUT] = TRUE},
                      .measures = FALSE},
    [QP_LINK_RECEIVE] =
        {"receive",
         N_("JACK, receive from a far end"),
         N_("Match the sender’s plan, channels, word and rate, and run this first."),
         {[QP_INPUT] = TRUE},
         .measures = TRUE},
    [QP_LINK_COMMAND] = {"command", N_("A command"),
                         N_("A program that turns the WAV file {in} into the sound file {out}."),
                         .measures = TRUE},
    [QP_LINK_STIMULUS] = {"stimulus", N_("Write a stimulus file"),
                          N_("Play the file through the equipment and record it. Then measure "
                             "the recording."),
                          .measures = FALSE},
    [QP_LINK_RECORDING] = {"recording", N_("Measure its recording"),
                           N_("Keep the plan, channels, word and rate that the stimulus file had."),
                           .measures = TRUE},
};

gboolean qp_link_is_live(QpLinkKind kind)
{
    return qp_link_types[kind].has_ports[QP_INPUT] || qp_link_types[kind].has_ports[QP_OUTPUT];
}

static QpLink *open_kind(const QpLinkRequest *request, QpJack *jack, GError **error)
{
    QpLinkOptions format = request->format;
    if (!format.rate_hz)
        format.rate_hz = jack ? qp_jack_status(jack).rate_hz : default_rate_hz;
    if (request->kind == QP_LINK_JACK)
        return qp_link_jack(&format, jack, error);
    if (request->kind == QP_LINK_SEND)
        return qp_link_send(&format, jack, error);
    if (request->kind == QP_LINK_COMMAND)
        return qp_link_command(&format, request->target, request->limit_s, error);
    if (request->kind == QP_LINK_STIMULUS)
        return qp_link_stimulus(&format, request->target, error);
    QpSource *source =
        jack ? qp_source_open_jack(jack) : qp_source_open_file(request->target, error);
    return source ? qp_link_recording(&format, source, error) : NULL;
}

QpLink *qp_link_open(const QpLinkRequest *request, QpJack **jack, GError **error)
{
    const QpLinkType *type = &qp_link_types[request->kind];
    QpJackOptions client = {request->client_name, request->server_name,
                            type->has_ports[QP_INPUT] ? request->format.n_channels : 0,
                            type->has_ports[QP_OUTPUT] ? request->format.n_channels : 0};
    gboolean is_live = qp_link_is_live(request->kind);
    *jack = is_live ? qp_jack_open_connected(&client, request->ports, error) : NULL;
    QpLink *link = *jack || !is_live ? open_kind(request, *jack, error) : NULL;
    if (request->capture_path && type->measures)
        return qp_link_save_capture(link, request->capture_path, error);
    return link;
}

char *qp_link_describe_target(const QpLinkRequest *request)
{
    if (request->kind == QP_LINK_COMMAND)
        return QP_C_LOCALE_PRINTF(_("The command %s"), request->target);
    if (request->kind == QP_LINK_RECORDING)
        return QP_C_LOCALE_PRINTF(_("The recording %s"), request->target);
    return NULL;
}
