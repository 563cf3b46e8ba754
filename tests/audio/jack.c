/* The client, its ports and its source, on jackd. */
#include "audio/jack/client_private.h"
#include "audio/jack/open_lock.h"
#include "audio/jack/periods.h"
#include "audio/jack/timed_call.h"
#include "base/error.h"
#include "base/warning.h"
#include "rig.h"

#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/file.h>

static const struct {
    unsigned rate_hz;
    unsigned period_frames;
    unsigned n_channels;
} streams[] = {{48000, 256, 2}, {44100, 16, 1}, {384000, 8192, 64}, {8000, 128, 3}};

START_TEST(samples_arrive_exact)
{
    g_autoptr(QpTestServer) server =
        qp_test_server_start(streams[_i].rate_hz, streams[_i].period_frames);
    g_autoptr(QpJack) sender = rig_open("sender", 0, streams[_i].n_channels);
    g_autoptr(QpJack) receiver = rig_open(NULL, streams[_i].n_channels, 0);
    rig_assert_exact(sender, receiver);
    QpJackStatus status = qp_jack_status(receiver);
    ck_assert_uint_eq(status.rate_hz, streams[_i].rate_hz);
    ck_assert_uint_eq(status.period_frames, streams[_i].period_frames);
    ck_assert_uint_eq(status.n_dropouts, 0);
}
END_TEST

START_TEST(stalled_peer_is_a_dropout)
{
    g_autoptr(QpTestServer) server = qp_test_server_start_impatient(48000, 1024);
    rig_assert_stall_is_counted();
}
END_TEST

/* The peer's tone obeys x[n] = 2cos(ω)·x[n-1] - x[n-2]. Counts the jumps that were not marked. */
static unsigned count_unmarked_jumps(QpSource *source, size_t n_frames)
{
    g_autoptr(QpBlock) block = qp_block_new(1);
    double last[2] = {0};
    unsigned n_known = 0;
    unsigned n_jumps = 0;
    for (guint64 end = source->n_read + n_frames; source->n_read < end;) {
        ck_assert(qp_source_read(source, block, QP_BLOCK_FRAMES, NULL));
        n_known = source->after_discontinuity ? 0 : n_known;
        for (size_t i = 0; i < block->n_frames; i++, n_known++) {
            double expected = 2.0 * cos(2.0 * G_PI / 48.0) * last[0] - last[1];
            n_jumps += n_known >= 2 && fabs(block->channel[0][i] - expected) > 1e-6;
            last[1] = last[0];
            last[0] = block->channel[0][i];
        }
    }
    return n_jumps;
}

START_TEST(full_ring_is_a_dropout_at_the_right_frame)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 0);
    g_autoptr(RigPeer) peer = rig_peer_new("peer", 0.5F);
    g_autoptr(QpSource) source = rig_listen(jack, "peer:out [L]");
    jack_set_freewheel(peer->client, TRUE);
    rig_wait_until(qp_jack_status(jack).freewheeling && qp_jack_status(jack).n_dropouts > 0);
    ck_assert_uint_eq(count_unmarked_jumps(source, 1000000), 0);
    ck_assert_uint_gt(source->n_dropouts, 0);
    jack_set_freewheel(peer->client, FALSE);
    rig_wait_until(!qp_jack_status(jack).freewheeling);
}
END_TEST

START_TEST(period_changes_lose_nothing)
{
    static const unsigned periods[] = {16, 8192, 64, 2048, 256};
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 0);
    g_autoptr(RigPeer) peer = rig_peer_new("peer", 0.5F);
    g_autoptr(QpSource) source = rig_listen(jack, "peer:out [L]");
    for (size_t i = 0; i < G_N_ELEMENTS(periods); i++) {
        ck_assert_int_eq(jack_set_buffer_size(peer->client, periods[i]), 0);
        ck_assert_uint_eq(count_unmarked_jumps(source, 16384), 0);
        ck_assert_uint_eq(qp_jack_status(jack).period_frames, periods[i]);
    }
    ck_assert_uint_eq(source->warnings, 0);
}
END_TEST

static void give_peer_an_input(RigPeer *peer, const char *source)
{
    ck_assert(jack_port_register(peer->client, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0));
    ck_assert_int_eq(jack_connect(peer->client, source, "peer:in"), 0);
}

/* The connection that is made last closes the loop, so the peer runs after us and cannot hold us
 * up. */
