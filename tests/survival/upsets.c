/* What other programs do to a running server, and a window that does not look for a while. */
#include "watch.h"

#include <math.h>

static double amplitude_at_alignment(void)
{
    return pow(10, -18.0 / 20);
}

static void set_period(RigPeer *peer, unsigned n_frames)
{
    if (qp_jack_is_pipewire())
        qp_test_pipewire_set("clock.force-quantum", n_frames);
    else
        ck_assert_int_eq(jack_set_buffer_size(peer->client, n_frames), 0);
}

/* A sine obeys x[n-1] + x[n+1] = 2cos(ω)·x[n]. Waits for a whole block of 1 kHz at −18 dBFS. */
static void expect_tone(QpEngine *engine)
{
    g_autoptr(QpSource) tap = watch_open_tap(engine);
    g_autoptr(QpBlock) block = qp_block_new(1);
    double last[2] = {0}, peak = 0;
    for (unsigned n_right = 0; n_right < QP_BLOCK_FRAMES;) {
        ck_assert(qp_source_read(tap, block, QP_BLOCK_FRAMES, NULL));
        ck_assert_msg(tap->n_read < 1000000, "it is not 1 kHz");
        for (size_t i = 0; i < block->n_frames && n_right < QP_BLOCK_FRAMES; i++) {
            double sample = block->channel[0][i];
            double expected = 2 * cos(2 * G_PI * 1000 / tap->rate_hz) * last[0] - last[1];
            n_right = fabs(sample - expected) < 1e-7 && sample != last[0] ? n_right + 1 : 0;
            peak = n_right ? fmax(peak, sample) : 0;
            last[1] = last[0];
            last[0] = sample;
        }
    }
    qp_assert_near(peak, amplitude_at_alignment(), 0.0005);
}

static QpEngine *new_looped_engine(void)
{
    QpEngine *engine = watch_new_engine("quasipeak:out_1");
    rig_wait_until(watch_look(engine) && status.connected_inputs == 1);
    watch_play(qp_engine_generator_thread(engine), 1000);
    return engine;
}

START_TEST(tone_holds_through_every_period)
{
    static const unsigned periods[] = {16, 8192, 32, 4096, 64, 2048, 128, 1024, 256};
    g_autoptr(QpTestServer) server = watch_start_server(48000);
    if (qp_jack_is_pipewire())
        qp_test_pipewire_set("clock.min-quantum", 16);
    g_autoptr(RigPeer) peer = rig_peer_new(WATCH_PEER, 0.0F);
    g_autoptr(QpEngine) engine = new_looped_engine();
    for (size_t i = 0; i < G_N_ELEMENTS(periods); i++) {
        set_period(peer, periods[i]);
        rig_wait_until(watch_look(engine) && status.period_frames == periods[i]);
        expect_tone(engine);
    }
}

START_TEST(source_comes_two_seconds_late_and_goes_and_returns)
{
    g_autoptr(QpTestServer) server = watch_start_server(48000);
    g_autoptr(QpEngine) engine = watch_new_engine(WATCH_PEER_PORT);
    g_autoptr(RigPeer) namesake = rig_peer_new("Deck A cue 2", 1.0F); /* it fits as a pattern */
    watch_for(engine, 2);
    for (int i = 1; i <= 3; i++) {
        rig_wait_until(watch_look(engine) && status.connected_inputs == 0);
        g_autoptr(RigPeer) peer = rig_peer_new(WATCH_PEER, 0.25F * (float)i);
        rig_wait_until(watch_look(engine) && seen.input_peak[0] == 0.25 * i);
    }
}

static void set_freewheel(QpEngine *engine, RigPeer *peer, gboolean on)
{
    ck_assert_int_eq(jack_set_freewheel(peer->client, on), 0);
    rig_wait_until(watch_look(engine) && qp_jack_status(qp_engine_jack(engine)).freewheeling == on);
}

START_TEST(tone_and_meters_come_through_a_freewheel)
{
    g_autoptr(QpTestServer) server = watch_start_server(48000);
    g_autoptr(RigPeer) peer = rig_peer_new(WATCH_PEER, 0.0F);
    g_autoptr(QpEngine) engine = new_looped_engine();
    /* On PipeWire, only the clients that are connected to it go along. */
    ck_assert(qp_engine_set_sources(engine, 1, 1, (const char *[]){WATCH_PEER_PORT}, NULL));
    set_freewheel(engine, peer, TRUE);
    watch_for(engine, 3);
    set_freewheel(engine, peer, FALSE);
    qp_jack_settle(qp_engine_jack(engine));
    expect_tone(engine);
    ck_assert(qp_generator_thread_status(qp_engine_generator_thread(engine)).sounding);
    ck_assert_double_le(seen.readings[0].max_dbfs, -17.999);
}

