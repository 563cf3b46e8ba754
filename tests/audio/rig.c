/* Clients and checks that the tests on a live server share. */
#include "rig.h"
#include "base/warning.h"

#include <math.h>
#include <string.h>

enum {
    PEER_PERIOD = 48,
    STALL_US = 300000,
};

QpJack *rig_open(const char *name, unsigned n_inputs, unsigned n_outputs)
{
    g_autoptr(GError) error = NULL;
    QpJack *jack = qp_jack_open(&(QpJackOptions){name, NULL, n_inputs, n_outputs}, &error);
    ck_assert_msg(jack, "%s", error ? error->message : "");
    return jack;
}

QpSource *rig_listen(QpJack *jack, const char *port)
{
    rig_wait_until(qp_ports_exists(jack, port));
    ck_assert(qp_ports_connect_all(jack, QP_INPUT, (const char *[]){port, NULL}, NULL));
    return qp_source_open_jack(jack);
}

void rig_skip(QpSource *source, size_t n_frames)
{
    g_autoptr(QpBlock) block = qp_block_new(source->n_channels);
    for (guint64 end = source->n_read + n_frames; source->n_read < end;)
        ck_assert(qp_source_read(source, block, end - source->n_read, NULL));
}

/* Never zero, different in every channel, and using all of a float's bits. */
static double numbered(size_t frame, unsigned channel)
{
    guint32 hash = (guint32)(frame * QP_MAX_CHANNELS + channel + 1) * 2654435761U;
    return ldexp((hash >> 8) | 1, -24);
}

static void queue_numbered(QpJack *sender, size_t n_numbered)
{
    g_autoptr(QpBlock) block = qp_block_new(qp_jack_n_outputs(sender));
    qp_jack_set_held(sender, TRUE);
    for (size_t first = 0; first < n_numbered; first += block->n_frames) {
        block->n_frames = MIN(QP_BLOCK_FRAMES, n_numbered - first);
        for (unsigned c = 0; c < block->n_channels; c++)
            for (size_t i = 0; i < block->n_frames; i++)
                block->channel[c][i] = numbered(first + i, c);
        ck_assert(qp_jack_write(sender, block));
    }
    qp_jack_set_held(sender, FALSE);
}

static void connect_across(QpJack *sender, QpJack *receiver)
{
    g_auto(GStrv) names = g_new0(char *, QP_MAX_CHANNELS + 1);
    for (unsigned c = 0; c < qp_jack_n_outputs(sender); c++) {
        names[c] = g_strdup_printf("%s:out_%u", qp_jack_name(sender), c + 1);
        rig_wait_until(qp_ports_exists(receiver, names[c]));
    }
    ck_assert(qp_ports_connect_all(receiver, QP_INPUT, (const char *const *)names, NULL));
}

void rig_assert_exact(QpJack *sender, QpJack *receiver)
{
    connect_across(sender, receiver);
    g_autoptr(QpSource) source = qp_source_open_jack(receiver);
    g_autoptr(QpBlock) block = qp_block_new(source->n_channels);
    rig_skip(source, 1);
    size_t n_numbered = MIN(source->rate_hz / 2, 24000);
    queue_numbered(sender, n_numbered);
    size_t n_wrong = 0;
    for (size_t frame = 0; frame < n_numbered;) {
        ck_assert(qp_source_read(source, block, n_numbered - frame, NULL));
        ck_assert_msg(source->n_read < 20 * (guint64)source->rate_hz, "nothing arrives");
        for (size_t i = 0; i < block->n_frames; i++) {
            if (frame == 0 && block->channel[0][i] == 0.0)
                continue;
            for (unsigned c = 0; c < block->n_channels; c++)
                n_wrong += block->channel[c][i] != numbered(frame, c);
            frame++;
        }
    }
    ck_assert_uint_eq(n_wrong, 0);
}

/* A stalled peer touches its port while the server goes on. That race is the test's purpose. */
__attribute__((no_sanitize("thread"))) static int run_peer(jack_nframes_t n_frames, void *data)
{
    RigPeer *peer = data;
    unsigned stall_us = peer->stall_us;
    if (stall_us + peer->delay_us)
        g_usleep(stall_us + peer->delay_us);
    peer->stall_us -= stall_us;
    float *samples = jack_port_get_buffer(peer->port, n_frames);
    float amplitude = peer->amplitude;
    for (jack_nframes_t i = 0; i < n_frames; i++, peer->phase = (peer->phase + 1) % PEER_PERIOD)
        samples[i] = amplitude * (float)cos(2.0 * G_PI * peer->phase / PEER_PERIOD);
    float spike = atomic_exchange(&peer->spike, 0.0F);
    if (spike != 0.0F)
        samples[0] = spike;
    return 0;
}

RigPeer *rig_peer_new(const char *name, float amplitude)
{
    RigPeer *peer = g_new0(RigPeer, 1);
    peer->amplitude = amplitude;
    peer->client = qp_test_open_client(name, NULL);
    peer->port =
        jack_port_register(peer->client, "out [L]", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    jack_set_process_callback(peer->client, run_peer, peer);
    ck_assert_int_eq(jack_activate(peer->client), 0);
    return peer;
}

void rig_peer_free(RigPeer *peer)
{
    /* Closing cancels the peer's thread, which ThreadSanitizer cannot follow during a sleep. */
    rig_wait_until(peer->stall_us == 0);
    jack_client_close(peer->client);
    g_free(peer);
}

void rig_assert_stall_is_counted(void)
{
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 0);
    g_autoptr(RigPeer) peer = rig_peer_new("peer", 0.5F);
    g_autoptr(QpSource) source = rig_listen(jack, "peer:out [L]");
    rig_skip(source, 4800);
    guint64 n_before = source->n_dropouts;
    peer->stall_us = STALL_US;
    rig_skip(source, 48000);
    ck_assert_uint_gt(source->n_dropouts, n_before);
    ck_assert(source->warnings & QP_WARNING_DROPOUT);
    ck_assert_uint_gt(qp_jack_status(jack).n_dropouts, 0);
}

void rig_assert_names_are_kept_apart(void)
{
    g_autoptr(QpJack) first = rig_open(NULL, 1, 0);
    g_autoptr(QpJack) second = rig_open(NULL, 1, 0);
    ck_assert_str_eq(qp_jack_name(first), "quasipeak");
    ck_assert_str_eq(qp_jack_name(second), "quasipeak-2");
    g_autofree char *port = g_strconcat(qp_jack_name(second), ":in_1", NULL);
    rig_wait_until(qp_ports_exists(first, port));

    g_autoptr(GError) error = NULL;
    ck_assert(!qp_jack_open(&(QpJackOptions){.client_name = "quasipeak", .n_inputs = 1}, &error));
    ck_assert(strstr(error->message, "already named “quasipeak”"));
}
