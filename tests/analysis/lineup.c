/* The line-up detector, on signals that have crossed a circuit with a known fault. */
#include "../signal/take.h"
#include "analysis/lineup/detector.h"
#include "analysis/verdict.h"
#include "base/warning.h"
#include "dsp/decibels.h"
#include "support/suite.h"

enum {
    RATE_HZ = 8000
};

#define FAULT(name) (1U << QP_FAULT_##name)

/* Output c is the sum of each input s times mix[c][s]. */
typedef struct {
    unsigned n_channels;
    double mix[8][8];
} Circuit;

static Circuit straight(unsigned n_channels)
{
    Circuit circuit = {n_channels, {{0}}};
    for (unsigned c = 0; c < n_channels; c++)
        circuit.mix[c][c] = 1;
    return circuit;
}

/* Adds hiss 30 dB below the alignment level. */
static void send(QpLineupDetector *detector, const QpTake *take, const Circuit *circuit,
                 double from_s, size_t n_block)
{
    g_autoptr(QpBlock) block = qp_block_new(circuit->n_channels);
    g_autoptr(GRand) random = g_rand_new_with_seed(645);
    for (size_t i = (size_t)(from_s * RATE_HZ); i < take->n_frames; i++) {
        for (unsigned c = 0; c < circuit->n_channels; c++) {
            double sample = g_rand_double_range(random, -0.005, 0.005);
            for (unsigned s = 0; s < circuit->n_channels; s++)
                sample += circuit->mix[c][s] * take->channel[s][i];
            block->channel[c][block->n_frames] = sample;
        }
        if (++block->n_frames == n_block || i + 1 == take->n_frames) {
            qp_lineup_detector_feed(detector, block);
            block->n_frames = 0;
        }
    }
}

static QpLineup detect(const QpTake *take, const Circuit *circuit, double from_s)
{
    g_autoptr(QpLineupDetector) detector = qp_lineup_detector_new(RATE_HZ, circuit->n_channels);
    send(detector, take, circuit, from_s, 1023);
    QpLineup lineup;
    qp_lineup_detector_conclude(detector, &lineup);
    return lineup;
}

static QpTake *make(const char *id, unsigned n_channels, double seconds)
{
    QpSignalSettings settings = qp_default_settings(id);
    return qp_take(&settings, RATE_HZ, n_channels, seconds);
}

static unsigned faults_of(const QpLineup *lineup)
{
    QpVerdict verdict = qp_lineup_judge(lineup, -18, 0.5);
    unsigned faults = 0;
    for (unsigned fault = 0; fault < QP_N_FAULTS; fault++)
        faults |= (verdict.channels[fault] != 0) << fault;
    ck_assert_int_eq(verdict.passed, !faults && lineup->signal != QP_LINEUP_NONE);
    return faults;
}

static const struct {
    const char *id;
    unsigned n_channels;
    double cycle_s;
    QpLineupSignal signal;
} signals[] = {
    {"alignment", 1, 1, QP_LINEUP_TONE},
    {"three-level", 2, 13, QP_LINEUP_THREE_LEVEL},
    {"ebu-ident", 2, 3, QP_LINEUP_EBU_IDENT},
    {"glits", 2, 4, QP_LINEUP_GLITS},
    {"blits", 6, 13.4, QP_LINEUP_BLITS},
    {"ebu-multichannel", 6, 9, QP_LINEUP_EBU_MULTICHANNEL},
    {"ebu-multichannel", 8, 11, QP_LINEUP_EBU_MULTICHANNEL},
};

START_TEST(one_cycle_is_enough_from_any_point)
{
    Circuit circuit = straight(signals[_i].n_channels);
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);
    for (int run = 0; run < 5; run++) {
        double from_s = g_rand_double_range(random, 0, signals[_i].cycle_s);
        g_autoptr(QpTake) take =
            make(signals[_i].id, circuit.n_channels, from_s + signals[_i].cycle_s);
        QpLineup lineup = detect(take, &circuit, from_s);
        ck_assert_int_eq(lineup.signal, signals[_i].signal);
        ck_assert_uint_eq(faults_of(&lineup), 0);
        for (unsigned c = 0; c < circuit.n_channels; c++)
            qp_assert_near(lineup.channels[c].level_dbfs, -18, 0.03);
    }
}
END_TEST