/* The server leaves its sound card meanwhile. A slow peer keeps the capture ring from filling. */
START_TEST(freewheel_is_a_dropout_for_a_sound_card)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 4096);
    g_autoptr(RigPeer) peer = rig_peer_new(WATCH_PEER, 0.0F);
    g_autoptr(QpEngine) engine = watch_new_engine("system:capture_1");
    watch_for(engine, 0.1);
    peer->delay_us = 20000;
    for (int on = TRUE; on >= FALSE; on--) {
        qp_reader_reset_holds(watched);
        qp_reader_reset_loudness(watched);
        set_freewheel(engine, peer, on);
        watch_for(engine, 0.3);
        ck_assert(seen.losses.n_dropouts > 0 && seen.loudness.in_doubt);
        g_auto(GStrv) connections = qp_engine_connections(engine);
        ck_assert_pstr_eq(connections[0], "in_1 system:capture_1");
    }
}

/* Longer than the capture ring, so the meters must have run while this thread did not. */
START_TEST(spike_during_a_stall_of_the_window_is_held_exactly)
{
    static const float spike = 0.7F;
    g_autoptr(QpTestServer) server = watch_start_server(48000);
    g_autoptr(RigPeer) peer = rig_peer_new(WATCH_PEER, 0.01F);
    set_period(peer, 4096); /* PipeWire waits for nobody */
    g_autoptr(QpEngine) engine = watch_new_engine(WATCH_PEER_PORT);
    rig_wait_until(watch_look(engine) && seen.input_peak[0] > 0);
    QpReader *other = qp_reader_new(qp_engine_bank(engine), NULL);
    g_autoptr(QpSource) clock = watch_open_tap(engine);
    rig_skip(clock, 4800);
    peer->spike = -spike;
    rig_skip(clock, 3 * (size_t)48000);
    /* The window's timer may run before its next frame is drawn. */
    qp_reader_take_snapshot(other, &seen);
    ck_assert_double_eq(seen.input_peak[0], spike);
    watch_look(engine);
    QpReading reading = seen.readings[0];
    qp_assert_near(reading.max_dbfs, 20 * log10((double)spike), 1e-9);
    ck_assert_double_eq(reading.recent_dbfs, reading.max_dbfs);
    ck_assert_double_lt(reading.now_dbfs, -20);
}

static void expect_instance(QpEngine *engine, const char *name, double peak)
{
    rig_wait_until(watch_look(engine) && seen.input_peak[0] == peak);
    ck_assert_str_eq(status.client_name, name);
    g_auto(GStrv) sources = qp_ports_peers(qp_engine_jack(engine), QP_INPUT, 0);
    ck_assert_uint_eq(g_strv_length(sources), 1);
}

/* Others connect to them by name, so the names must not change hands with the order of their
 * return.
 */
START_TEST(two_instances_keep_their_names_and_connections)
{
    static const char *const names[] = {"quasipeak", "quasipeak-2"};
    QpEngine *engines[] = {watch_new_engine("a:out [L]"), watch_new_engine("b:out [L]")};
    for (int first = 0; first < 2; first++) {
        QpTestServer *server = watch_start_server(48000);
        rig_wait_until(watch_look(engines[first]) && status.state == QP_SERVER_RUNNING);
        RigPeer *peers[] = {rig_peer_new("a", 0.25F), rig_peer_new("b", 0.5F)};
        for (int i = 0; i < 2; i++)
            expect_instance(engines[i], names[i], peers[i]->amplitude);
        for (int i = 0; i < 2; i++)
            rig_peer_free(peers[i]);
        qp_test_server_kill(server);
        for (int i = 0; i < 2; i++)
            rig_wait_until(watch_look(engines[i]) && status.state == QP_SERVER_LOST);
    }
    qp_engine_free(engines[0]);
    g_autoptr(QpTestServer) server = watch_start_server(48000);
    g_autoptr(QpJack) usurper = rig_open(names[1], 1, 0);
    g_autoptr(QpEngine) engine = engines[1];
    rig_wait_until(watch_look(engine) && status.state == QP_SERVER_RUNNING);
    ck_assert_str_eq(status.client_name, names[0]);
}

void upsets_add_tests(TCase *tests)
{
    tcase_add_test(tests, tone_holds_through_every_period);
    tcase_add_test(tests, source_comes_two_seconds_late_and_goes_and_returns);
    tcase_add_test(tests, tone_and_meters_come_through_a_freewheel);
    if (!qp_jack_is_pipewire())
        tcase_add_test(tests, freewheel_is_a_dropout_for_a_sound_card);
    tcase_add_test(tests, spike_during_a_stall_of_the_window_is_held_exactly);
    tcase_add_test(tests, two_instances_keep_their_names_and_connections);
}
