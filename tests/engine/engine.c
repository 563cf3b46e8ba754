/* The engine outlives its server and its sources, and keeps its connections and holds. */
#include "engine/engine.h"
#include "audio/rig.h"

#include <math.h>
#include <string.h>

#define PEER_PORT "peer (1):out [L]"
#define CONNECTION "in_1 " PEER_PORT

static const double half_dbfs = -6.0206;
static QpReader *reader;
static QpSnapshot snapshot;

/* Probe 0 is the sample peak of input 1, and probe 1 its true peak. */
static QpEngine *new_engine(void)
{
    static QpReaderSetup setup = {.n_probes = 2, .loudness_weights = {1.0}};
    setup.probes[0].type = qp_meter_type_find("peak");
    setup.probes[1].type = qp_meter_type_find("true-peak");
    QpEngine *engine = qp_engine_new(&(QpJackOptions){.n_inputs = 2});
    reader = qp_reader_new(qp_engine_bank(engine), &setup);
    qp_reader_fall_in_stalls(reader);
    qp_engine_set_connections(engine, (const char *[]){CONNECTION, NULL});
    return engine;
}

static RigPeer *new_peer(float amplitude)
{
    return rig_peer_new("peer (1)", amplitude);
}

static QpEngineStatus poll_engine(QpEngine *engine)
{
    qp_engine_poll(engine);
    return qp_engine_status(engine);
}

static const QpSnapshot *look(QpEngine *engine)
{
    qp_engine_poll(engine);
    qp_reader_take_snapshot(reader, &snapshot);
    return &snapshot;
}

static void meter_for(QpEngine *engine, double seconds)
{
    double end_s = look(engine)->loudness.integrated_s + seconds;
    rig_wait_until(look(engine)->loudness.integrated_s >= end_s);
}

static void assert_connections(QpEngine *engine, const char *expected)
{
    g_auto(GStrv) connections = qp_engine_connections(engine);
    g_autofree char *text = g_strjoinv(", ", connections);
    ck_assert_str_eq(text, expected);
}

START_TEST(waits_for_a_server_and_a_late_source)
{
    qp_test_server_stop(qp_test_server_start(48000, 256));
    QpEngine *engine = new_engine();
    ck_assert_int_eq(poll_engine(engine).state, QP_SERVER_ABSENT);
    ck_assert(strstr(qp_engine_status(engine).message, "jackd"));

    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    QpEngineStatus status = poll_engine(engine);
    ck_assert_int_eq(status.state, QP_SERVER_RUNNING);
    ck_assert(!status.message && status.connected_inputs == 0);
    ck_assert_uint_eq(status.period_frames, 256);
    g_autoptr(RigPeer) peer = new_peer(0.5F);
    rig_wait_until(poll_engine(engine).connected_inputs == 1);
    ck_assert_uint_ne(qp_engine_status(engine).graph_serial, status.graph_serial);
    meter_for(engine, 0.3);
    qp_assert_near(snapshot.readings[0].max_dbfs, half_dbfs, 0.001);
    qp_engine_free(engine);
}

static gboolean note_waking(gpointer has_woken)
{
    *(gboolean *)has_woken = TRUE;
    return G_SOURCE_REMOVE;
}

START_TEST(wakes_an_idle_source_at_the_first_loud_sample)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    g_autoptr(RigPeer) peer = new_peer(0.009F);
    QpEngine *engine = new_engine();
    gboolean has_woken = FALSE;
    g_autoptr(GSource) idle = qp_engine_sound_source_new(engine, reader, 0.01, 3600 * 1000);
    g_source_set_callback(idle, note_waking, &has_woken, NULL);
    g_source_attach(idle, NULL);
    rig_wait_until(poll_engine(engine).connected_inputs == 1);
    meter_for(engine, 0.2);
    g_main_context_iteration(NULL, FALSE);
    ck_assert(!has_woken);
    peer->spike = 0.011F;
    rig_wait_until(g_main_context_iteration(NULL, FALSE) && has_woken);
    qp_engine_free(engine);
}

