/* The table of test signals. */
#include "signal/types.h"

#include <glib/gi18n.h>

#include "signal/maker.h"
#include "signal/multitone.h"

#define TONE (QP_TAKES_LEVEL | QP_TAKES_FREQUENCY)

const QpSignalType qp_signal_types[] = {
    {"sine", N_("Sine"), N_("A steady tone of any frequency and level"), &qp_maker_sine,
     .takes = TONE, .frequency_hz = 1000},
    {"alignment", N_("Alignment"), N_("1 kHz at the alignment level (ITU-R BS.645)"),
     &qp_maker_sine, .takes = QP_TAKES_FREQUENCY, .traits = QP_SIGNAL_REMINDED,
     .frequency_hz = 1000},
    {"measurement", N_("Measurement"), N_("A tone 12 dB below alignment, for long measurements"),
     &qp_maker_sine, .takes = QP_TAKES_FREQUENCY, .step_db = QP_MEASUREMENT_STEP_DB,
     .frequency_hz = 1000},
    {"permitted-max", N_("Permitted maximum"), N_("1 kHz, 9 dB above alignment"), &qp_maker_sine,
     .takes = QP_TAKES_FREQUENCY, .traits = QP_SIGNAL_REMINDED, .step_db = QP_PERMITTED_MAX_STEP_DB,
     .frequency_hz = 1000},
    {"three-level", N_("Three-level"),
     N_("The measurement, alignment and permitted maximum signals in turn"), &qp_maker_three_level,
     .takes = 0},
    {"ebu-ident", N_("EBU stereo ident"), N_("Alignment tone; the left leg breaks every 3 s"),
     &qp_maker_ebu_ident, .n_channels = 2},
    {"glits", N_("GLITS"), N_("Alignment tone; left breaks once, then right twice"),
     &qp_maker_glits, .n_channels = 2},
    {"blits", N_("BLITS"), N_("The 5.1 ident with a note for each channel"), &qp_maker_blits,
     .n_channels = 6},
    {"ebu-multichannel", N_("EBU multichannel ident"),
     N_("All channels, then each in turn, clockwise"), &qp_maker_ebu_multichannel, .n_channels = 6},
    {"burst", N_("Tone burst"), N_("Whole cycles from a zero crossing, once or repeated"),
     &qp_maker_burst, .takes = TONE | QP_TAKES_ON | QP_TAKES_PERIOD, .traits = QP_SIGNAL_GATED,
     .frequency_hz = 5000},
    {"polarity", N_("Polarity burst"), N_("Five cycles that begin upwards, then twenty of silence"),
     &qp_maker_polarity, .takes = TONE, .traits = QP_SIGNAL_GATED, .frequency_hz = 997},
    {"asymmetric", N_("Asymmetric"), N_("A tone with its troughs clipped to 25 %, without DC"),
     &qp_maker_asymmetric, .takes = TONE, .frequency_hz = 1000},
    {"twin-tone", N_("Twin-tone"), N_("18 and 20 kHz, equal (IEC 61606-3)"), &qp_maker_twin_tone,
     .takes = QP_TAKES_LEVEL},
    {"spread-tone", N_("Spread twin-tone"), N_("41 and 7993 Hz, four to one (IEC 61606-3)"),
     &qp_maker_spread_tone, .takes = QP_TAKES_LEVEL},
    {"multitone", N_("Multitone"), N_("The tones of IEC 61606-3 Table A.1, or any number"),
     &qp_maker_multitone, .takes = QP_TAKES_LEVEL | QP_TAKES_TONES, .level_dbfs = QP_TABLE_A1_DBFS},
    {"sweep", N_("Sweep"), N_("A tone that takes the same time for each octave"), &qp_maker_sweep,
     .takes = TONE | QP_TAKES_END | QP_TAKES_PERIOD, .traits = QP_SIGNAL_GATED, .frequency_hz = 20,
     .period_s = 10},
    {"impulse", N_("Impulse"), N_("One sample, once or repeated"), &qp_maker_impulse,
     .takes = QP_TAKES_LEVEL | QP_TAKES_PERIOD, .traits = QP_SIGNAL_GATED},
    {"white", N_("White noise"), N_("Gaussian noise with the same power in each hertz"),
     &qp_maker_white, .takes = QP_TAKES_LEVEL},
    {"pink", N_("Pink noise"), N_("Gaussian noise with the same power in each octave"),
     &qp_maker_pink, .takes = QP_TAKES_LEVEL},
    {"flutter", N_("Flutter tone"), N_("A tone with a known wobble, to check a flutter meter"),
     &qp_maker_flutter, .takes = TONE | QP_TAKES_FLUTTER, .frequency_hz = 3150},
    {"dither", N_("Dither"), N_("The word length's dither alone"), &qp_maker_dither,
     .traits = QP_SIGNAL_EMPTY},
    {"silence", N_("Silence"), N_("Digital zero"), &qp_maker_silence, .traits = QP_SIGNAL_EMPTY},
    {"programme", N_("Demo programme"), N_("A synthesised piece of music in stereo"),
     &qp_maker_programme, .takes = 0},
};

const size_t qp_n_signal_types = G_N_ELEMENTS(qp_signal_types);

const QpSignalType *qp_signal_type_find(const char *id)
{
    for (size_t i = 0; i < qp_n_signal_types; i++)
        if (g_ascii_strcasecmp(id, qp_signal_types[i].id) == 0)
            return &qp_signal_types[i];
    return NULL;
}

QpSignalSettings qp_signal_defaults(const QpSignalType *type, double alignment_dbfs)
{
    return (QpSignalSettings){
        .type = type,
        .level_dbfs = type->level_dbfs != 0 ? type->level_dbfs : alignment_dbfs + type->step_db,
        .frequency_hz = type->frequency_hz,
        .on_s = 0.01,
        .period_s = type->period_s,
        .deviation_percent = 0.1,
        .modulation_hz = 4,
        .n_record = QP_TABLE_A1_FRAMES,
    };
}
