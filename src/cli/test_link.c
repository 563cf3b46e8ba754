/* The options of `test` that choose a link, and the link that they ask for. */
#include "cli/test_link.h"

#include <glib/gi18n.h>
#include <signal.h>

#include "base/c_locale_text.h"
#include "cli/output.h"
#include "cli/signal_options.h"

enum {
    DEFAULT_BITS = 24,
    DEFAULT_LIMIT_S = 60
};

void qp_test_link_declare(QpTestLink *self, QpOptions *options)
{
    self->limit_s = DEFAULT_LIMIT_S;
    qp_client_declare(&self->client, options, TRUE, TRUE);
    qp_options_flag(options, "demo", _("Test a simulated converter on a private server"),
                    &self->wants_demo);
    qp_options_text(options, "command", _("LINE"), _("Test a program that turns {in} into {out}"),
                    &self->command);
    qp_options_number(options, "time-limit", _("SECONDS"), _("For each run of that program (60)"),
                      (QpRange){0.1, 86400, "s"}, &self->limit_s);
    qp_options_text(options, "stimulus", _("FILE"), _("Write the stimulus, to be played elsewhere"),
                    &self->stimulus);
    qp_options_text(options, "response", _("FILE"), _("Measure a recording of that stimulus"),
                    &self->response);
    qp_options_single(options);
    qp_options_whole(options, "rate", _("HZ"), _("The stimulus’s rate (48000, or the server’s)"),
                     (QpRange){QP_MIN_RATE_HZ, QP_MAX_RATE_HZ, "Hz"}, &self->format.rate_hz);
    qp_options_text(options, "bits", _("N"), _("Its word length: 16, 20, 24, 32 or float (24)"),
                    &self->bits);
    qp_options_whole(options, "channels", _("N"), _("Its channels (2, or one a port)"),
                     (QpRange){1, QP_MAX_CHANNELS, ""}, &self->format.n_channels);
    qp_options_text(options, "keep", _("FILE"), _("Keep what came back, for --response to measure"),
                    &self->keep);
    qp_options_explain(options, _("The link:"),
                       _("  It reaches the equipment, and is one of --jack with --out and --in,\n"
                         "  --command, --stimulus and later --response, or --demo.\n"));
}

static gboolean check(const QpTestLink *self, const QpOptions *options, GError **error)
{
    if (self->client.wanted + self->wants_demo + !!self->command + !!self->stimulus +
            !!self->response !=
        1)
        return qp_usage_error(
            error, _("Give one link: --jack, --command, --stimulus, --response or --demo."));
    if (qp_options_given(options, "time-limit") && !self->command)
        return qp_usage_error(error, _("--time-limit needs --command."));
    if (self->wants_demo && self->format.n_channels)
        return qp_usage_error(error, _("The demo’s converter is stereo. Leave out --channels."));
    return qp_client_check(&self->client, options, error);
}

static gboolean start_demo(QpTestLink *self, GError **error)
{
    const QpEquipmentType *type = qp_equipment_type_find("converter", error);
    self->demo = qp_demo_start(error);
    if (!self->demo || !qp_demo_set_equipment(self->demo, type, QP_DEMO_ALIGNMENT_DBFS, error))
        return FALSE;
    self->client.server = qp_demo_server_name(self->demo);
    for (QpDirection direction = QP_INPUT; direction <= QP_OUTPUT; direction++) {
        self->demo_ports[direction] = qp_demo_equipment_ports(type, direction);
        self->client.ports[direction] = (const char *const *)self->demo_ports[direction];
    }
    qp_say(_("This is the demo: the equipment is simulated. %s"), _(type->planted));
    return TRUE;
}

char *qp_test_link_ports(const QpTestLink *self, QpDirection direction)
{
    return g_strjoinv(", ", (GStrv)self->client.ports[direction]);
}