/* The tone is 20 dB lower at any rate but 48 kHz. */
static void wait_for_tone(QpEngine *engine, unsigned rate_hz)
{
    rig_wait_until(poll_engine(engine).rate_hz == rate_hz);
    g_autoptr(RigPeer) peer = new_peer(rate_hz == 48000 ? 0.5F : 0.05F);
    rig_wait_until(poll_engine(engine).connected_inputs == 1);
    meter_for(engine, 0.6);
    qp_assert_near(snapshot.input_peak[0], peer->amplitude, 1e-6);
}

START_TEST(survives_the_loss_of_its_server)
{
    QpTestServer *first = qp_test_server_start(48000, 256);
    QpEngine *engine = new_engine();
    wait_for_tone(engine, 48000);
    (_i ? qp_test_server_kill : qp_test_server_stop)(first);
    rig_wait_until(poll_engine(engine).state == QP_SERVER_LOST);
    QpLoudnessReading before = look(engine)->loudness;
    ck_assert_double_eq(snapshot.readings[0].now_dbfs, -INFINITY);
    ck_assert_double_eq(look(engine)->readings[0].recent_dbfs, -INFINITY);
    ck_assert(isfinite(before.integrated_lufs) && !qp_engine_jack(engine));
    assert_connections(engine, CONNECTION);

    g_autoptr(QpTestServer) second = qp_test_server_start(96000, 512);
    wait_for_tone(engine, 96000);
    qp_assert_near(snapshot.readings[0].max_dbfs, half_dbfs, 0.001);
    /* Had the first tone been forgotten, this would be 20 dB down. */
    ck_assert_double_gt(snapshot.loudness.integrated_lufs, before.integrated_lufs - 10.0);
    ck_assert_double_gt(snapshot.loudness.integrated_s, before.integrated_s);
    ck_assert_uint_eq(qp_reader_losses(reader).n_dropouts, 1);
    qp_reader_reset_holds(reader);
    ck_assert_uint_eq(qp_reader_losses(reader).n_dropouts, 0);
    ck_assert(look(engine)->loudness.in_doubt);
    qp_reader_reset_loudness(reader);
    ck_assert(!look(engine)->loudness.in_doubt);
    qp_engine_free(engine);
}

START_TEST(connection_returns_with_its_port)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    RigPeer *peer = new_peer(0.5F);
    g_autoptr(QpEngine) engine = new_engine();
    ck_assert_uint_eq(poll_engine(engine).connected_inputs, 1);
    rig_peer_free(peer);
    if (_i) { /* otherwise it goes and returns between two polls */
        rig_wait_until(poll_engine(engine).connected_inputs == 0);
        assert_connections(engine, CONNECTION);
    }
    peer = new_peer(0.5F);
    qp_jack_settle(qp_engine_jack(engine));
    rig_wait_until(poll_engine(engine).connected_inputs == 1);
    ck_assert_int_eq(jack_port_connected(peer->port), 1);
    rig_peer_free(peer);
}

START_TEST(connections_follow_other_programs)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    g_autoptr(RigPeer) peer = new_peer(0.5F);
    g_autoptr(QpEngine) engine = new_engine();
    qp_engine_poll(engine);
    ck_assert_int_eq(jack_connect(peer->client, "system:capture_2", "quasipeak:in_2"), 0);
    ck_assert_int_eq(jack_disconnect(peer->client, PEER_PORT, "quasipeak:in_1"), 0);
    rig_wait_until(poll_engine(engine).connected_inputs == 2);
    assert_connections(engine, "in_2 system:capture_2");

    qp_engine_set_n_inputs(engine, 1);
    ck_assert_uint_eq(poll_engine(engine).connected_inputs, 0);
    qp_engine_set_n_inputs(engine, QP_MAX_CHANNELS);
    ck_assert_uint_eq(poll_engine(engine).connected_inputs, 2);

    const char *connections[] = {("in_64 " PEER_PORT), "in_0 a:b", "in_65 a:b", "in_1",
                                 "out_1 a:b",          NULL};
    qp_engine_set_connections(engine, connections);
    ck_assert_uint_eq(poll_engine(engine).connected_inputs, G_GUINT64_CONSTANT(1) << 63);
    assert_connections(engine, "in_64 " PEER_PORT);
}

