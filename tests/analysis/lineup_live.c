/* What the Line-up page is told while someone moves a fader. */
#include "analysis/lineup/live.h"

#include "../signal/take.h"
#include "analysis/verdict.h"
#include "support/suite.h"

enum {
    RATE_HZ = 8000,
    N_BLOCK = 400
};

typedef struct {
    QpLiveLineup *live;
    QpSignal *signal;
    unsigned n_channels;
    double gain;
    double ceiling;                   /* an ideal limiter's, on the amplitude */
    guint64 faults;                   /* a bit for each that any verdict has had */
    double lowest_dbfs, highest_dbfs; /* of the first channel; NAN once it has had no level */
} Desk;

static Desk open_desk(const char *id, unsigned n_channels)
{
    QpSignalSettings settings = qp_default_settings(id);
    return (Desk){qp_live_lineup_new(RATE_HZ, n_channels, NULL),
                  qp_signal_new(&settings, RATE_HZ, n_channels, NULL),
                  n_channels,
                  1,
                  1,
                  0,
                  0,
                  0};
}

static void close_desk(Desk *desk)
{
    qp_live_lineup_free(desk->live);
    qp_signal_free(desk->signal);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Desk, close_desk)

static void note(Desk *desk, const QpLineup *lineup)
{
    QpVerdict verdict = qp_lineup_judge(lineup, -18, 0.5);
    for (int fault = 0; fault < QP_N_FAULTS; fault++)
        desk->faults |= (guint64)(verdict.channels[fault] != 0) << fault;
    double dbfs = lineup->channels[0].level_dbfs;
    desk->lowest_dbfs = isnan(dbfs) || dbfs < desk->lowest_dbfs ? dbfs : desk->lowest_dbfs;
    desk->highest_dbfs = fmax(desk->highest_dbfs, dbfs);
}

static const QpLineupState *run(Desk *desk, double seconds)
{
    desk->faults = 0;
    desk->lowest_dbfs = INFINITY;
    desk->highest_dbfs = -INFINITY;
    for (long n = lround(seconds * RATE_HZ / N_BLOCK); n > 0; n--) {
        g_autoptr(QpTake) take = qp_take_next(desk->signal, desk->n_channels, N_BLOCK, N_BLOCK);
        QpBlock block = {.n_channels = desk->n_channels, .n_frames = N_BLOCK};
        take->rate_hz = RATE_HZ;
        double peak = qp_take_peak(take, 0, 0, (double)N_BLOCK / RATE_HZ);
        for (unsigned c = 0; c < desk->n_channels; c++) {
            block.channel[c] = take->channel[c];
            for (size_t i = 0; i < N_BLOCK; i++)
                block.channel[c][i] *= fmin(desk->gain, desk->ceiling / peak);
        }
        qp_live_lineup_feed(desk->live, &block);
        note(desk, &qp_live_lineup_now(desk->live)->lineup);
    }
    return qp_live_lineup_now(desk->live);
}

static const struct {
    const char *id;
    unsigned n_channels;
    double cycle_s;
} signals[] = {
    {"alignment", 1, 1},    {"ebu-ident", 2, 3}, {"glits", 2, 4},
    {"three-level", 2, 12}, {"blits", 6, 13.4},  {"ebu-multichannel", 6, 9},
};

START_TEST(the_level_holds_through_gaps_and_other_steps)
{
    g_auto(Desk) desk = open_desk(signals[_i].id, signals[_i].n_channels);
    run(&desk, 2 * signals[_i].cycle_s + 1);
    ck_assert(run(&desk, signals[_i].cycle_s)->lineup.signal != QP_LINEUP_NONE);
    qp_assert_near(desk.lowest_dbfs, -18, 0.02);
    qp_assert_near(desk.highest_dbfs, -18, 0.02);
    ck_assert_uint_eq(desk.faults, 0);
}
END_TEST

/* GLITS has both legs on from 2.25 s to the end of its cycle. */
START_TEST(the_level_follows_a_fader_in_a_third_of_a_second)
{
    static const double moves_db[] = {0.3, -0.8, 2, -7};
    for (size_t i = 0; i < G_N_ELEMENTS(moves_db); i++) {
        g_auto(Desk) desk = open_desk(_i ? "glits" : "alignment", 2);
        run(&desk, 10.5);
        desk.gain = pow(10, moves_db[i] / 20);
        const QpLineupState *now = run(&desk, 0.35);
        qp_assert_near(now->lineup.channels[0].level_dbfs, -18 + moves_db[i], 0.02);
        ck_assert(!now->held && (now->is_changing || now->lineup.signal != QP_LINEUP_NONE));
    }
}
END_TEST

START_TEST(a_fader_is_not_taken_for_a_compressor)
{
    g_auto(Desk) desk = open_desk("three-level", 2);
    run(&desk, 12.3 + 3.3 * _i);
    desk.gain = pow(10, 1.2 / 20);
    const QpLineupState *now = run(&desk, 27);
    ck_assert_uint_eq(desk.faults, 1U << QP_FAULT_LEVEL);
    ck_assert_int_eq(now->lineup.signal, QP_LINEUP_THREE_LEVEL);
    qp_assert_near(desk.lowest_dbfs, -18, 1.22);
    qp_assert_near(desk.highest_dbfs, -16.8, 0.02);
}
END_TEST

START_TEST(a_limiter_that_is_switched_in_is_found_and_does_not_move_the_pointer)
{
    g_auto(Desk) desk = open_desk("three-level", 2);
    run(&desk, 12);
    desk.ceiling = pow(10, -13.0 / 20);
    const QpLineupState *now = run(&desk, 39);
    qp_assert_near(now->lineup.channels[0].high_step_db, 5, 0.05);
    qp_assert_near(desk.highest_dbfs, -18, 0.02);
    ck_assert_uint_eq(desk.faults, 1U << QP_FAULT_COMPRESSED);
}
END_TEST

START_TEST(nothing_outlasts_silence_or_a_discontinuity)
{
    g_auto(Desk) desk = open_desk("glits", 2);
    ck_assert_int_eq(run(&desk, 10)->lineup.signal, QP_LINEUP_GLITS);
    desk.gain = 0;
    if (_i)
        qp_live_lineup_mark_discontinuity(desk.live);
    const QpLineupState *now = run(&desk, _i ? 0 : 2);
    ck_assert(now->lineup.signal == QP_LINEUP_NONE && !now->is_changing);
    ck_assert(isnan(now->lineup.channels[0].level_dbfs) && isnan(now->sounding_dbfs[0]));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, the_level_holds_through_gaps_and_other_steps, signals);
    tcase_add_loop_test(tests, the_level_follows_a_fader_in_a_third_of_a_second, 0, 2);
    tcase_add_loop_test(tests, a_fader_is_not_taken_for_a_compressor, 0, 4);
    tcase_add_test(tests, a_limiter_that_is_switched_in_is_found_and_does_not_move_the_pointer);
    tcase_add_loop_test(tests, nothing_outlasts_silence_or_a_discontinuity, 0, 2);
}