START_TEST(late_peer_in_a_loop_is_a_dropout)
{
    g_autoptr(QpTestServer) server = qp_test_server_start_impatient(48000, 4096);
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 1);
    g_autoptr(RigPeer) peer = rig_peer_new("peer", 0.5F);
    give_peer_an_input(peer, "quasipeak:out_1");
    g_autoptr(QpSource) source = rig_listen(jack, "peer:out [L]");
    rig_skip(source, 8192);
    guint64 n_before = source->n_dropouts;
    peer->stall_us = 200000;
    rig_wait_until((rig_skip(source, 4096), source->n_dropouts > n_before));
}
END_TEST

START_TEST(a_repeated_period_is_a_loss_only_near_an_xrun)
{
    static const struct {
        float first_sample;
        unsigned n_xruns;
        gboolean is_loss;
    } periods[] = {
        {1, 0, FALSE}, {1, 0, FALSE}, {1, 0, FALSE},
        {1, 0, FALSE}, /* a tone that fits the period */
        {1, 1, FALSE}, {2, 1, FALSE}, {3, 1, FALSE},
        {4, 2, FALSE}, /* a server that waited */
        {5, 2, FALSE}, {6, 2, FALSE}, {6, 2, FALSE},
        {6, 3, TRUE}, /* the news comes late */
        {6, 4, FALSE}, {7, 4, TRUE},  {8, 4, FALSE},
    };
    QpPeriods state = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(periods); i++) {
        QpPeriodEdges edges = {2, 16, .heads[1] = {periods[i].first_sample}};
        gboolean at_xrun = i > 0 && periods[i].n_xruns != periods[i - 1].n_xruns;
        ck_assert_uint_eq(qp_periods_judge(&state, &edges, at_xrun ? QP_MARK_XRUN : 0, 32),
                          periods[i].is_loss ? QP_MARK_DROPOUT : 0);
    }
}
END_TEST

START_TEST(xruns_matter_only_with_hardware)
{
    static const char *const ports[] = {"peer:out [L]", "system:capture_1", "peer:out [L]"};
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 0);
    g_autoptr(RigPeer) peer = rig_peer_new("peer", 0.5F);
    if (_i != 1)
        give_peer_an_input(peer, _i ? "system:capture_1" : "peer:out [L]");
    g_autoptr(QpSource) source = rig_listen(jack, ports[_i]);
    guint64 n_xruns = qp_jack_status(jack).n_xruns;
    peer->stall_us = 100000;
    rig_wait_until(qp_jack_status(jack).n_xruns > n_xruns);
    rig_skip(source, 12000);
    ck_assert_int_eq(qp_ports_reach_hardware(jack), _i > 0);
    ck_assert_uint_eq(source->warnings, _i ? QP_WARNING_DROPOUT : 0);
}
END_TEST

static atomic_bool has_read;

static gpointer read_until_dropout(gpointer source)
{
    while (((QpSource *)source)->n_dropouts == 0)
        rig_skip(source, 1024);
    has_read = TRUE;
    return NULL;
}

/* A client that opens holds this lock for as long as its server keeps it waiting. */
START_TEST(an_xrun_does_not_make_the_reader_wait_for_a_client_that_opens)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 0);
    g_autoptr(QpSource) source = rig_listen(jack, "system:capture_1");
    QpClientLock *held = qp_client_lock();
    jack->n_xruns++;
    jack->n_graph_changes++;
    GThread *reader = g_thread_new("reader", read_until_dropout, source);
    rig_wait_until(has_read);
    pthread_mutex_unlock(held);
    g_thread_join(reader);
}
END_TEST

static void check_that_a_dry_ring_is_an_underrun_only_while_playing(QpJack *jack)
{
    qp_jack_settle(jack);
    ck_assert_uint_eq(qp_jack_status(jack).n_underruns, 0);
    qp_jack_set_playing(jack, TRUE);
    rig_wait_until(qp_jack_status(jack).n_underruns > 0);
}

static const struct {
    const char *port;
    const char *message;
} wrong_ports[] = {
    {"sytem:capture_2", "no port “sytem:capture_2”. The nearest are: system:capture_2"},
    {"system:playback_1", "cannot feed an input"},
    {"", "no port"},
};

static void check_that_one_wrong_port_connects_nothing(QpJack *jack)
{
    for (size_t i = 0; i < G_N_ELEMENTS(wrong_ports); i++) {
        g_autoptr(GError) error = NULL;
        const char *names[] = {"system:capture_1", wrong_ports[i].port, NULL};
        ck_assert(!qp_ports_connect_all(jack, QP_INPUT, names, &error));
        ck_assert_msg(strstr(error->message, wrong_ports[i].message), "%s", error->message);
        ck_assert(!qp_ports_reach_hardware(jack));
    }
}

