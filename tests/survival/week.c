/* A week of audio. By default this runs its first hour, and starts the counters near their ends. */
#include "watch.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

#include "audio/jack/client_private.h"
#include "meter/gating.h"

enum {
    RATE_HZ = 8000,
    BLOCKS_PER_S = 8,
    PART_S = 240,
    N_PARTS = 4,
    ROUNDS_PER_DAY = 24 * 3600 / (N_PARTS * PART_S),
    ROUNDS_PAST_THE_HISTORY = 4,
};

/* A round of 997 Hz. The third part falls to the relative gate, and the last to the absolute. */
static const double parts_dbfs[N_PARTS] = {-20, -26, -50, -INFINITY};

/* ITU-R BS.1770: that tone in one channel reads 3.01 below its level in dBFS. */
static double part_lufs(unsigned part)
{
    return parts_dbfs[part] - 3.01;
}

static double programme_lufs(void)
{
    return 10 * log10((pow(10, part_lufs(0) / 10) + pow(10, part_lufs(1) / 10)) / 2);
}

static QpReader *reader;

static void play_part(QpBank *bank, unsigned part)
{
    static double second[RATE_HZ];
    for (int i = 0; i < RATE_HZ; i++)
        second[i] = pow(10, parts_dbfs[part] / 20) * sin(2 * G_PI * 997 * i / RATE_HZ);
    QpBlock block = {.n_channels = 1, .n_frames = RATE_HZ / BLOCKS_PER_S};
    for (size_t i = 0; i < (size_t)PART_S * BLOCKS_PER_S; i++) {
        block.channel[0] = second + i % BLOCKS_PER_S * block.n_frames;
        qp_bank_process(bank, &block);
    }
}

/* Returns the processor time of the cheapest round, which other programs have disturbed least. */
static double play_rounds(QpBank *bank, unsigned n_rounds)
{
    double least_s = INFINITY;
    for (unsigned i = 0; i < n_rounds; i++) {
        clock_t start = clock();
        for (unsigned part = 0; part < N_PARTS; part++)
            play_part(bank, part);
        qp_reader_take_snapshot(reader, &seen);
        least_s = fmin(least_s, (double)(clock() - start) / CLOCKS_PER_SEC);
    }
    return least_s;
}

static QpBank *new_bank(unsigned n_probes)
{
    static QpReaderSetup setup = {.loudness_weights = {1.0}};
    setup.probes[0].type = qp_meter_type_find("peak");
    setup.n_probes = n_probes;
    QpBank *bank = qp_bank_new(RATE_HZ, 1);
    reader = qp_reader_new(bank, &setup);
    return bank;
}

static void assert_programme(unsigned n_rounds)
{
    static QpLoudnessPoint history[QP_LOUDNESS_HISTORY_POINTS];
    ck_assert_double_eq(seen.loudness.integrated_s, (double)n_rounds * N_PARTS * PART_S);
    qp_assert_near(seen.loudness.integrated_lufs, programme_lufs(), 0.02);
    qp_assert_near(seen.loudness.range_lu, parts_dbfs[0] - parts_dbfs[1], 0.02);
    size_t n_points = qp_reader_loudness_history(reader, history, G_N_ELEMENTS(history));
    ck_assert_uint_eq(n_points, QP_LOUDNESS_HISTORY_POINTS);
    for (unsigned part = 0; part + 1 < N_PARTS; part++) {
        size_t age_s = (N_PARTS - part) * PART_S - PART_S / 2;
        qp_assert_near(history[n_points - age_s * QP_LOUDNESS_POINTS_PER_S].short_term_lufs,
                       part_lufs(part), 0.02);
    }
}

START_TEST(memory_is_flat_once_the_history_is_full)
{
    g_autoptr(QpBank) bank = new_bank(0);
    play_rounds(bank, 1);
    Holdings before = watch_holdings();
    play_rounds(bank, ROUNDS_PAST_THE_HISTORY - 1);
    watch_assert_no_growth(before, 4096);
    assert_programme(ROUNDS_PAST_THE_HISTORY);
}

