/* The audio that a command measures: a file, JACK ports or the demo. */
#include "cli/input.h"

#include <glib/gi18n.h>
#include <math.h>

#include "audio/jack/source.h"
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

void qp_intake_declare(QpIntake *intake, QpOptions *options)
{
    qp_client_declare(&intake->client, options, TRUE, FALSE);
    qp_options_whole(options, "channels", _("N"), _("The number of JACK inputs (one a port, or 2)"),
                     (QpRange){1, QP_MAX_CHANNELS, ""}, &intake->n_channels);
    qp_options_flag(options, "demo", _("Listen to a synthesised signal on a private server"),
                    &intake->wants_demo);
    qp_options_text(options, "through", _("NAME"),
                    _("In the demo, a test signal through this simulated equipment"),
                    &intake->through);
    explain_equipment(options);
    qp_options_number(options, "duration", _("SECONDS"), _("Stop after this much audio"),
                      (QpRange){0.001, 1e9, "s"}, &intake->duration_s);
}

static gboolean check(const QpIntake *intake, const QpOptions *options, GError **error)
{
    if (!qp_client_check(&intake->client, options, error))
        return FALSE;
    if ((intake->path != NULL) + intake->client.wanted + intake->wants_demo != 1)
        return qp_usage_error(error, _("Give one source: a sound file, --jack or --demo."));
    if (intake->n_channels && !intake->client.wanted)
        return qp_usage_error(error, _("--%s needs --jack."), "channels");
    if (qp_options_given(options, "through") && !intake->wants_demo)
        return qp_usage_error(error, _("--through needs --demo."));
    return TRUE;
}

static gboolean play_through(QpIntake *intake, const QpEquipmentType *type, GError **error)
{
    double alignment_dbfs =
        intake->alignment_dbfs ? *intake->alignment_dbfs : QP_DEMO_ALIGNMENT_DBFS;
    if (!qp_demo_play_through(intake->demo, type, alignment_dbfs, error))
        return FALSE;
    intake->demo_ports = qp_demo_equipment_ports(type, QP_INPUT);
    intake->client.ports[QP_INPUT] = (const char *const *)intake->demo_ports;
    qp_say(_("This is the demo: “%s” through the simulated equipment “%s”. %s"), type->signal_id,
           type->id, _(type->planted));
    return TRUE;
}

static gboolean start_demo(QpIntake *intake, GError **error)
{
    const QpEquipmentType *type = NULL;
    if (intake->through) {
        type = qp_equipment_type_find(intake->through, error);
        if (!type)
            return FALSE;
    }
    intake->demo = qp_demo_start(error);
    if (!intake->demo)
        return FALSE;
    intake->client.server = qp_demo_server_name(intake->demo);
    if (type)
        return play_through(intake, type, error);
    intake->client.ports[QP_INPUT] = qp_demo_ports;
    qp_say(_("This is the demo: a synthesised programme, not a real signal."));
    return TRUE;
}

static QpSource *open_live(QpIntake *intake, GError **error)
{
    QpClient *client = &intake->client;
    if (intake->wants_demo && !start_demo(intake, error))
        return NULL;
    if (!qp_client_open(client, qp_client_n_channels(client, QP_INPUT, intake->n_channels), 0,
                        error))
        return NULL;
    if (!client->ports[QP_INPUT])
        qp_say(_("Nothing is connected. Connect a source to %s:in_1, or name one with --in."),
               qp_jack_name(client->jack));
    return qp_source_open_jack(client->jack);
}

gboolean qp_intake_open(QpIntake *intake, const QpOptions *options, GError **error)
{
    intake->path = qp_options_operands(options)[0];
    if (!check(intake, options, error))
        return FALSE;
    qp_interrupt_catch();
    intake->source =
        intake->path ? qp_source_open_file(intake->path, error) : open_live(intake, error);
    if (intake->source)
        intake->source->limit = (guint64)llround(intake->duration_s * intake->source->rate_hz);
    return intake->source != NULL;
}

gboolean qp_intake_check_output(const QpIntake *intake, const char *path, GError **error)
{
    if (intake->path && qp_is_same_file(intake->path, path))
        return qp_usage_error(error, _("“%s” is the file being measured. Choose another name."),
                              path);
    return TRUE;
}

gboolean qp_intake_heed_interrupt(QpIntake *intake, GError **error)
{
    if (!intake->source->is_live)
        return qp_interrupt_check(error);
    if (intake->demo && qp_demo_n_dropouts(intake->demo) > 0)
        intake->source->warnings |= QP_WARNING_DROPOUT;
    intake->source->ended |= qp_interrupted();
    return TRUE;
}

void qp_intake_show_progress(const QpIntake *intake, QpScreen *screen)
{
    const QpSource *source = intake->source;
    guint64 n_total = source->n_expected;
    if (source->limit && (!n_total || source->limit < n_total))
        n_total = source->limit;
    qp_screen_progress(screen, (double)source->n_read / source->rate_hz,
                       (double)n_total / source->rate_hz);
}

gboolean qp_intake_drain(QpIntake *intake, double live_s, QpFeeder feed, void *data, GError **error)
{
    QpSource *source = intake->source;
    g_autoptr(QpBlock) block = qp_block_new(source->n_channels);
    g_auto(QpScreen) screen = {0};
    source->needs_one_rate = TRUE;
    if (source->is_live && !source->limit)
        source->limit = (guint64)(live_s * source->rate_hz);
    while (!source->ended) {
        if (!qp_intake_heed_interrupt(intake, error) ||
            !qp_source_read(source, block, QP_BLOCK_FRAMES, error))
            return FALSE;
        feed(data, block, source->after_cut);
        qp_intake_show_progress(intake, &screen);
    }
    return TRUE;
}

void qp_intake_clear(QpIntake *intake)
{
    g_clear_pointer(&intake->source, qp_source_free);
    qp_client_clear(&intake->client);
    g_clear_pointer(&intake->demo_ports, g_strfreev);
    g_clear_pointer(&intake->demo, qp_demo_stop);
}