/* Each capture is of 87 % of a cycle. */
static const struct {
    const char *id;
    unsigned n_channels;
    double cycle_s, from_s;
    QpLineupSignal signal;
} parts[] = {
    {"blits", 6, 13.4, 0.8, QP_LINEUP_NONE},        /* without L's own note */
    {"blits", 6, 13.4, 3.3, QP_LINEUP_NONE},        /* C's and LFE's */
    {"blits", 6, 13.4, 4.8, QP_LINEUP_NONE},        /* those of the surrounds */
    {"blits", 6, 13.4, 8, QP_LINEUP_BLITS},         /* with them all */
    {"ebu-multichannel", 8, 11, 6, QP_LINEUP_TONE}, /* C and R are alike in it */
};

START_TEST(part_of_a_cycle_is_judged_only_if_it_names_every_leg)
{
    Circuit circuit = straight(parts[_i].n_channels);
    g_autoptr(QpTake) take =
        make(parts[_i].id, circuit.n_channels, parts[_i].from_s + 0.87 * parts[_i].cycle_s);
    QpLineup lineup = detect(take, &circuit, parts[_i].from_s);
    ck_assert_int_eq(lineup.signal, parts[_i].signal);
    ck_assert_uint_eq(faults_of(&lineup), 0);
    for (unsigned c = 0; lineup.signal != QP_LINEUP_NONE && c < circuit.n_channels; c++)
        qp_assert_near(lineup.channels[c].level_dbfs, -18, 0.03);
}
END_TEST

/* A tone of another frequency than 1 kHz takes the signal's place. */
static const struct {
    const char *id;
    double seconds, gain_db, hz;
    QpLineupSignal signal;
    unsigned warnings;
} overloads[] = {
    {"alignment", 2, 18, 1000, QP_LINEUP_TONE, 0},
    {"alignment", 2, 18, 50, QP_LINEUP_TONE, 0},
    {"alignment", 2, 18.2, 997, QP_LINEUP_TONE, QP_WARNING_CLIPPED},
    {"alignment", 2, 19, 100, QP_LINEUP_TONE, QP_WARNING_CLIPPED},
    {"alignment", 2, 40, 100, QP_LINEUP_NONE, QP_WARNING_CLIPPED},
    {"alignment", 2, 30, 1700, QP_LINEUP_NONE, QP_WARNING_CLIPPED}, /* with no flat top */
    {"glits", 4, 19, 1000, QP_LINEUP_GLITS, QP_WARNING_CLIPPED},
    {"three-level", 12, 10, 1000, QP_LINEUP_THREE_LEVEL, QP_WARNING_CLIPPED},
};

START_TEST(clipping_is_flagged_and_full_scale_is_not)
{
    QpSignalSettings settings = qp_default_settings(overloads[_i].id);
    g_autoptr(QpTake) take = qp_take(&settings, RATE_HZ, 2, overloads[_i].seconds);
    double gain = qp_gain(overloads[_i].gain_db), hz = overloads[_i].hz;
    for (size_t i = 0; i < take->n_frames; i++)
        for (unsigned c = 0; c < 2; c++) {
            double sent = hz == 1000 ? take->channel[c][i]
                                     : qp_gain(-18) * sin(2 * M_PI * hz * (double)i / RATE_HZ);
            take->channel[c][i] = CLAMP(gain * sent, -1, 1);
        }
    g_autoptr(QpLineupDetector) detector = qp_lineup_detector_new(RATE_HZ, 2);
    qp_lineup_detector_feed(detector,
                            &(QpBlock){2, take->n_frames, {take->channel[0], take->channel[1]}});
    QpLineup lineup;
    qp_lineup_detector_conclude(detector, &lineup);
    ck_assert_int_eq(lineup.signal, overloads[_i].signal);
    ck_assert_uint_eq(lineup.warnings, overloads[_i].warnings);
    if (lineup.signal == QP_LINEUP_TONE)
        ck_assert_uint_eq(qp_lineup_detector_now(detector)->warnings, overloads[_i].warnings);
}
END_TEST