START_TEST(whole_week_is_flat_and_right)
{
    g_autoptr(QpBank) bank = new_bank(1);
    double first_s = play_rounds(bank, ROUNDS_PER_DAY);
    Holdings before = watch_holdings();
    play_rounds(bank, 5 * ROUNDS_PER_DAY);
    double last_s = play_rounds(bank, ROUNDS_PER_DAY);
    watch_assert_no_growth(before, 4096);
    printf("%.4f LUFS against %.4f; a round costs %.3f s on the first day and %.3f s on the last\n",
           seen.loudness.integrated_lufs, programme_lufs(), first_s, last_s);
    fflush(stdout);
    assert_programme(7 * ROUNDS_PER_DAY);
    qp_assert_near(seen.readings[0].max_dbfs, parts_dbfs[0], 0.001);
    ck_assert_double_lt(last_s, 1.25 * first_s);
}

START_TEST(the_gates_hold_a_week_of_blocks)
{
    static QpGating gating;
    for (unsigned i = 0; i < 7 * ROUNDS_PER_DAY * N_PARTS; i++) {
        double power = pow(10, (part_lufs(i % N_PARTS) + 0.691) / 10);
        for (int j = 0; j < PART_S * QP_LOUDNESS_POINTS_PER_S; j++)
            qp_gating_add(&gating, power);
    }
    qp_assert_near(qp_gating_integrated_lufs(&gating), programme_lufs(), 1e-6);
    qp_assert_near(qp_gating_range_lu(&gating), parts_dbfs[0] - parts_dbfs[1], 0.01);
}

/* JACK's clock has 32 bits, which last 25 hours at 48 kHz. This one can be moved on. */
jack_nframes_t true_frame_time(const jack_client_t *client) __asm__("__real_jack_last_frame_time");
jack_nframes_t late_frame_time(const jack_client_t *client) __asm__("__wrap_jack_last_frame_time");

static _Atomic jack_nframes_t clock_shift;

jack_nframes_t late_frame_time(const jack_client_t *client)
{
    return true_frame_time(client) + clock_shift;
}

START_TEST(counts_of_frames_pass_32_bits)
{
    static const guint64 nearly = G_MAXUINT32 - 12000;
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 512);
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 1);
    ck_assert(
        qp_ports_connect_all(jack, QP_INPUT, (const char *[]){"quasipeak:out_1", NULL}, NULL));
    clock_shift = (jack_nframes_t)nearly - true_frame_time(jack->client);
    qp_jack_settle(jack);
    jack->reader.n_read = jack->last.n_captured = nearly;
    jack->n_cycles = G_MAXUINT;
    guint64 n_dropouts = jack->n_dropouts;
    g_autoptr(QpSource) source = qp_source_open_jack(jack);
    source->n_read = nearly;
    rig_skip(source, 24000);
    ck_assert_uint_lt(late_frame_time(jack->client), G_MAXUINT32 / 2);
    ck_assert(jack->n_dropouts == n_dropouts && source->n_dropouts == 0);
    ck_assert_uint_eq(qp_jack_n_read(jack), nearly + 24000);
    clock_shift += 4800;
    rig_wait_until(jack->n_dropouts > n_dropouts);
    while (source->n_dropouts == 0)
        rig_skip(source, 512);
    ck_assert_uint_eq(source->n_dropouts, 1);
}

void qp_add_tests(TCase *tests)
{
    if (watch_runs_in_full()) {
        tcase_set_timeout(tests, 3600);
        tcase_add_test(tests, whole_week_is_flat_and_right);
        return;
    }
    tcase_add_test(tests, memory_is_flat_once_the_history_is_full);
    tcase_add_test(tests, the_gates_hold_a_week_of_blocks);
    tcase_add_test(tests, counts_of_frames_pass_32_bits);
}
