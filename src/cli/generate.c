/* quasipeak-cli generate: test signals on JACK. */
#include <glib/gi18n.h>

#include "cli/client.h"
#include "cli/commands.h"
#include "cli/interrupt.h"
#include "cli/output.h"
#include "dsp/error.h"
#include "engine/player.h"

typedef struct {
    double level_dbfs;
    double frequency_hz;
    double alignment_dbfs;
    double duration_s;
    unsigned n_channels;
} Settings;

static void declare(QpOptions *options, Settings *settings)
{
    qp_options_number(options, "level", _("DBFS"), _("The level (the alignment level)"),
                      (QpRange){-300, 60, "dBFS"}, &settings->level_dbfs);
    qp_options_number(options, "frequency", _("HZ"), _("The frequency (1000)"),
                      (QpRange){0.001, 1e6, "Hz"}, &settings->frequency_hz);
    qp_options_number(options, "duration", _("SECONDS"), _("Stop after this long"),
                      (QpRange){0.001, 1e9, "s"}, &settings->duration_s);
    qp_options_whole(options, "channels", _("N"), _("The number of channels (one a port, or 2)"),
                     (QpRange){1, QP_MAX_CHANNELS, ""}, &settings->n_channels);
    qp_options_alignment(options, &settings->alignment_dbfs);

    g_autoptr(QpTable) table = qp_table_new(FALSE, 0);
    for (size_t i = 0; i < qp_n_signal_types; i++)
        qp_table_add_term(table, qp_signal_types[i].id, _(qp_signal_types[i].description));
    g_autofree char *text = qp_table_to_text(table);
    qp_options_explain(options, _("Signals:"), text);
}

static gboolean choose(const QpOptions *options, const Settings *settings, QpSignalSettings *signal,
                       GError **error)
{
    const char *id = qp_options_operands(options)[0];
    const QpSignalType *type = id ? qp_signal_type_find(id) : NULL;
    if (!type)
        return qp_usage_error(error, _("Name a signal. “%s --help” lists them."), g_get_prgname());
    *signal = qp_signal_defaults(type, settings->alignment_dbfs);
    if (qp_options_given(options, "level"))
        signal->level_dbfs = settings->level_dbfs;
    if (qp_options_given(options, "frequency"))
        signal->frequency_hz = settings->frequency_hz;
    return TRUE;
}

static gboolean play(QpJack *jack, const QpSignalSettings *signal, double duration_s,
                     GError **error)
{
    g_autoptr(QpPlayer) player = qp_player_new(jack);
    if (!qp_player_start(player, signal, duration_s, error))
        return FALSE;
    while (qp_player_status(player).sounding && !qp_interrupted())
        g_usleep(G_USEC_PER_SEC / 50);
    QpPlayerStatus status = qp_player_status(player);
    qp_say_warnings(status.n_underruns ? QP_WARNING_DROPOUT : 0);
    if (status.failure)
        g_set_error_literal(error, QP_ERROR, QP_ERROR_NO_SERVER, status.failure);
    return !status.failure;
}

static QpExit run(QpOptions *options, GError **error)
{
    Settings settings = {0};
    QpSignalSettings signal;
    g_auto(QpClient) client = {0};
    declare(options, &settings);
    qp_client_declare(&client, options, FALSE, TRUE);
    if (!qp_options_parse(options, 1, error) || !choose(options, &settings, &signal, error) ||
        !qp_client_check(&client, options, error))
        return QP_EXIT_USAGE;
    if (!client.wanted) {
        qp_usage_error(error, _("Say where the signal goes: --jack."));
        return QP_EXIT_USAGE;
    }
    qp_interrupt_catch();
    unsigned n_channels = qp_client_n_channels(&client, QP_OUTPUT, settings.n_channels);
    return qp_client_open(&client, 0, n_channels, error) &&
                   play(client.jack, &signal, settings.duration_s, error)
               ? QP_EXIT_DONE
               : QP_EXIT_UNMEASURED;
}

const QpCommand qp_command_generate = {
    "generate",
    N_("SIGNAL --jack"),
    N_("Make a test signal"),
    "generate alignment --jack --duration 5",
    run,
};
