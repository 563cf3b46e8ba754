/* What a noise meter must do: CCIR 468, as ITU-T J.16 prints it. */
#include "verify/methods.h"

#include <complex.h>

#include "dsp/decibels.h"

static const QpStandard weighted = {"CCIR 468", {"noise"}, 1};
static const QpStandard flat = {N_("CCIR 468, unweighted"), {"noise-flat"}, 1};
static const QpStandard both = {"CCIR 468", {"noise", "noise-flat"}, 1};

/* The needle rises alike on every tone, so two tones can be compared before it has come to rest. */
static double response_db(const QpTrial *trial, double hz)
{
    const double rise_s = hz < 400 ? trial->settle_s : 0.15;
    double levels_dbfs[2];
    for (int i = 0; i < 2; i++) {
        g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 1);
        qp_rig_run(rig, 0.005);
        qp_rig_start(
            rig, 0,
            (QpTone){.hz = i ? 1000 : hz, .level_dbfs = QP_REFERENCE_DBFS, .fade_s = rise_s / 5});
        levels_dbfs[i] = qp_rig_run(rig, rise_s).recent_dbfs;
    }
    return levels_dbfs[0] - levels_dbfs[1];
}

static double measure_response(const QpTrial *trial)
{
    return response_db(trial, trial->given.hz);
}

/* Figure 1a from its components, between 600 ohms at each end, worked back from the load. */
static double network_gain(double hz)
{
    double complex s = 2 * M_PI * hz * I, volts = 1, amperes = 1 / 600.0 + s * 31.49e-9;
    volts += amperes * s * 26.49e-3;
    amperes += volts * s * 9.21e-9;
    volts += amperes / (s * 33.06e-9);
    amperes += volts * s * 26.82e-9;
    volts += amperes * s * 12.88e-3;
    amperes += volts * s * 13.85e-9;
    return 1 / cabs(volts + 600 * amperes);
}

static double measure_against_network(const QpTrial *trial)
{
    static const double spot_hz[] = {31.5,  100,   400,   2000,  4000,  6300,  9000,
                                     12500, 15000, 17000, 18000, 19000, 19500, 20000};
    double worst_db = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(spot_hz); i++)
        worst_db = qp_worse(worst_db, response_db(trial, spot_hz[i]) -
                                          qp_db(network_gain(spot_hz[i]) / network_gain(1000)));
    return worst_db;
}

static double measure_flatness(const QpTrial *trial)
{
    static const double spot_hz[] = {31.5, 63, 400, 5000, 12500, 16000};
    double worst_db = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(spot_hz); i++)
        worst_db = qp_worse(worst_db, response_db(trial, spot_hz[i]));
    return worst_db;
}

/* Clause 2.4: rectangular pulses of 1 ms, a hundred a second. */
static double pulses_dbfs(const QpTrial *trial, double height)
{
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 1);
    for (int i = 0; i < 100 * trial->settle_s; i++) {
        qp_rig_stop(rig);
        qp_rig_run(rig, 0.009);
        qp_rig_start(rig, 0, (QpTone){.level_dbfs = -INFINITY, .offset = height});
        qp_rig_run(rig, 0.001);
    }
    return rig->snapshot.readings[0].max_dbfs;
}

static double measure_polarity(const QpTrial *trial)
{
    double height = qp_gain(QP_REFERENCE_DBFS);
    return pulses_dbfs(trial, height) - pulses_dbfs(trial, -height);
}

