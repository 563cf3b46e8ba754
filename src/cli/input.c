/* The audio that a command measures: a file, JACK ports or the demo. */
#include "cli/input.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/lineup/detector.h"
#include "audio/jack/source.h"
#include "base/warning.h"
#include "cli/interrupt.h"
#include "cli/output.h"

static void explain_equipment(QpOptions *options)
{
    g_autoptr(QpTable) table = qp_table_new(FALSE, 0);
    for (size_t i = 0; i < qp_n_equipment_types; i++)
        qp_table_add_term(table, qp_equipment_types[i].id, _(qp_equipment_types[i].planted));
    g_autofree char *text = qp_table_to_text(table);
    qp_options_explain(options, _("The demo’s equipment:"), text);
}

void qp_input_declare(QpInput *input, QpOptions *options)
{
    qp_client_declare(&input->client, options, TRUE, FALSE);
    qp_options_whole(options, "channels", _("N"), _("The number of JACK inputs (one a port, or 2)"),
                     (QpRange){1, QP_MAX_CHANNELS, ""}, &input->n_channels);
    qp_options_flag(options, "demo", _("Listen to a synthesised signal on a private server"),
                    &input->wants_demo);
    qp_options_text(options, "through", _("NAME"),
                    _("In the demo, a test signal through this simulated equipment"),
                    &input->through);
    explain_equipment(options);
    qp_options_number(options, "duration", _("SECONDS"), _("Stop after this much audio"),
                      (QpRange){0.001, 1e9, "s"}, &input->duration_s);
}

static gboolean check(const QpInput *input, const QpOptions *options, GError **error)
{
    if (!qp_client_check(&input->client, options, error))
        return FALSE;
    if ((input->path != NULL) + input->client.wanted + input->wants_demo != 1)
        return qp_usage_error(error, _("Give one source: a sound file, --jack or --demo."));
    if (input->n_channels && !input->client.wanted)
        return qp_usage_error(error, _("--%s needs --jack."), "channels");
    if (qp_options_given(options, "through") && !input->wants_demo)
        return qp_usage_error(error, _("--through needs --demo."));
    return TRUE;
}

static gboolean play_through(QpInput *input, const QpEquipmentType *type, GError **error)
{
    double alignment_dbfs = input->alignment_dbfs ? *input->alignment_dbfs : QP_DEMO_ALIGNMENT_DBFS;
    if (!qp_demo_play_through(input->demo, type, alignment_dbfs, error))
        return FALSE;
    input->demo_ports = qp_demo_equipment_ports(type, QP_INPUT);
    input->client.ports[QP_INPUT] = (const char *const *)input->demo_ports;
    qp_say(_("This is the demo: “%s” through the simulated equipment “%s”. %s"), type->signal_id,
           type->id, _(type->planted));
    return TRUE;
}

static gboolean start_demo(QpInput *input, GError **error)
{
    const QpEquipmentType *type = NULL;
    if (input->through) {
        type = qp_equipment_type_find(input->through, error);
        if (!type)
            return FALSE;
    }
    input->demo = qp_demo_start(error);
    if (!input->demo)
        return FALSE;
    input->client.server = qp_demo_server_name(input->demo);
    if (type)
        return play_through(input, type, error);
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
    QpSource *source =
        input->path ? qp_source_open_file(input->path, error) : open_live(input, error);
    input->source = source;
    if (!source)
        return FALSE;
    source->limit = (guint64)llround(input->duration_s * source->rate_hz);
    source->is_layout_assumed &= !input->layout;
    return !input->layout ||
           qp_roles_lay_out(source->roles, source->n_channels, input->layout, error);
}

gboolean qp_input_open_output(const QpInput *input, const char *path, QpAtomicFile **file,
                              GError **error)
{
    if (path && input->path && qp_is_same_file(input->path, path))
        return qp_usage_error(error, _("“%s” is the file being measured. Choose another name."),
                              path);
    *file = path ? qp_atomic_file_open(path, error) : NULL;
    return *file || !path;
}

void qp_options_layout(QpOptions *options, const char **layout)
{
    qp_options_text(options, "layout", _("LIST"),
                    _("What each channel is: 5.1, 7.1.4 or L,C,R,Ls,Rs,LFE,unused"), layout);
}

gboolean qp_input_heed_interrupt(QpInput *input, GError **error)
{
    if (!input->source->is_live)
        return qp_interrupt_check(error);
    if (input->demo && qp_demo_n_dropouts(input->demo) > 0)
        input->source->warnings |= QP_WARNING_DROPOUT;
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

gboolean qp_input_drain(QpInput *input, double live_s, QpFeeder feed, void *data, GError **error)
{
    QpSource *source = input->source;
    g_autoptr(QpBlock) block = qp_block_new(source->n_channels);
    g_auto(QpScreen) screen = {0};
    source->needs_one_rate = TRUE;
    if (source->is_live && !source->limit)
        source->limit = (guint64)(live_s * source->rate_hz);
    while (!source->ended) {
        if (!qp_input_heed_interrupt(input, error) ||
            !qp_source_read(source, block, QP_BLOCK_FRAMES, error))
            return FALSE;
        feed(data, block, source->after_discontinuity);
        qp_input_show_progress(input, &screen);
    }
    return TRUE;
}

void qp_input_clear(QpInput *input)
{
    g_clear_pointer(&input->source, qp_source_free);
    qp_client_clear(&input->client);
    g_clear_pointer(&input->demo_ports, g_strfreev);
    g_clear_pointer(&input->demo, qp_demo_stop);
}

/* Long enough to join BLITS or the three-level signal at its worst point. */
static const double lineup_timeout_s = 40;

typedef struct {
    QpLineupDetector *detector;
    QpSource *until_sure; /* or NULL */
} Detection;

static void feed_detector(void *data, const QpBlock *block, gboolean after_discontinuity)
{
    const Detection *detection = data;
    if (after_discontinuity)
        qp_lineup_detector_mark_discontinuity(detection->detector);
    qp_lineup_detector_feed(detection->detector, block);
    if (detection->until_sure && qp_lineup_detector_is_sure(detection->detector))
        detection->until_sure->ended = TRUE;
}

gboolean qp_input_detect_lineup(QpInput *input, QpLineup *lineup, GError **error)
{
    QpSource *source = input->source;
    g_autoptr(QpLineupDetector) detector =
        qp_lineup_detector_new(source->rate_hz, source->n_channels);
    if (!source->is_layout_assumed)
        qp_lineup_detector_set_layout(detector, source->roles);
    Detection detection = {detector, source->is_live && !source->limit ? source : NULL};
    if (!qp_input_drain(input, lineup_timeout_s, feed_detector, &detection, error))
        return FALSE;
    qp_lineup_detector_conclude(detector, lineup);
    return TRUE;
}