static void assert_sources(QpEngine *engine, const char *expected, int n_made)
{
    qp_engine_poll(engine);
    g_auto(GStrv) sources = qp_engine_sources(engine, 0);
    g_auto(GStrv) peers = qp_ports_peers(qp_engine_jack(engine), QP_INPUT, 0);
    g_autofree char *text = g_strjoinv(", ", sources);
    ck_assert_str_eq(text, expected);
    ck_assert_int_eq(g_strv_length(peers), n_made);
}

START_TEST(new_source_replaces_the_made_and_the_awaited)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    g_autoptr(QpEngine) engine = new_engine();
    assert_sources(engine, PEER_PORT, 0);
    ck_assert(qp_engine_set_sources(engine, 0, 1, (const char *[]){"system:capture_1"}, NULL));
    g_autoptr(RigPeer) peer = new_peer(0.5F);
    assert_sources(engine, "system:capture_1", 1);
    ck_assert(!qp_engine_set_sources(engine, 0, 1, (const char *[]){"system:playback_1"}, NULL));
    assert_sources(engine, "system:capture_1", 1);
    ck_assert(qp_engine_set_sources(engine, 0, 1, (const char *[]){PEER_PORT}, NULL));
    assert_sources(engine, PEER_PORT, 1);

    ck_assert_int_eq(jack_port_set_alias(peer->port, "desk:left"), 0);
    ck_assert(qp_engine_set_sources(engine, 0, 1, (const char *[]){"desk:left"}, NULL));
    assert_sources(engine, PEER_PORT, 1);
    ck_assert_int_eq(jack_disconnect(peer->client, PEER_PORT, "quasipeak:in_1"), 0);
    rig_wait_until(poll_engine(engine).connected_inputs == 0);
    assert_sources(engine, "", 0);
    qp_engine_set_connections(engine, (const char *[]){"in_1 desk:left", CONNECTION, NULL});
    assert_sources(engine, PEER_PORT, 1);
    ck_assert(qp_engine_set_sources(engine, 0, 1, NULL, NULL));
    assert_sources(engine, "", 0);
}

START_TEST(reading_holds_through_changes_of_period)
{
    static const unsigned periods[] = {4096, 128};
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    g_autoptr(RigPeer) peer = new_peer(0.5F);
    g_autoptr(QpEngine) engine = new_engine();
    for (size_t i = 0; i < G_N_ELEMENTS(periods); i++) {
        meter_for(engine, 0.1);
        ck_assert_int_eq(jack_set_buffer_size(peer->client, periods[i]), 0);
        rig_wait_until(poll_engine(engine).period_frames == periods[i]);
    }
    meter_for(engine, 0.2);
    ck_assert_uint_eq(qp_engine_status(engine).connected_inputs, 1);
    qp_assert_near(snapshot.readings[1].now_dbfs, half_dbfs, 0.05);
    qp_assert_near(snapshot.readings[1].max_dbfs, half_dbfs, 0.05);
}

START_TEST(joining_in_mid_tone_makes_no_false_peak)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    g_autoptr(RigPeer) peer = new_peer(0.5F);
    g_autoptr(QpEngine) engine = new_engine();
    for (unsigned n_inputs = 1; n_inputs <= 4; n_inputs++) {
        qp_engine_set_n_inputs(engine, n_inputs);
        meter_for(engine, 0.1);
    }
    qp_assert_near(snapshot.readings[1].max_dbfs, half_dbfs, 0.05);
}

