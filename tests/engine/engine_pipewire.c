/* The engine and the generator on PipeWire, whose rate can change while they run. */
#include "audio/rig.h"
#include "engine/engine.h"
#include "engine/generator_thread.h"

#include <math.h>

static QpReader *reader;

/* Two samples' neighbours give a sine's frequency: x[n-1] + x[n+1] = 2cos(ω)·x[n]. */
static double frequency_in_hz(QpEngine *engine)
{
    static QpScopePoint points[QP_SCOPE_POINTS];
    qp_engine_poll(engine);
    qp_reader_read_scope(reader, 0, points);
    double across = 0.0;
    double along = 0.0;
    for (size_t i = 1; i + 1 < QP_SCOPE_POINTS; i++) {
        across += ((double)points[i - 1].left + points[i + 1].left) * points[i].left;
        along += 2.0 * points[i].left * points[i].left;
    }
    return acos(across / along) / (2.0 * G_PI) * qp_engine_status(engine).rate_hz;
}

static QpEngine *new_engine(void)
{
    static const QpReaderSetup setup = {.n_pairs = 1, .pairs = {{0, 1}}};
    QpEngine *engine = qp_engine_new(&(QpJackOptions){.n_inputs = 2});
    reader = qp_reader_new(qp_engine_bank(engine), &setup);
    qp_engine_set_connections(engine, (const char *[]){"in_1 tone:out_1", NULL});
    return engine;
}

static QpGeneratorThread *play_sine(QpJack *jack, double frequency_hz)
{
    QpSignalSettings settings = qp_signal_defaults(qp_signal_type_find("sine"), -18.0);
    settings.frequency_hz = frequency_hz;
    QpGeneratorThread *generator_thread = qp_generator_thread_new(jack);
    ck_assert(qp_generator_thread_start(generator_thread, &settings, 0.0, NULL));
    return generator_thread;
}

START_TEST(pitch_holds_through_a_change_of_rate)
{
    static const unsigned rates_hz[] = {48000, 96000, 44100};
    g_autoptr(QpTestServer) server = qp_test_server_start_pipewire();
    g_autoptr(QpEngine) engine = new_engine();
    g_autoptr(QpJack) jack = rig_open("tone", 0, 1);
    g_autoptr(QpGeneratorThread) generator_thread = play_sine(jack, 1000.0);
    for (size_t i = 0; i < G_N_ELEMENTS(rates_hz); i++) {
        qp_test_pipewire_set("clock.force-rate", rates_hz[i]);
        rig_wait_until(fabs(frequency_in_hz(engine) - 1000.0) < 0.1 &&
                       qp_engine_status(engine).rate_hz == rates_hz[i]);
    }
    ck_assert_uint_ge(qp_reader_losses(reader).n_dropouts, 2);
}

START_TEST(tone_that_no_longer_fits_stops)
{
    g_autoptr(QpTestServer) server = qp_test_server_start_pipewire();
    g_autoptr(QpJack) jack = rig_open("tone", 0, 1);
    g_autoptr(QpGeneratorThread) generator_thread = play_sine(jack, 23000.0);
    qp_test_pipewire_set("clock.force-rate", 44100);
    rig_wait_until(!qp_generator_thread_status(generator_thread).sounding);
    ck_assert(qp_generator_thread_status(generator_thread).failure);
}

START_TEST(connections_return_with_the_server_and_the_source)
{
    g_autoptr(QpEngine) engine = new_engine();
    for (int i = 0; i < 2; i++) {
        QpTestServer *server = qp_test_server_start_pipewire();
        for (int j = 0; j < 2; j++) {
            g_autoptr(QpJack) jack = rig_open("tone", 0, 1);
            g_autoptr(QpGeneratorThread) generator_thread = play_sine(jack, 500.0 + 100.0 * j);
            rig_wait_until(fabs(frequency_in_hz(engine) - 500.0 - 100.0 * j) < 0.1);
        }
        (i ? qp_test_server_stop : qp_test_server_kill)(server);
        rig_wait_until((qp_engine_poll(engine), qp_engine_status(engine).state == QP_SERVER_LOST));
    }
}

void qp_add_tests(TCase *tests)
{
    qp_test_use_pipewire_library();
    tcase_add_test(tests, pitch_holds_through_a_change_of_rate);
    tcase_add_test(tests, tone_that_no_longer_fits_stops);
    tcase_add_test(tests, connections_return_with_the_server_and_the_source);
}
