/* What a programme meter must do: IEC 60268-10 Types I and II, the EBU's slow mode, and the VU. */
#include "meter/alignment.h"
#include "verify/methods.h"

/* Clauses are those of the first edition, which leaves Type II to BS.645 and EBU Tech 3205. */
static const QpStandard type_1 = {N_("IEC 60268-10 Type I"), {"din", "nordic"}, 0.1};
static const QpStandard type_2 = {N_("IEC 60268-10 Type II"), {"bbc", "ebu"}, 0.15};
static const QpStandard type_2a = {N_("IEC 60268-10 Type IIa"), {"bbc"}, 0.15};
static const QpStandard type_2b = {N_("IEC 60268-10 Type IIb"), {"ebu"}, 0.15};
static const QpStandard slow = {N_("EBU Tech 3205, slow"), {"ebu-slow"}, 7};

#define ONE_DB_DOWN 0.8913
#define HALF_UNCONFIRMED (QP_HALF_TOLERANCE | QP_UNCONFIRMED)

/* clang-format off */
#define BURST(type, clause, name, preset, source) \
    {type, clause, name, qp_measure_burst, {.burst = (preset)}, "dB", .terms = (source)}

static const QpProcedure rows[] = {
    {&type_1, "23", N_("Reference indication"), qp_measure_steady, {.hz = 1000},
     "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},
    {&type_1, "25", N_("Tone at -50 dB"), qp_measure_steady, {.db = -50},
     "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},
    {&type_1, "26", N_("Response, 31.5 Hz to 16 kHz"), qp_measure_response, {.hz = 16000},
     "dB", -1, 1, QP_AS_STATED, {-0.3, 0.3}},
    {&type_1, "26", N_("Largest rise outside the band"), qp_measure_roll_off, {.hz = 18100},
     "dB", -INFINITY, 0.1, .terms = QP_OWN_LIMITS},
    {&type_1, "26", N_("Response at 5 Hz"), qp_measure_steady, {.hz = 5},
     "dB", -INFINITY, -2, .terms = QP_OWN_LIMITS},
    {&type_1, "26", N_("Response at 40 kHz"), qp_measure_steady, {.hz = 40000},
     "dB", -INFINITY, -15, .terms = QP_AS_STATED},
    {&type_1, "", N_("DC offset of 5 %"), qp_measure_offset, {.ratio = 0.05},
     "dB", -0.05, 0.05, .terms = QP_OWN_LIMITS},
    BURST(&type_1, "28", N_("10 ms burst"), "type1-10ms", QP_HALF_TOLERANCE),
    BURST(&type_1, "28", N_("5 ms burst"), "type1-5ms", QP_HALF_TOLERANCE),
    BURST(&type_1, "28", N_("3 ms burst"), "type1-3ms", QP_HALF_TOLERANCE),
    BURST(&type_1, "28", N_("0.4 ms burst"), "type1-0.4ms", QP_HALF_TOLERANCE),
    {&type_1, "28", N_("0.4 ms burst of 10 kHz"), qp_measure_burst,
     {.burst = "type1-0.4ms", .hz = 10000},
     "dB", .terms = QP_HALF_TOLERANCE},
    {&type_1, "28", N_("Least rise as a burst doubles"), qp_measure_burst_growth,
     {.hz = 5000, .seconds = 0.015}, "dB", 0.1, 6.5, .terms = QP_OWN_LIMITS},
    {&type_1, "29", N_("Integration time"), qp_measure_integration_time,
     {.hz = 5000, .seconds = 0.02},
     "ms", 4, 6, .terms = QP_OWN_LIMITS},
    {&type_1, "29", N_("Repeated bursts"), qp_measure_repeated_bursts, {.hz = 5000},
     "dB", -INFINITY, 1, QP_AS_STATED, {-0.5, 0.5}},
    {&type_1, "29", N_("Linearity on 5 ms bursts"), qp_measure_burst_linearity,
     {.hz = 5000, .seconds = 0.005}, "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},
    {&type_1, "31", N_("Delay time"), qp_measure_rise_time, {.ratio = ONE_DB_DOWN},
     "ms", -INFINITY, 300, .terms = QP_AS_STATED},
    {&type_1, "32", N_("Overswing"), qp_measure_overswing, {.db = 0},
     "dB", -INFINITY, 1, QP_AS_STATED, {0, 0.25}},
    {&type_1, "33", N_("Return by 20 dB"), qp_measure_return_time, {.db = 20},
     "s", 1.4, 2, .terms = QP_HALF_TOLERANCE},
    {&type_1, "33", N_("Evenness of the return"), qp_measure_return_evenness, {.db = 20},
     "", 0.95, 1.05, .terms = QP_OWN_LIMITS},
    /* Clause 15.2 clips a crest to 25 % in English, and by 25 % in French. */
    {&type_1, "34", N_("Reversibility, clipped to 25 %"), qp_measure_asymmetry, {.db = 0},
     "dB", -1, 1, QP_AS_STATED, {-0.05, 0.05}},
    {&type_1, "34", N_("Reversibility, clipped by 25 %"), qp_measure_reversibility, {.ratio = 0.25},
     "dB", -1, 1, QP_AS_STATED, {-0.05, 0.05}},
    {&type_1, "38", N_("Tone at +20 dB"), qp_measure_steady, {.db = 20},
     "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},
    {&type_1, "38", N_("After 5 s at +20 dB"), qp_measure_overload, {.db = 20, .seconds = 5},
     "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},

    {&type_2, "", N_("Reference indication"), qp_measure_steady, {.hz = 1000},
     "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},
    {&type_2, "", N_("Response, 31.5 Hz to 16 kHz"), qp_measure_response, {.hz = 16000},
     "dB", -0.3, 0.3, .terms = QP_UNCONFIRMED},
    {&type_2, "", N_("DC offset of 5 %"), qp_measure_offset, {.ratio = 0.05},
     "dB", -0.05, 0.05, .terms = QP_OWN_LIMITS},
    BURST(&type_2, "", N_("100 ms burst"), "type2-100ms", HALF_UNCONFIRMED),
    BURST(&type_2, "", N_("10 ms burst"), "type2-10ms", HALF_UNCONFIRMED),
    BURST(&type_2, "", N_("5 ms burst"), "type2-5ms", HALF_UNCONFIRMED),
    BURST(&type_2, "", N_("1.5 ms burst"), "type2-1.5ms", HALF_UNCONFIRMED),
    BURST(&type_2, "", N_("0.5 ms burst of 10 kHz"), "type2-0.5ms", HALF_UNCONFIRMED),
    {&type_2, "", N_("Integration time"), qp_measure_integration_time,
     {.hz = 5000, .seconds = 0.02},
     "ms", 8, 12, .terms = QP_OWN_LIMITS},
    {&type_2, "", N_("Repeated bursts"), qp_measure_repeated_bursts, {.hz = 5000},
     "dB", -0.5, 0.5, .terms = QP_OWN_LIMITS},
    {&type_2, "", N_("Linearity on 10 ms bursts"), qp_measure_burst_linearity,
     {.hz = 5000, .seconds = 0.01}, "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},
    {&type_2, "", N_("Delay time"), qp_measure_rise_time, {.ratio = ONE_DB_DOWN},
     "ms", -INFINITY, 150, .terms = QP_UNCONFIRMED},
    {&type_2, "", N_("Overswing"), qp_measure_overswing, {.db = 0},
     "dB", -INFINITY, 0.5, QP_UNCONFIRMED, {0, 0.25}},
    {&type_2, "", N_("Reversibility, clipped to 25 %"), qp_measure_asymmetry, {.db = 0},
     "dB", -0.5, 0.5, QP_UNCONFIRMED, {-0.05, 0.05}},
    {&type_2, "", N_("Reversibility, clipped by 25 %"), qp_measure_reversibility, {.ratio = 0.25},
     "dB", -0.5, 0.5, QP_UNCONFIRMED, {-0.05, 0.05}},
    {&type_2a, "", N_("Return by 26 dB"), qp_measure_return_time, {.db = 26},
     "s", 2.9, 3.1, .terms = QP_OWN_LIMITS},
    {&type_2b, "", N_("Return by 24 dB"), qp_measure_return_time, {.db = 24},
     "s", 2.5, 3.1, .terms = HALF_UNCONFIRMED},
    {&type_2b, "", N_("After 5 s at +20 dB"), qp_measure_overload, {.db = 20, .seconds = 5},
     "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},

    {&slow, "", N_("Reference indication"), qp_measure_steady, {.hz = 1000},
     "dB", -0.05, 0.05, .terms = QP_OWN_LIMITS},
    {&slow, "", N_("Averaging time, to 63 %"), qp_measure_rise_time, {.ratio = 0.632},
     "ms", 500, 1500, .terms = QP_OWN_LIMITS},
    {&slow, "", N_("Return by 24 dB"), qp_measure_return_time, {.db = 24},
     "s", 3.3, 4.3, .terms = HALF_UNCONFIRMED},
};
/* clang-format on */

const QpProcedures qp_ppm_procedures = {N_("Peak programme meters"), rows, G_N_ELEMENTS(rows)};

/* IEC 60268-17, as ITU-R BS.645 annex 2 sums it up. */
static const QpStandard vu = {"IEC 60268-17", {"vu"}, 0.7};
static const QpStandard both_vus = {"IEC 60268-17", {"vu", "vu-french"}, 0.7};

/* clang-format off */
static const QpProcedure vu_rows[] = {
    {&both_vus, "", N_("Reference indication"), qp_measure_steady, {.hz = 1000},
     "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},
    {&both_vus, "", N_("Rise to 99 %"), qp_measure_rise_time, {.ratio = 0.99},
     "ms", 290, 310, .terms = QP_OWN_LIMITS},
    {&both_vus, "", N_("Overswing"), qp_measure_overswing_percent, {.db = 0},
     "%", 1, 1.5, .terms = QP_UNCONFIRMED},
    {&vu, "", N_("Fall to 1 %"), qp_measure_return_time, {.db = 40},
     "s", 0.29, 0.31, .terms = QP_OWN_LIMITS},
    {&vu, "", N_("Integration time"), qp_measure_integration_time, {.hz = 5000, .seconds = 0.3},
     "ms", 150, 180, .terms = QP_OWN_LIMITS},
    {&vu, "", N_("Response, 31.5 Hz to 16 kHz"), qp_measure_response, {.hz = 16000},
     "dB", -0.3, 0.3, .terms = QP_OWN_LIMITS},
    {&vu, "", N_("DC offset of 5 %"), qp_measure_offset, {.ratio = 0.05},
     "dB", -0.05, 0.05, .terms = QP_OWN_LIMITS},
    {&vu, "", N_("Reversibility, clipped to 25 %"), qp_measure_asymmetry, {.db = 0},
     "dB", -0.05, 0.05, .terms = QP_OWN_LIMITS},
    {&vu, "", N_("Reversibility, clipped by 25 %"), qp_measure_reversibility, {.ratio = 0.25},
     "dB", -0.05, 0.05, .terms = QP_OWN_LIMITS},
    /* A sine clipped at half its height has a mean magnitude of (2 - √3 + π/3)/π, which a sine
     * 2.38 dB above that height has too. An r.m.s. detector would read 1.94 dB. */
    {&vu, "", N_("Full-wave average of a clipped sine"), qp_measure_clipped, {.ratio = 0.5},
     "dB", 2.33, 2.43, .terms = QP_OWN_LIMITS},
};
/* clang-format on */

const QpProcedures qp_vu_procedures = {N_("Volume indicators"), vu_rows, G_N_ELEMENTS(vu_rows)};

/* What each scale must indicate on the test signals of ITU-R BS.645, at any alignment. */
static double indication(const QpTrial *trial, double alignment_dbfs)
{
    QpTone tone = {.signal = trial->given.signal, .hz = 1000, .level_dbfs = alignment_dbfs};
    return qp_scale_reading(qp_meter_type_find(trial->meter)->scale, qp_steady_dbfs(trial, tone),
                            alignment_dbfs);
}

/** The reading of `signal`, at the alignment preset that strays furthest. */
static double measure_indication(const QpTrial *trial)
{
    double at_lowest = indication(trial, QP_LOWEST_ALIGNMENT_DBFS);
    double stray = 0;
    for (size_t i = 0; i < qp_n_alignment_presets; i++)
        stray = qp_worse(stray, indication(trial, qp_alignment_presets[i].level_dbfs) - at_lowest);
    return at_lowest + stray;
}

static const QpStandard din = {"ITU-R BS.645", {"din"}, 0.1};
static const QpStandard test = {"ITU-R BS.645", {"ebu", "nordic"}, 0.15};
static const QpStandard bbc = {"ITU-R BS.645", {"bbc"}, 0.15};
static const QpStandard vu_scale = {"ITU-R BS.645", {"vu"}, 0.7};
static const QpStandard french = {"ITU-R BS.645", {"vu-french"}, 0.7};

/* clang-format off */
#define INDICATES(meters, scale, clause, name, id, unit, reading, within) \
    {meters, clause, name, measure_indication, {.signal = (id), .label = (scale)}, \
     unit, (reading) - (within), (reading) + (within), .terms = QP_OWN_LIMITS}

#define SIGNALS(meters, scale, unit, measurement, alignment, maximum, within) \
    INDICATES(meters, scale, "1", N_("%s: alignment signal"), "alignment", \
              unit, alignment, within), \
    INDICATES(meters, scale, "2", N_("%s: measurement signal"), "measurement", \
              unit, measurement, within), \
    INDICATES(meters, scale, "3", N_("%s: permitted maximum"), "permitted-max", \
              unit, maximum, within)

static const QpProcedure line_up_rows[] = {
    SIGNALS(&din, N_("DIN"), "dB", -21, -9, 0, 0.02),
    SIGNALS(&test, N_("EBU and Nordic"), "dB", -12, 0, 9, 0.02),
    SIGNALS(&bbc, N_("BBC"), "", 1, 4, 6.25, 0.005),
    SIGNALS(&vu_scale, N_("VU"), "vu", -12, 0, 9, 0.02),
    SIGNALS(&french, N_("French VU"), "vu", -10, 2, 11, 0.02),
};
/* clang-format on */

const QpProcedures qp_line_up_procedures = {N_("Line-up indications"), line_up_rows,
                                            G_N_ELEMENTS(line_up_rows)};