static gboolean count_ports(QpTestLink *self, GError **error)
{
    unsigned n_in = qp_client_n_channels(&self->client, QP_INPUT, 0);
    unsigned n_out = qp_client_n_channels(&self->client, QP_OUTPUT, 0);
    unsigned n_ports = self->receives ? n_in : n_out, asked = self->format.n_channels;
    if (!self->sends && !self->receives)
        return qp_usage_error(error, _("Name the equipment’s ports with --out and --in."));
    if ((self->sends && n_out != n_ports) || (asked && asked != n_ports))
        return qp_usage_error(error, _("Name one port for each channel, with --out as with --in."));
    self->format.n_channels = n_ports;
    return TRUE;
}

static gboolean choose_live(QpTestLink *self, QpLinkRequest *request, GError **error)
{
    if (self->wants_demo && !start_demo(self, error))
        return FALSE;
    self->sends = self->client.ports[QP_OUTPUT] != NULL;
    self->receives = self->client.ports[QP_INPUT] != NULL;
    if (!count_ports(self, error))
        return FALSE;
    *request = (QpLinkRequest){!self->sends     ? QP_LINK_RECEIVE
                               : self->receives ? QP_LINK_JACK
                                                : QP_LINK_SEND,
                               .client_name = self->client.name,
                               self->client.server,
                               {self->client.ports[QP_INPUT], self->client.ports[QP_OUTPUT]}};
    g_autofree char *out = self->sends ? qp_test_link_ports(self, QP_OUTPUT) : NULL;
    g_autofree char *in = self->receives ? qp_test_link_ports(self, QP_INPUT) : NULL;
    self->name = self->demo
                     ? g_strdup(N_("The demo’s simulated converter"))
                     : QP_C_LOCALE_PRINTF(_("JACK, into %s and out of %s"),
                                          out ? out : _("the far end"), in ? in : _("the far end"));
    signal(SIGPIPE, SIG_IGN); /* as qp_client_open() does */
    return TRUE;
}

static void choose_files(QpTestLink *self, QpLinkRequest *request)
{
    self->format.n_channels =
        qp_client_n_channels(&self->client, QP_INPUT, self->format.n_channels);
    self->sends = !self->response;
    self->receives = !self->stimulus;
    if (self->command)
        *request = (QpLinkRequest){QP_LINK_COMMAND, .target = self->command, self->limit_s};
    else if (self->stimulus)
        *request = (QpLinkRequest){QP_LINK_STIMULUS, .target = self->stimulus};
    else
        *request = (QpLinkRequest){QP_LINK_RECORDING, .target = self->response};
    self->name = qp_link_describe_target(request);
}

gboolean qp_test_link_open(QpTestLink *self, const QpOptions *options, GCancellable *cancellable,
                           GError **error)
{
    self->format.cancellable = cancellable;
    self->format.bits = DEFAULT_BITS;
    if (!check(self, options, error) ||
        (self->bits && !qp_parse_bits(self->bits, &self->format.bits, error)))
        return FALSE;
    QpLinkRequest request;
    if (!self->client.wanted && !self->wants_demo)
        choose_files(self, &request);
    else if (!choose_live(self, &request, error))
        return FALSE;
    request.format = self->format;
    request.capture_path = self->keep;
    self->link = qp_link_open(&request, &self->client.jack, error);
    if (!self->link)
        return FALSE;
    /* A link that sends live has the server's rate. A receiver's --rate is the sender's. */
    if (self->format.rate_hz && self->format.rate_hz != self->link->rate_hz)
        return qp_usage_error(error, _("The server runs at %u Hz. Leave out --rate."),
                              self->link->rate_hz);
    if (self->sends)
        qp_find_calibrations(&self->client, options, QP_OUTPUT, self->link->n_channels,
                             self->outputs);
    if (self->receives)
        qp_find_calibrations(&self->client, options, QP_INPUT, self->link->n_channels,
                             self->inputs);
    return TRUE;
}

void qp_test_link_clear(QpTestLink *self)
{
    qp_link_free(self->link);
    qp_client_clear(&self->client);
    g_clear_pointer(&self->demo, qp_demo_stop);
    g_strfreev(self->demo_ports[QP_INPUT]);
    g_strfreev(self->demo_ports[QP_OUTPUT]);
    g_free(self->name);
}