START_TEST(crosstalk_is_no_reference_for_phase)
{
    g_autoptr(QpTake) take = make("alignment", 3, 2);
    QpLineup lineup = detect(take, &(Circuit){3, {{-0.15}, {0, 7}, {0, 0, 1}}}, 0);
    ck_assert_int_eq(lineup.channels[0].leg, QP_LEG_NONE);
    qp_assert_near(lineup.channels[1].phase_degrees, 0, 0.2);
    qp_assert_near(lineup.channels[2].phase_degrees, 0, 0.2);
}
END_TEST

static const struct {
    Circuit circuit;
    unsigned faults;
} stereo[] = {
    {{2, {{0, 1}, {1, 0}}}, FAULT(SWAPPED)},
    {{2, {{1, 0}, {0, -1}}}, FAULT(INVERTED)},
    {{2, {{0.5, 0.5}, {0.5, 0.5}}}, FAULT(MONO)},
    {{2, {{1, 1}, {1, 1}}}, FAULT(MONO) | FAULT(LEVEL)},
    {{2, {{1, 0}, {0.01, 0}}}, FAULT(MISSING)},
    {{2, {{1, 0}, {1, 0}}}, FAULT(MISSING)},
    {{2, {{0, 0}, {1, 0}}}, FAULT(MISSING) | FAULT(SWAPPED)},
    {{2, {{1.04, 0}, {0, 0.96}}}, FAULT(IMBALANCE)},
    {{2, {{0, -0.5}, {0.5, 0}}}, FAULT(LEVEL) | FAULT(SWAPPED) | FAULT(INVERTED)},
    {{2, {{1, 0.03}, {0.03, 1}}}, 0},
};

START_TEST(stereo_faults_are_named)
{
    for (int is_glits = 0; is_glits <= 1; is_glits++) {
        g_autoptr(QpTake) take = make(is_glits ? "glits" : "ebu-ident", 2, 14);
        QpLineup lineup = detect(take, &stereo[_i].circuit, 1.3);
        ck_assert_int_eq(lineup.signal, is_glits ? QP_LINEUP_GLITS : QP_LINEUP_EBU_IDENT);
        ck_assert_uint_eq(faults_of(&lineup), stereo[_i].faults);
    }
}
END_TEST

/* What each channel carries: the surrounds crossed, C and LFE crossed, film order, and a rotation.
 */
static const int orders[][6] = {
    {0, 1, 2, 3, 5, 4}, {0, 1, 3, 2, 4, 5}, {0, 2, 1, 4, 5, 3}, {2, 5, 1, 3, 0, 4}};

START_TEST(exchanged_surround_channels_are_traced)
{
    Circuit circuit = {6, {{0}}};
    for (unsigned c = 0; c < 6; c++)
        circuit.mix[c][orders[_i][c]] = 1;
    for (int is_blits = 0; is_blits <= 1; is_blits++) {
        g_autoptr(QpTake) take = make(is_blits ? "blits" : "ebu-multichannel", 6, 22);
        QpLineup lineup = detect(take, &circuit, 5.3);
        ck_assert_int_eq(lineup.signal, is_blits ? QP_LINEUP_BLITS : QP_LINEUP_EBU_MULTICHANNEL);
        ck_assert_uint_eq(faults_of(&lineup), FAULT(SWAPPED));
        for (unsigned c = 0; c < 6; c++)
            ck_assert_int_eq(lineup.channels[c].leg, orders[_i][c]);
    }
}
END_TEST

START_TEST(the_odd_one_out_is_the_inverted_one)
{
    Circuit circuit = straight(6);
    circuit.mix[0][0] = -1;
    circuit.mix[4][4] = 0;
    g_autoptr(QpTake) take = make("blits", 6, 16);
    QpLineup lineup = detect(take, &circuit, 0);
    QpVerdict verdict = qp_lineup_judge(&lineup, -18, 0.5);
    ck_assert_uint_eq(verdict.channels[QP_FAULT_INVERTED], 1);
    ck_assert_uint_eq(verdict.channels[QP_FAULT_MISSING], 1 << 4);
    qp_assert_near(lineup.channels[3].frequency_hz, 82.5, 0.02);
}
END_TEST

static const size_t blocks[] = {1, 7, 1023};

