/* The server is absent, stops, is killed and returns at another rate, over and over. */
#include "watch.h"

#include <math.h>
#include <signal.h>

enum {
    N_RESTARTS = 7, /* each costs half a second of processor time on jackd */
    N_RESTARTS_IN_FULL = 50,
    N_WARM_UPS = 4,
    SPARE_BYTES = 16384,
    /* PipeWire 0.3.65 never frees a client's pool of ports. A bare client shows 268 kB. */
    PIPEWIRE_BYTES_PER_CLIENT = 272000,
    CLIENTS_PER_RESTART = 2,
};

static const unsigned rates_hz[] = {48000, 44100, 96000};

START_TEST(looking_for_an_absent_server_costs_nothing)
{
    qp_test_server_stop(watch_start_server(48000));
    g_autoptr(QpEngine) engine = watch_new_engine(WATCH_PEER_PORT);
    Holdings before = {0};
    for (int i = 0; i < 250; i++) {
        watch_look(engine);
        ck_assert(status.state == QP_SERVER_ABSENT && status.message);
        before = i == 50 ? watch_holdings() : before;
    }
    watch_assert_no_growth(before, SPARE_BYTES);
}

static gpointer stop_server(gpointer server)
{
    qp_test_server_stop(server);
    return NULL;
}

/* jackd waits for its clients to leave, so the engine is polled meanwhile, as in the window. */
static void lose_server(QpEngine *engine, QpTestServer *server, gboolean by_crash)
{
    GThread *stopper = by_crash ? NULL : g_thread_new("stopper", stop_server, server);
    if (by_crash)
        qp_test_server_kill(server);
    rig_wait_until(watch_look(engine) && status.state == QP_SERVER_LOST);
    if (stopper)
        g_thread_join(stopper);
    ck_assert(status.message && status.connected_inputs == 0 &&
              qp_generator_thread_status(qp_engine_generator_thread(engine)).rate_hz == 0);
    ck_assert_double_eq(seen.readings[0].now_dbfs, -INFINITY);
}

/* All that comes after this is under the absolute gate. */
static QpLoudnessReading meter_programme(QpEngine *engine)
{
    g_autoptr(RigPeer) peer = rig_peer_new(WATCH_PEER, 0.5F);
    rig_wait_until(watch_look(engine) && status.connected_inputs == 1);
    watch_for(engine, 0.6);
    peer->amplitude = 0.0F;
    rig_wait_until(watch_look(engine) && seen.loudness.momentary_lufs < -100);
    ck_assert(isfinite(seen.loudness.integrated_lufs));
    return seen.loudness;
}

static void find_server(QpEngine *engine, unsigned rate_hz)
{
    rig_wait_until(watch_look(engine) && status.rate_hz == rate_hz);
    ck_assert_int_eq(status.state, QP_SERVER_RUNNING);
    ck_assert(!qp_generator_thread_status(qp_engine_generator_thread(engine)).sounding);
    watch_play(qp_engine_generator_thread(engine), 1000);
    g_autoptr(RigPeer) peer = rig_peer_new(WATCH_PEER, 0x1p-14F);
    rig_wait_until(watch_look(engine) && seen.input_peak[0] == 0x1p-14);
}

START_TEST(restarts_keep_the_readings_and_leak_nothing)
{
    QpTestServer *server = watch_start_server(48000);
    QpEngine *engine = watch_new_engine(WATCH_PEER_PORT);
    watch_look(engine);
    QpLoudnessReading programme = meter_programme(engine);
    Holdings before = {0};
    unsigned n_restarts = watch_runs_in_full() ? N_RESTARTS_IN_FULL : N_RESTARTS;
    for (unsigned i = 1; i <= n_restarts; i++) {
        guint64 n_dropouts = seen.losses.n_dropouts;
        lose_server(engine, server, i % 2);
        ck_assert_uint_gt(seen.losses.n_dropouts, n_dropouts);
        qp_assert_near(seen.readings[0].max_dbfs, 20 * log10(0.5), 1e-9);
        ck_assert_double_eq(seen.loudness.integrated_lufs, programme.integrated_lufs);
        ck_assert(seen.loudness.in_doubt);
        if (i == N_WARM_UPS)
            before = watch_holdings();
        if (i == n_restarts)
            break;
        unsigned rate_hz = rates_hz[i % G_N_ELEMENTS(rates_hz)];
        server = watch_start_server(rate_hz);
        find_server(engine, rate_hz);
    }
    size_t n_clients = (size_t)(n_restarts - N_WARM_UPS) * CLIENTS_PER_RESTART;
    watch_assert_no_growth(before, qp_jack_is_pipewire() ? n_clients * PIPEWIRE_BYTES_PER_CLIENT
                                                         : SPARE_BYTES);
    qp_engine_free(engine);
}

START_TEST(a_frozen_server_blanks_the_meters_and_hangs_nothing)
{
    g_autoptr(QpTestServer) server = watch_start_server(48000);
    g_autoptr(RigPeer) peer = rig_peer_new(WATCH_PEER, 0.5F);
    g_autoptr(QpEngine) engine = watch_new_engine(WATCH_PEER_PORT);
    rig_wait_until(watch_look(engine) && seen.input_peak[0] == 0.5);
    qp_test_server_signal(server, SIGSTOP);
    rig_wait_until(watch_look(engine) && seen.readings[0].now_dbfs == -INFINITY);
    qp_assert_near(seen.readings[0].max_dbfs, 20 * log10(0.5), 1e-9);
    rig_wait_until(watch_look(engine) && status.stalled);
    ck_assert_int_eq(status.state, QP_SERVER_RUNNING);
    peer->amplitude = 0.75F;
    qp_test_server_signal(server, SIGCONT);
    rig_wait_until(watch_look(engine) && seen.input_peak[0] == 0.75 && !status.stalled);
    rig_wait_until(watch_look(engine) && seen.losses.n_dropouts + status.n_xruns > 0);
}

void restarts_add_tests(TCase *tests)
{
    if (watch_runs_in_full())
        tcase_set_timeout(tests, 600);
    tcase_add_test(tests, a_frozen_server_blanks_the_meters_and_hangs_nothing);
    tcase_add_test(tests, looking_for_an_absent_server_costs_nothing);
    tcase_add_test(tests, restarts_keep_the_readings_and_leak_nothing);
}