static void check_that_ports_are_listed_by_client(QpJack *jack, RigPeer *peer)
{
    ck_assert(
        jack_port_register(peer->client, "late:one", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0));
    ck_assert(
        jack_port_register(peer->client, "midi", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0));
    g_autoptr(GPtrArray) list = qp_ports_list(jack, QP_INPUT);
    g_autoptr(GString) text = g_string_new("");
    for (unsigned i = 0; i < list->len; i++) {
        const QpPortInfo *info = list->pdata[i];
        g_string_append_printf(text, "%s/%s/%d ", info->client, info->port, info->physical);
    }
    ck_assert_str_eq(text->str, "system/capture_1/1 system/capture_2/1 A (b)/out [L]/0 "
                                "A (b)/late:one/0 quasipeak/out_1/0 ");
}

/* These share a server, since each server and client costs more than they do. */
START_TEST(names_ports_and_underruns)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autoptr(RigPeer) peer = rig_peer_new("A (b)", 0.0F);
    QpJack *jack = rig_open(NULL, 2, 1);
    check_that_one_wrong_port_connects_nothing(jack);
    check_that_ports_are_listed_by_client(jack, peer);
    check_that_a_dry_ring_is_an_underrun_only_while_playing(jack);
    qp_jack_close(jack);
    rig_assert_names_are_kept_apart();
}
END_TEST

START_TEST(no_server_says_how_to_start_one)
{
    g_autoptr(GError) error = NULL;
    qp_test_server_stop(qp_test_server_start(48000, 256));
    ck_assert(!qp_jack_open(&(QpJackOptions){.n_inputs = 1}, &error));
    ck_assert(g_error_matches(error, QP_ERROR, QP_ERROR_NO_SERVER));
    ck_assert(strstr(error->message, "jackd -n"));
}
END_TEST

START_TEST(lost_client_may_outlast_the_next_server)
{
    QpTestServer *first = qp_test_server_start(48000, 256);
    QpJack *old = rig_open(NULL, 1, 0);
    g_autoptr(QpSource) source = qp_source_open_jack(old);
    g_autoptr(QpBlock) block = qp_block_new(1);
    g_autoptr(GError) error = NULL;
    qp_test_server_kill(first);
    while (qp_source_read(source, block, QP_BLOCK_FRAMES, &error))
        continue;
    ck_assert(g_error_matches(error, QP_ERROR, QP_ERROR_NO_SERVER));

    g_autoptr(QpTestServer) second = qp_test_server_start(44100, 256);
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 1);
    ck_assert(!qp_ports_connect(old, QP_INPUT, 0, "system:capture_1", NULL));
    qp_jack_close(old);
    rig_assert_exact(jack, jack);
}
END_TEST

/* Stands for a server that answers only once somebody else has had the lock. */
static int request_the_lock(void *data, const char *first, const char *second)
{
    int other = open(QP_OPEN_LOCK_PATH, O_RDONLY | O_CLOEXEC);
    gboolean was_taken = flock(other, LOCK_EX | LOCK_NB) != 0;
    gboolean came_free = flock(other, LOCK_EX) == 0;
    close(other);
    return was_taken && came_free ? 0 : -1;
}

START_TEST(opening_takes_the_lock_and_a_hung_server_does_not_keep_it)
{
    ck_assert_int_eq(qp_timed_call_to_open((QpCall){.function = request_the_lock}, 10), 0);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, samples_arrive_exact, streams);
    tcase_add_test(tests, stalled_peer_is_a_dropout);
    tcase_add_test(tests, full_ring_is_a_dropout_at_the_right_frame);
    tcase_add_test(tests, period_changes_lose_nothing);
    tcase_add_loop_test(tests, xruns_matter_only_with_hardware, 0, 3);
    tcase_add_test(tests, an_xrun_does_not_make_the_reader_wait_for_a_client_that_opens);
    tcase_add_test(tests, late_peer_in_a_loop_is_a_dropout);
    tcase_add_test(tests, a_repeated_period_is_a_loss_only_near_an_xrun);
    tcase_add_test(tests, names_ports_and_underruns);
    tcase_add_test(tests, no_server_says_how_to_start_one);
    tcase_add_test(tests, opening_takes_the_lock_and_a_hung_server_does_not_keep_it);
    tcase_add_test(tests, lost_client_may_outlast_the_next_server);
}