START_TEST(reopening_in_mid_programme_casts_doubt)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    g_autoptr(RigPeer) peer = new_peer(0.0F);
    g_autoptr(QpEngine) engine = new_engine();
    meter_for(engine, 0.1);
    qp_engine_set_n_inputs(engine, 3);
    ck_assert(!look(engine)->loudness.in_doubt);
    peer->amplitude = 0.5F;
    rig_wait_until(isfinite(look(engine)->loudness.integrated_lufs));
    qp_engine_set_n_inputs(engine, 4);
    ck_assert(look(engine)->loudness.in_doubt);
}

/* Taken for an edge in the signal, such a discontinuity overshoots by 1.1 dB. The other source is a
 * program, because with a sound card connected, any late cycle is rightly a dropout. */
START_TEST(reconnecting_in_mid_tone_makes_no_false_peak)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autoptr(RigPeer) peer = new_peer(0.5F);
    g_autoptr(RigPeer) quiet = rig_peer_new("quiet", 0.0F);
    g_autoptr(QpEngine) engine = new_engine();
    meter_for(engine, 0.1);
    for (int i = 0; i < 8; i++) {
        const char *port = i % 2 ? PEER_PORT : "quiet:out [L]";
        if (_i) /* as another program would */
            (i % 2 ? jack_connect : jack_disconnect)(peer->client, PEER_PORT, "quasipeak:in_1");
        else
            ck_assert(qp_engine_set_sources(engine, 0, 1, &port, NULL));
        meter_for(engine, 0.1);
    }
    qp_assert_near(snapshot.readings[1].max_dbfs, half_dbfs, 0.05);
    ck_assert_uint_eq(qp_reader_losses(reader).n_dropouts, 0);
}

START_TEST(spike_and_bad_sample_wait_for_a_stalled_window)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    g_autoptr(RigPeer) peer = new_peer(0.0F);
    g_autoptr(QpEngine) engine = new_engine();
    meter_for(engine, 0.1);
    peer->spike = 0.5F;
    rig_wait_until(peer->spike == 0.0F);
    peer->spike = NAN;
    rig_wait_until(qp_reader_losses(reader).n_invalid == 1);
    qp_assert_near(look(engine)->readings[0].recent_dbfs, half_dbfs, 0.001);
    qp_assert_near(snapshot.readings[0].max_dbfs, half_dbfs, 0.001);
    ck_assert(snapshot.loudness.in_doubt);
}

START_TEST(stalled_source_is_a_dropout)
{
    g_autoptr(QpTestServer) server = qp_test_server_start_impatient(48000, 1024);
    g_autoptr(RigPeer) peer = new_peer(0.5F);
    g_autoptr(QpEngine) engine = new_engine();
    meter_for(engine, 0.1);
    qp_reader_reset_holds(reader);
    guint64 n_xruns = poll_engine(engine).n_xruns;
    peer->stall_us = 300000;
    rig_wait_until(qp_reader_losses(reader).n_dropouts > 0 &&
                   poll_engine(engine).n_xruns > n_xruns);
    qp_reader_reset_holds(reader);
    ck_assert(look(engine)->loudness.in_doubt);
}

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, waits_for_a_server_and_a_late_source);
    tcase_add_test(tests, wakes_an_idle_source_at_the_first_loud_sample);
    tcase_add_loop_test(tests, survives_the_loss_of_its_server, 0, 2);
    tcase_add_loop_test(tests, connection_returns_with_its_port, 0, 2);
    tcase_add_test(tests, connections_follow_other_programs);
    tcase_add_test(tests, new_source_replaces_the_made_and_the_awaited);
    tcase_add_test(tests, reading_holds_through_changes_of_period);
    tcase_add_test(tests, joining_in_mid_tone_makes_no_false_peak);
    tcase_add_test(tests, reopening_in_mid_programme_casts_doubt);
    tcase_add_loop_test(tests, reconnecting_in_mid_tone_makes_no_false_peak, 0, 2);
    tcase_add_test(tests, spike_and_bad_sample_wait_for_a_stalled_window);
    tcase_add_test(tests, stalled_source_is_a_dropout);
}