START_TEST(a_tone_gives_its_level_frequency_and_phase)
{
    g_autoptr(QpTake) take = make("silence", 2, 4);
    for (size_t i = 0; i < take->n_frames; i++) {
        double radians = 2 * M_PI * 997.3 * (double)i / RATE_HZ;
        take->channel[0][i] =
            qp_gain(-18.2) * sin(radians) + 0.02 * sin(radians * 50 / 997.3) + 0.1;
        take->channel[1][i] = qp_gain(-16.9) * sin(radians - M_PI / 6);
    }
    Circuit circuit = straight(2);
    g_autoptr(QpLineupDetector) detector = qp_lineup_detector_new(RATE_HZ, 2);
    send(detector, take, &circuit, 0, blocks[_i]);
    const QpLineup *now = qp_lineup_detector_now(detector);
    QpVerdict verdict = qp_lineup_judge(now, -18, 0.5);
    qp_assert_near(verdict.error_db[0], -0.2, 0.01);
    qp_assert_near(verdict.balance_db, 1.3, 0.015);
    qp_assert_near(now->channels[0].frequency_hz, 997.3, 0.005);
    qp_assert_near(now->channels[1].phase_degrees, -30, 0.1);
    qp_assert_near(qp_lineup_detector_tone_dbfs(detector, 1), -16.9, 0.03);
    ck_assert(now->is_provisional && !qp_lineup_detector_is_sure(detector));
}
END_TEST

typedef struct {
    double seconds, level_dbfs, hz;
} Stretch;

static QpLineup detect_stretches(const Stretch *stretches, size_t n_stretches, unsigned n_rounds)
{
    g_autoptr(QpTake) take = g_new0(QpTake, 1);
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(double));
    for (size_t n = 0; n < n_rounds * n_stretches; n++) {
        Stretch stretch = stretches[n % n_stretches];
        for (int i = 0; i < stretch.seconds * RATE_HZ; i++) {
            double sample = qp_gain(stretch.level_dbfs) * sin(2 * M_PI * stretch.hz * i / RATE_HZ);
            g_array_append_val(samples, sample);
        }
    }
    take->n_frames = samples->len;
    take->channel[0] = (double *)(void *)g_array_free(samples, FALSE);
    Circuit circuit = straight(1);
    return detect(take, &circuit, 0);
}

static const struct {
    Stretch steps[4];
    unsigned faults;
} three_levels[] = {
    {{{0.6, -30, 1000}, {0.6, -18, 1000}, {0.6, -9, 1000}}, 0},
    {{{20, -30, 1020}, {40, -18, 1020}, {1, -9, 1020}, {4, -200, 1020}}, 0},
    {{{2, -9, 1000}, {2, -18, 1000}, {2, -30, 1000}}, 0},
    {{{2, -32, 1000}, {8, -20, 1000}, {2, -11, 1000}}, FAULT(LEVEL)},
    {{{2, -30, 1000}, {8, -18, 1000}, {2, -16, 1000}}, FAULT(COMPRESSED)},
    {{{2, -24, 1000}, {8, -18, 1000}, {2, -13.5, 1000}}, FAULT(COMPRESSED)},
};

START_TEST(three_levels_are_judged_with_any_timing)
{
    QpLineup lineup = detect_stretches(three_levels[_i].steps, 4, 2);
    ck_assert_int_eq(lineup.signal, QP_LINEUP_THREE_LEVEL);
    ck_assert_uint_eq(faults_of(&lineup), three_levels[_i].faults);
}
END_TEST

static const struct {
    Stretch steps[4];
    unsigned n_rounds;
    double high_step_db; /* NAN if it is not to be taken for the three-level signal */
} limited[] = {
    {{{2, -30, 1000}, {3, -18, 1000}, {2, -17.5, 1000}, {1, -200, 1000}}, 2, 0.5},
    {{{2, -30, 1000}, {3, -18, 1000}, {2, -18, 1000}, {1, -200, 1000}}, 2, 0},
    {{{2, -17.7, 1000}, {2, -18, 1000}, {2, -30, 1000}}, 2, 0.3},
    {{{2, -30, 1000}, {2, -18, 1000}, {0.5, -200, 1000}, {2, -17.6, 1000}}, 2, 0.4},
    {{{2, -30, 1000}, {5, -18, 1000}}, 1, NAN},
    {{{2, -26, 1000}, {3, -18, 1000}}, 2, NAN},
    {{{2, -30, 1000}, {3, -18, 1000}, {0.2, -9, 1000}}, 2, NAN},
};