/* clang-format off */
#define WEIGHTING(frequency, low, high, source) \
    {&weighted, N_("Table I"), N_("Weighting at %s"), measure_response, \
     {.hz = (frequency), .label = #frequency " Hz"}, "dB", low, high, .terms = source}
#define TABLE_I(frequency, level, tolerance) \
    WEIGHTING(frequency, (level) - (tolerance), (level) + (tolerance), QP_AS_STATED)
#define TABLE_II(ms) \
    {&weighted, N_("Table II"), N_("%s ms burst"), qp_measure_burst, \
     {.burst = "468-" #ms "ms", .label = #ms}, "dB", .terms = QP_HALF_TOLERANCE}
#define TABLE_III(n) \
    {&weighted, N_("Table III"), N_("%s bursts a second"), qp_measure_burst_train, \
     {.burst = "468-" #n "hz", .label = #n}, "dB", .terms = QP_HALF_TOLERANCE}

static const QpProcedure rows[] = {
    TABLE_I(31.5, -29.9, 2),
    TABLE_I(63, -23.9, 1.4),
    TABLE_I(100, -19.8, 1),
    TABLE_I(200, -13.8, 0.85),
    TABLE_I(400, -7.8, 0.7),
    TABLE_I(800, -1.9, 0.55),
    /* The other rows are relative to this one, so it is read against the tone's true level. */
    {&weighted, N_("Table I"), N_("Weighting at %s"), qp_measure_steady,
     {.hz = 1000, .label = "1000 Hz"}, "dB", -0.5, 0.5, .terms = QP_AS_STATED},
    TABLE_I(2000, 5.6, 0.5),
    TABLE_I(3150, 9, 0.5),
    TABLE_I(4000, 10.5, 0.5),
    TABLE_I(5000, 11.7, 0.5),
    /* The table allows no error here, and gives the figure to a tenth. */
    WEIGHTING(6300, 12.15, 12.25, QP_OWN_LIMITS),
    TABLE_I(7100, 12, 0.2),
    TABLE_I(8000, 11.4, 0.4),
    TABLE_I(9000, 10.1, 0.6),
    TABLE_I(10000, 8.1, 0.8),
    TABLE_I(12500, 0, 1.2),
    TABLE_I(14000, -5.3, 1.4),
    TABLE_I(16000, -11.7, 1.6),
    TABLE_I(20000, -22.2, 2),
    WEIGHTING(31500, -INFINITY, -42.7 + 2.8, QP_AS_STATED),
    {&weighted, "1", N_("Against the network, 31.5 Hz to 20 kHz"), measure_against_network,
     {.hz = 20000}, "dB", -0.1, 0.1, .terms = QP_OWN_LIMITS},
    TABLE_II(1),
    TABLE_II(2),
    TABLE_II(5),
    TABLE_II(10),
    TABLE_II(20),
    TABLE_II(50),
    TABLE_II(100),
    TABLE_II(200),
    TABLE_III(2),
    TABLE_III(10),
    TABLE_III(100),
    {&weighted, "2.3", N_("Linearity on 0.6 ms bursts"), qp_measure_burst_linearity,
     {.hz = 5000, .seconds = 0.0006}, "dB", -1, 1, .terms = QP_AS_STATED},
    {&weighted, "2.3", N_("Tone at 20 dB over full scale"), qp_measure_steady,
     {.db = 20 - QP_REFERENCE_DBFS}, "dB", -0.05, 0.05, .terms = QP_OWN_LIMITS},
    {&flat, "2.4", N_("Reversed pulses"), measure_polarity, {.db = 0},
     "dB", -0.5, 0.5, .terms = QP_AS_STATED},
    {&both, "2.5", N_("Overswing"), qp_measure_overswing, {.db = 0},
     "dB", -INFINITY, 0.3, .terms = QP_AS_STATED},
    {&both, "2.6", N_("Calibration at 1 kHz"), qp_measure_steady, {.hz = 1000},
     "dB", -0.05, 0.05, .terms = QP_OWN_LIMITS},
    {&flat, N_("Annex II"), N_("Response, 31.5 Hz to 16 kHz"), measure_flatness, {.hz = 16000},
     "dB", -0.5, 0.5, .terms = QP_UNCONFIRMED},
    /* Corners of 3 dB at 22.4 Hz and 22.4 kHz, then 12 and 18 dB an octave at least. */
    {&flat, N_("Annex II"), N_("Response at 11.2 Hz"), measure_response, {.hz = 11.2},
     "dB", -INFINITY, -12, .terms = QP_UNCONFIRMED},
    {&flat, N_("Annex II"), N_("Response at 22.4 Hz"), measure_response, {.hz = 22.4},
     "dB", -4, -2, .terms = QP_OWN_LIMITS},
    {&flat, N_("Annex II"), N_("Response at 31.5 kHz"), measure_response, {.hz = 31500},
     "dB", -INFINITY, -9, .terms = QP_UNCONFIRMED},
};
/* clang-format on */

const QpProcedures qp_noise_procedures = {N_("Noise meters"), rows, G_N_ELEMENTS(rows)};
