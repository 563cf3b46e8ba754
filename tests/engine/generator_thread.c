/* The generator is silent until asked, never clicks, and counts its duration in frames. */
#include "engine/generator_thread.h"
#include "audio/rig.h"

#include <math.h>
#include <string.h>

enum {
    RATE_HZ = 48000
};

static const double amplitude = 0.5;

static QpSignalSettings sine(double frequency_hz)
{
    QpSignalSettings settings = qp_signal_defaults(qp_signal_type_find("sine"), -18.0);
    settings.level_dbfs = 20.0 * log10(amplitude);
    settings.frequency_hz = frequency_hz;
    return settings;
}

static void start_sine(QpGeneratorThread *generator_thread, double frequency_hz, double duration_s)
{
    QpSignalSettings settings = sine(frequency_hz);
    ck_assert(qp_generator_thread_start(generator_thread, &settings, duration_s, NULL));
}

typedef struct {
    guint64 first; /* the frames of the first and last samples that are not zero */
    guint64 last;
    double peak;
    double sharpest; /* the largest second difference */
    double before[2];
} Output;

static void read_output(QpSource *source, Output *output, size_t n_frames)
{
    g_autoptr(QpBlock) block = qp_block_new(1);
    for (guint64 end = source->n_read + n_frames; source->n_read < end;) {
        guint64 frame = source->n_read;
        ck_assert(qp_source_read(source, block, end - frame, NULL));
        for (size_t i = 0; i < block->n_frames; i++, frame++) {
            double x = block->channel[0][i];
            output->first = output->peak == 0.0 ? frame : output->first;
            output->last = x != 0.0 ? frame : output->last;
            output->peak = fmax(output->peak, fabs(x));
            double bend = fabs(x - 2.0 * output->before[0] + output->before[1]);
            output->sharpest = fmax(output->sharpest, bend);
            output->before[1] = output->before[0];
            output->before[0] = x;
        }
    }
}

static void read_until_silent(QpSource *source, Output *output, QpGeneratorThread *generator_thread)
{
    while (generator_thread && qp_generator_thread_status(generator_thread).sounding)
        read_output(source, output, QP_BLOCK_FRAMES);
    do
        read_output(source, output, QP_BLOCK_FRAMES);
    while (source->n_read - output->last < QP_BLOCK_FRAMES);
}

/* A steady sine's second difference is Aω². A switch at a zero crossing would give Aω. */
static void assert_no_click(const Output *output, double frequency_hz)
{
    double omega = 2.0 * G_PI * frequency_hz / RATE_HZ;
    qp_assert_near(output->peak, amplitude, 0.001);
    ck_assert_double_lt(output->sharpest, 1.1 * amplitude * omega * omega);
}

static const unsigned periods[] = {64, 8192};

START_TEST(duration_is_exact)
{
    const guint64 n_frames = 24007;
    g_autoptr(QpTestServer) server = qp_test_server_start(RATE_HZ, periods[_i]);
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 1);
    g_autoptr(QpGeneratorThread) generator_thread = qp_generator_thread_new(jack);
    g_autoptr(QpSource) source = rig_listen(jack, "quasipeak:out_1");
    Output output = {0};
    read_output(source, &output, 4800);
    ck_assert(output.peak == 0.0 && !qp_generator_thread_status(generator_thread).sounding);

    start_sine(generator_thread, 997.0, (double)n_frames / RATE_HZ);
    read_until_silent(source, &output, generator_thread);
    /* A sine's first sample is zero. */
    ck_assert_uint_eq(output.last - output.first + 2, n_frames);
    QpGeneratorThreadStatus status = qp_generator_thread_status(generator_thread);
    ck_assert_uint_eq(status.n_frames, n_frames);
    ck_assert(status.n_underruns == 0 && !status.failure);
    assert_no_click(&output, 997.0);
    ck_assert(!qp_ports_reach_hardware(jack));
}

START_TEST(changes_and_stops_without_a_click)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(RATE_HZ, 256);
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 1);
    g_autoptr(QpSource) source = rig_listen(jack, "quasipeak:out_1");
    QpGeneratorThread *generator_thread = qp_generator_thread_new(jack);
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    Output output = {0};
    for (int i = 0; i < 20; i++) {
        if (g_rand_int_range(random, 0, 3) == 0)
            qp_generator_thread_stop(generator_thread);
        else
            start_sine(generator_thread, g_rand_double_range(random, 200.0, 400.0),
                       i % 4 ? 0.0 : 0.013);
        read_output(source, &output, g_rand_int_range(random, 0, 5000));
    }
    start_sine(generator_thread, 400.0, 0.0);
    read_output(source, &output, RATE_HZ / 2);
    qp_generator_thread_free(generator_thread);
    read_until_silent(source, &output, NULL);
    assert_no_click(&output, 400.0);
}

START_TEST(refusal_leaves_the_tone_sounding)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(RATE_HZ, 256);
    g_autoptr(QpJack) jack = rig_open(NULL, 0, 2);
    g_autoptr(QpGeneratorThread) generator_thread = qp_generator_thread_new(jack);
    start_sine(generator_thread, 1000.0, 0.0);
    QpSignalSettings too_high = sine(30000.0);
    ck_assert(!qp_generator_thread_start(generator_thread, &too_high, 0.0, NULL));
    rig_wait_until(qp_generator_thread_status(generator_thread).n_frames > RATE_HZ / 2);
    ck_assert(qp_generator_thread_status(generator_thread).sounding);
}

START_TEST(loss_of_the_server_switches_it_off)
{
    QpTestServer *server = qp_test_server_start(RATE_HZ, 256);
    g_autoptr(QpJack) jack = rig_open(NULL, 0, 2);
    g_autoptr(QpGeneratorThread) generator_thread = qp_generator_thread_new(jack);
    start_sine(generator_thread, 1000.0, 0.0);
    qp_test_server_kill(server);
    qp_test_server_stop(qp_test_server_start(RATE_HZ, 256));
    rig_wait_until(!qp_generator_thread_status(generator_thread).sounding);
    ck_assert(strstr(qp_generator_thread_status(generator_thread).failure, "server stopped"));
    QpSignalSettings settings = sine(1000.0);
    ck_assert(!qp_generator_thread_start(generator_thread, &settings, 0.0, NULL));
}

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, duration_is_exact, periods);
    tcase_add_test(tests, changes_and_stops_without_a_click);
    tcase_add_test(tests, refusal_leaves_the_tone_sounding);
    tcase_add_test(tests, loss_of_the_server_switches_it_off);
}