START_TEST(a_maximum_that_is_limited_to_alignment_is_compressed)
{
    QpLineup lineup = detect_stretches(limited[_i].steps, 4, limited[_i].n_rounds);
    if (isnan(limited[_i].high_step_db)) {
        ck_assert_int_ne(lineup.signal, QP_LINEUP_THREE_LEVEL);
        return;
    }
    ck_assert_uint_eq(faults_of(&lineup), FAULT(COMPRESSED));
    qp_assert_near(lineup.channels[0].level_dbfs, -18, 0.03);
    qp_assert_near(lineup.channels[0].high_step_db, limited[_i].high_step_db, 0.03);
}
END_TEST

START_TEST(a_tone_that_changes_is_unsettled_and_a_melody_is_nothing)
{
    QpLineup changed = detect_stretches((Stretch[]){{4, -20, 1000}, {8, -18, 1000}}, 2, 1);
    ck_assert_uint_eq(changed.warnings, QP_WARNING_UNSETTLED);
    qp_assert_near(changed.channels[0].level_dbfs, -18, 0.02);
    Stretch melody[] = {{2, -18, 440}, {1, -18, 660}, {2, -18, 1000}, {0.5, -18, 880}};
    ck_assert_int_eq(detect_stretches(melody, 4, 3).signal, QP_LINEUP_NONE);
    ck_assert_int_eq(detect_stretches(&(Stretch){8, -50, 50}, 1, 1).signal, QP_LINEUP_NONE);
}
END_TEST

START_TEST(a_brief_tone_is_found_after_a_brief_silence)
{
    QpLineup lineup = detect_stretches((Stretch[]){{1, -200, 400}, {2, -18, 400}}, 2, 1);
    ck_assert_int_eq(lineup.signal, QP_LINEUP_TONE);
}
END_TEST

START_TEST(one_dropout_does_not_make_an_ident)
{
    Circuit circuit = straight(2);
    g_autoptr(QpTake) take = make("alignment", 2, 15);
    memset(take->channel[1] + 6 * RATE_HZ, 0, RATE_HZ / 4 * sizeof(double));
    QpLineup lineup = detect(take, &circuit, 0);
    ck_assert_int_eq(lineup.signal, QP_LINEUP_TONE);
    ck_assert_uint_eq(lineup.warnings, QP_WARNING_UNSETTLED);
}
END_TEST

/* A stride is from one of GLITS's gaps to the next. */
static const struct {
    double cycle_s, gap_s, stride_s;
} timings[] = {{4, 0.25, 0},     {3, 0.5, 0},   {2, 0.2, 0},
               {4, 0.375, 0.75}, {4, 0.2, 0.4}, {5.5, 0.3, 0.6}};

START_TEST(a_stereo_ident_with_other_times_still_shows_its_faults)
{
    g_autoptr(QpTake) take = make("alignment", 2, 17);
    double stride_s = timings[_i].stride_s;
    for (size_t i = 0; i < take->n_frames; i++)
        for (int n = 0; n < (stride_s > 0 ? 3 : 1); n++) {
            double since_s = fmod((double)i / RATE_HZ, timings[_i].cycle_s) - n * stride_s;
            take->channel[n > 0][i] *= since_s < 0 || since_s >= timings[_i].gap_s;
        }
    for (size_t row = 0; row < 3; row++) {
        QpLineup lineup = detect(take, &stereo[row].circuit, 1.1);
        ck_assert_int_eq(lineup.signal, stride_s > 0 ? QP_LINEUP_GLITS : QP_LINEUP_EBU_IDENT);
        ck_assert_uint_eq(faults_of(&lineup), stereo[row].faults);
    }
}
END_TEST

