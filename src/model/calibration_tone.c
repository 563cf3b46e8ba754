/* The tone by which a channel is calibrated: sent from an output, or received at an input. */
#include "model/calibration_tone.h"

#include <glib/gi18n.h>

#include "analysis/lineup/verdict.h"
#include "base/number_format.h"
#include "model/analyses/lineup.h"
#include "model/analysis_runner.h"

static const double tone_hz = 1000;

struct QpCalibrationTone {
    QpInstrument *instrument;
    QpGenerator *generator;
    unsigned channel;
    QpAnalysisRunner *runner; /* NULL for an output */
    gboolean has_generator;
    QpSetup earlier;
    double sent_dbfs;
};

QpCalibrationTone *qp_calibration_tone_new(QpInstrument *instrument, QpDirection direction,
                                           unsigned channel)
{
    QpCalibrationTone *tone = g_new(QpCalibrationTone, 1);
    *tone = (QpCalibrationTone){g_object_ref(instrument), qp_instrument_generator(instrument),
                                channel, .sent_dbfs = NAN};
    if (direction == QP_INPUT) {
        tone->runner = qp_analysis_runner_new(
            instrument, (QpAnalysisSpec){&qp_lineup_analysis, 1, QP_NO_SIGNAL}, NULL);
        qp_analysis_runner_set_range(tone->runner, (QpChannelRange){channel, 1});
        qp_analysis_runner_set_shown(tone->runner, TRUE);
    }
    return tone;
}

void qp_calibration_tone_free(QpCalibrationTone *tone)
{
    if (tone->has_generator) {
        qp_generator_stop(tone->generator);
        qp_generator_set_up(tone->generator, &tone->earlier);
    }
    g_clear_object(&tone->runner);
    g_object_unref(tone->instrument);
    g_free(tone);
}

/* The level does not rest on the calibration, which may be the very thing that is wrong. */
static gboolean set_up(QpCalibrationTone *tone)
{
    if (!qp_generator_set(tone->generator, "signal", "sine"))
        return FALSE;
    QpSetup setup = *qp_generator_setup(tone->generator);
    setup.n_channels = MAX(setup.n_channels, tone->channel + 1);
    setup.level = (QpLevel){qp_instrument_alignment_dbfs(tone->instrument), QP_UNIT_DBFS};
    setup.signal.frequency_hz = tone_hz;
    setup.signal.muted = ((1U << setup.n_channels) - 1) & ~(1U << tone->channel);
    return qp_generator_set_up(tone->generator, &setup);
}

void qp_calibration_tone_send(QpCalibrationTone *tone, gboolean on)
{
    if (on && !tone->has_generator)
        tone->earlier = *qp_generator_setup(tone->generator);
    tone->has_generator |= on;
    if (tone->has_generator)
        qp_generator_stop(tone->generator);
    if (on && set_up(tone))
        qp_generator_start(tone->generator);
}

/* A script may change the generator while the dialog is open. */
gboolean qp_calibration_tone_is_sent(QpCalibrationTone *tone)
{
    const QpSignalSettings *signal = &qp_generator_setup(tone->generator)->signal;
    return tone->has_generator && qp_generator_status(tone->generator).on &&
           signal->type == qp_signal_type_find("sine") && signal->frequency_hz == tone_hz &&
           !(signal->muted >> tone->channel & 1);
}

static double read_output(QpCalibrationTone *tone, char **words)
{
    const char *trouble = qp_generator_status(tone->generator).trouble;
    QpSignalSettings sent = qp_setup_sent(qp_generator_setup(tone->generator));
    gboolean is_sent = qp_calibration_tone_is_sent(tone);
    if (is_sent)
        tone->sent_dbfs = sent.level_dbfs + sent.trim_db[tone->channel];
    g_autofree char *level = qp_format_number(tone->sent_dbfs, 2, "dBFS");
    if (is_sent)
        *words = g_strdup_printf(_("SENDING 1 kHz at %s"), level);
    else if (tone->has_generator && trouble)
        *words = g_strdup(trouble);
    else if (isnan(tone->sent_dbfs))
        *words = g_strdup(_("No tone has been sent."));
    else
        *words = g_strdup_printf(_("Off. The tone was at %s."), level);
    return tone->sent_dbfs;
}

static double read_input(QpCalibrationTone *tone, char **words)
{
    const QpLineupState *state = qp_analysis_runner_result(tone->runner);
    g_autoptr(GError) error = NULL;
    if (!state || qp_analysis_runner_range(tone->runner).first != tone->channel) {
        *words = g_strdup(_("No audio is arriving."));
        return NAN;
    }
    if (!qp_known_tone_check(&state->lineup, 0, &error)) {
        *words = g_strdup(error->message);
        return NAN;
    }
    const QpLineupChannel *received = &state->lineup.channels[0];
    g_autofree char *frequency = qp_format_number(received->frequency_hz, 0, "Hz");
    g_autofree char *level = qp_format_number(received->level_dbfs, 2, "dBFS");
    *words = g_strdup_printf(_("Receiving %s at %s"), frequency, level);
    return received->level_dbfs;
}

double qp_calibration_tone_read(QpCalibrationTone *tone, char **words)
{
    return tone->runner ? read_input(tone, words) : read_output(tone, words);
}
