/* The options of a JACK client, and the client that they ask for. */
#include "cli/client.h"

#include <glib/gi18n.h>
#include <signal.h>
#include <stdio.h>

#include "cli/output.h"

void qp_client_declare(QpClient *client, QpOptions *options, gboolean inputs, gboolean outputs)
{
    qp_options_flag(options, "jack", _("Work live, as a JACK client"), &client->wanted);
    if (inputs)
        qp_options_list(options, "in", _("PORT"), _("Listen to this port; once for each channel"),
                        &client->ports[QP_INPUT]);
    if (outputs)
        qp_options_list(options, "out", _("PORT"), _("Send to this port; once for each channel"),
                        &client->ports[QP_OUTPUT]);
    qp_options_text(options, "name", _("CLIENT"), _("The client's name (quasipeak)"),
                    &client->name);
    qp_options_text(options, "server", _("NAME"), _("The JACK server, if not the default one"),
                    &client->server);
}

static unsigned n_ports(const QpClient *client, QpDirection direction)
{
    return client->ports[direction] ? g_strv_length((GStrv)client->ports[direction]) : 0;
}

gboolean qp_client_check(const QpClient *client, const QpOptions *options, GError **error)
{
    static const char *const live_only[] = {"in", "out", "name", "server"};
    for (size_t i = 0; !client->wanted && i < G_N_ELEMENTS(live_only); i++)
        if (qp_options_given(options, live_only[i]))
            return qp_usage_error(error, _("--%s needs --jack."), live_only[i]);
    if (MAX(n_ports(client, QP_INPUT), n_ports(client, QP_OUTPUT)) > QP_MAX_CHANNELS)
        return qp_usage_error(error, _("Name no more than %d ports."), QP_MAX_CHANNELS);
    return qp_jack_check_name(client->name, error);
}

unsigned qp_client_n_channels(const QpClient *client, QpDirection direction, unsigned asked)
{
    if (asked)
        return asked;
    return client->ports[direction] ? n_ports(client, direction) : 2;
}

gboolean qp_client_open(QpClient *client, unsigned n_inputs, unsigned n_outputs, GError **error)
{
    if (n_ports(client, QP_INPUT) > n_inputs || n_ports(client, QP_OUTPUT) > n_outputs)
        return qp_usage_error(error,
                              _("There are more ports than channels. Leave out --channels."));
    signal(SIGPIPE, SIG_IGN); /* a client that dies unclosed holds up the server */
    QpJackOptions options = {client->name, client->server, n_inputs, n_outputs};
    client->jack = qp_jack_open_connected(&options, client->ports, error);
    return client->jack != NULL;
}

void qp_client_clear(QpClient *client)
{
    fflush(stdout); /* closing may have to wait for a hung server */
    g_clear_pointer(&client->jack, qp_jack_close);
}

void qp_find_calibrations(const QpClient *client, const QpOptions *options, QpDirection direction,
                          unsigned n_channels, QpCalibration *calibrations)
{
    QpCalibration assumed = qp_options_assumption(options);
    g_autoptr(QpCalibrations) store =
        client->wanted ? qp_calibrations_open() : qp_calibrations_new_unsaved();
    if (qp_calibrations_notice(store))
        qp_say("%s", qp_calibrations_notice(store));
    for (unsigned c = 0; c < n_channels; c++) {
        g_auto(GStrv) peers = client->jack ? qp_ports_peers(client->jack, direction, c) : NULL;
        calibrations[c] = qp_calibrations_of_peers(store, direction, (const char **)peers, assumed);
        if (qp_options_given(options, "alignment"))
            calibrations[c] =
                qp_calibration_realign(calibrations[c], qp_calibration_alignment_dbfs(assumed));
    }
}