START_TEST(one_cycle_of_a_surround_ident_is_found_within_a_programme)
{
    Circuit circuit = straight(6);
    g_autoptr(QpTake) ident = make(_i ? "blits" : "ebu-multichannel", 6, _i ? 13.4 : 9);
    g_autoptr(QpTake) take = make("pink", 6, 19);
    for (unsigned c = 0; c < 6; c++)
        memcpy(take->channel[c] + 31 * RATE_HZ / 10, ident->channel[orders[0][c]],
               ident->n_frames * sizeof(double));
    QpLineup lineup = detect(take, &circuit, 0);
    ck_assert_int_eq(lineup.signal, _i ? QP_LINEUP_BLITS : QP_LINEUP_EBU_MULTICHANNEL);
    ck_assert_uint_eq(faults_of(&lineup), FAULT(SWAPPED));
}
END_TEST

START_TEST(an_organ_is_not_tone_but_tone_between_announcements_is)
{
    Circuit circuit = straight(1);
    g_autoptr(QpTake) organ = make("silence", 1, 28);
    for (size_t i = 0; i < organ->n_frames; i++) {
        double time_s = (double)i / RATE_HZ;
        double radians = 2 * M_PI * 440 * exp2(floor(time_s / 7) / 6) * time_s;
        organ->channel[0][i] = 0.12 * (sin(radians) + 0.1 * sin(3 * radians));
    }
    ck_assert_int_eq(detect(organ, &circuit, 0).signal, QP_LINEUP_NONE);
    Stretch loop[] = {{2, -18, 220}, {2, -18, 330}, {3, -18, 1000}};
    ck_assert_int_eq(detect_stretches(loop, 3, 2).signal, QP_LINEUP_TONE);
}
END_TEST

static const char *const others[] = {"programme", "pink", "white", "sweep", "multitone", "silence"};

START_TEST(other_sounds_are_not_line_up)
{
    Circuit circuit = straight(2);
    g_autoptr(QpTake) take = make(others[_i], 2, 30);
    ck_assert_int_eq(detect(take, &circuit, 0).signal, QP_LINEUP_NONE);
}
END_TEST

/* Its last part, of 2 kHz, begins after 10 s of the cycle's 13.4. */
START_TEST(blits_may_end_at_the_alignment_level)
{
    g_autoptr(QpTake) take = make("blits", 6, 28);
    for (unsigned c = 0; c < 6; c++)
        for (size_t i = 0; i < take->n_frames; i++)
            take->channel[c][i] *= fmod((double)i / RATE_HZ, 13.4) > 10.05 ? qp_gain(6) : 1;
    Circuit circuit = straight(6);
    QpLineup lineup = detect(take, &circuit, 2.5);
    ck_assert_int_eq(lineup.signal, QP_LINEUP_BLITS);
    ck_assert_uint_eq(faults_of(&lineup), 0);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, one_cycle_is_enough_from_any_point, signals);
    qp_add_table_test(tests, part_of_a_cycle_is_judged_only_if_it_names_every_leg, parts);
    qp_add_table_test(tests, clipping_is_flagged_and_full_scale_is_not, overloads);
    tcase_add_test(tests, crosstalk_is_no_reference_for_phase);
    qp_add_table_test(tests, stereo_faults_are_named, stereo);
    qp_add_table_test(tests, exchanged_surround_channels_are_traced, orders);
    tcase_add_test(tests, the_odd_one_out_is_the_inverted_one);
    qp_add_table_test(tests, a_tone_gives_its_level_frequency_and_phase, blocks);
    qp_add_table_test(tests, three_levels_are_judged_with_any_timing, three_levels);
    qp_add_table_test(tests, a_maximum_that_is_limited_to_alignment_is_compressed, limited);
    tcase_add_test(tests, a_tone_that_changes_is_unsettled_and_a_melody_is_nothing);
    tcase_add_test(tests, a_brief_tone_is_found_after_a_brief_silence);
    tcase_add_test(tests, one_dropout_does_not_make_an_ident);
    qp_add_table_test(tests, a_stereo_ident_with_other_times_still_shows_its_faults, timings);
    tcase_add_loop_test(tests, one_cycle_of_a_surround_ident_is_found_within_a_programme, 0, 2);
    tcase_add_test(tests, an_organ_is_not_tone_but_tone_between_announcements_is);
    qp_add_table_test(tests, other_sounds_are_not_line_up, others);
    tcase_add_test(tests, blits_may_end_at_the_alignment_level);
}
