/* The audio that a command measures: a file, JACK ports or the demo. */
#include "cli/input.h"

#include <glib/gi18n.h>
#include <math.h>
#include <sys/stat.h>

#include "audio/jack_source.h"
#include "cli/interrupt.h"
#include "cli/output.h"

void qp_input_declare(QpInput *input, QpOptions *options)
{
    qp_client_declare(&input->client, options, TRUE, FALSE);
    qp_options_whole(options, "channels", _("N"), _("The number of JACK inputs (one a port, or 2)"),
                     (QpRange){1, QP_MAX_CHANNELS, ""}, &input->n_channels);
    qp_options_flag(options, "demo", _("Listen to a synthesised programme on a private server"),
                    &input->wants_demo);
    qp_options_number(options, "duration", _("SECONDS"), _("Stop after this much audio"),
                      (QpRange){0.001, 1e9, "s"}, &input->duration_s);
}

static gboolean check(const QpInput *input, const QpOptions *options, GError **error)
{
    if ((input->path != NULL) + input->client.wanted + input->wants_demo != 1)
        return qp_usage_error(error, _("Give one source: a sound file, --jack or --demo."));
    if (input->n_channels && !input->client.wanted)
        return qp_usage_error(error, _("--%s needs --jack."), "channels");
    return qp_client_check(&input->client, options, error);
}

static gboolean start_demo(QpInput *input, GError **error)
{
    input->demo = qp_demo_start(error);
    if (!input->demo)
        return FALSE;
    input->client.server = qp_demo_server_name(input->demo);
    input->client.ports[QP_INPUT] = qp_demo_ports;
    qp_say(_("This is the demo: a synthesised programme, not a real signal."));
    return TRUE;
}

static QpSource *open_live(QpInput *input, GError **error)
{
    QpClient *client = &input->client;
    if (input->wants_demo && !start_demo(input, error))
        return NULL;
    if (!qp_client_open(client, qp_client_n_channels(client, QP_INPUT, input->n_channels), 0,
                        error))
        return NULL;
    if (!client->ports[QP_INPUT])
        qp_say(_("Nothing is connected. Connect a source to %s:in_1, or name one with --in."),
               qp_jack_name(client->jack));
    return qp_source_open_jack(client->jack);
}

gboolean qp_input_open(QpInput *input, const QpOptions *options, GError **error)
{
    input->path = qp_options_operands(options)[0];
    if (!check(input, options, error))
        return FALSE;
    qp_interrupt_catch();
    input->source = input->path ? qp_source_open_file(input->path, error) : open_live(input, error);
    if (input->source)
        input->source->limit = (guint64)llround(input->duration_s * input->source->rate_hz);
    return input->source != NULL;
}

gboolean qp_input_check_output(const QpInput *input, const char *path, GError **error)
{
    struct stat in, out;
    if (input->path && stat(input->path, &in) == 0 && stat(path, &out) == 0 &&
        in.st_dev == out.st_dev && in.st_ino == out.st_ino)
        return qp_usage_error(error, _("“%s” is the file being measured. Choose another name."),
                              path);
    return TRUE;
}

gboolean qp_input_heed_interrupt(QpInput *input, GError **error)
{
    if (!input->source->is_live)
        return qp_interrupt_check(error);
    input->source->ended |= qp_interrupted();
    return TRUE;
}

void qp_input_show_progress(const QpInput *input, QpScreen *screen)
{
    const QpSource *source = input->source;
    guint64 n_total = source->n_expected;
    if (source->limit && (!n_total || source->limit < n_total))
        n_total = source->limit;
    qp_screen_progress(screen, (double)source->n_read / source->rate_hz,
                       (double)n_total / source->rate_hz);
}

void qp_input_clear(QpInput *input)
{
    g_clear_pointer(&input->source, qp_source_free);
    qp_client_clear(&input->client);
    g_clear_pointer(&input->demo, qp_demo_stop);
}
