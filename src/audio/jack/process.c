/* The process callback, and the writer's end of its playback ring. */
#include "audio/jack/client_private.h"

#include <errno.h>
#include <string.h>

enum {
    CAPTURE_S = 2,
    MIN_CAPTURE_FRAMES = 1 << 16,
    MAX_CAPTURE_SAMPLES = 1 << 24,
    MAX_WAKINGS_PER_S = 120,
    MAX_XRUN_MARKS_PER_S = 50, /* so that a run of them cannot use up the ring's marks */
    WAIT_US = G_USEC_PER_SEC / QP_WAITS_PER_S,
    SETTLING_US = 50000, /* PipeWire agrees a connection's buffers after it reports it */
    MAX_SETTLING_US = 1000000,
    SETTLING_STEP_US = 5000,
};

void qp_rings_init(QpJack *jack)
{
    unsigned n_inputs = jack->n_ports[QP_INPUT];
    unsigned most = MAX_CAPTURE_SAMPLES / MAX(n_inputs, 1);
    jack->reader.format.rate_hz = jack->rate_hz;
    jack->capture = qp_ring_new(
        n_inputs, CLAMP(CAPTURE_S * jack->reader.format.rate_hz, MIN_CAPTURE_FRAMES, most));
    jack->playback = qp_ring_new(jack->n_ports[QP_OUTPUT], QP_PLAYBACK_FRAMES);
}

void qp_rings_clear(QpJack *jack)
{
    qp_ring_free(jack->capture);
    qp_ring_free(jack->playback);
}

static void post_once(sem_t *semaphore)
{
    int value = 0;
    sem_getvalue(semaphore, &value);
    if (value <= 0)
        sem_post(semaphore);
}

void qp_rings_wake(QpJack *jack)
{
    post_once(&jack->captured);
    post_once(&jack->played);
}

double qp_rings_idle_s(QpJack *jack)
{
    unsigned of_reader = jack->n_idle_waits[QP_INPUT], of_writer = jack->n_idle_waits[QP_OUTPUT];
    return (double)MAX(of_reader, of_writer) / QP_WAITS_PER_S;
}

/* After a hang, the writer has been told that its signal is off. */
static void end_idleness(QpJack *jack)
{
    if (qp_rings_idle_s(jack) >= QP_JACK_TIMEOUT_S)
        qp_ring_discard(jack->playback);
    jack->n_idle_waits[QP_INPUT] = jack->n_idle_waits[QP_OUTPUT] = 0;
}

static void fetch_buffers(QpJack *jack, QpDirection direction, jack_nframes_t n_frames,
                          float **buffers)
{
    for (unsigned c = 0; c < jack->n_ports[direction]; c++)
        buffers[c] = jack_port_get_buffer(jack->ports[direction][c], n_frames);
}

static void play(QpJack *jack, jack_nframes_t n_frames)
{
    float *buffers[QP_MAX_CHANNELS];
    fetch_buffers(jack, QP_OUTPUT, n_frames, buffers);
    /* In this order, so that the writer starting or ending meanwhile is never taken amiss. */
    gboolean was_playing = jack->playing;
    size_t n_queued = qp_ring_n_filled(jack->playback);
    size_t n_played = jack->held ? 0 : MIN(n_queued, n_frames);
    if (n_played > 0 && jack->onset < 0)
        jack->onset = (gint64)jack->last.n_captured;
    qp_ring_read(jack->playback, buffers, n_played);
    for (unsigned c = 0; c < jack->n_ports[QP_OUTPUT]; c++)
        memset(buffers[c] + n_played, 0, sizeof(float) * (n_frames - n_played));
    if (n_played < n_frames && was_playing && jack->playing)
        jack->n_underruns++;
}

/* Whether this cycle follows on from the last. */
static gboolean follow_clock(QpJack *jack, jack_nframes_t n_frames, jack_nframes_t time,
                             unsigned rate_hz)
{
    QpLastCycle *last = &jack->last;
    gboolean freewheeling = jack->freewheeling;
    /* At a change of period, jackd steps by the new one and PipeWire by the old. */
    jack_nframes_t step = time - last->time;
    gboolean in_step = step == last->n_frames || step == n_frames;
    /* The clock means nothing while the server freewheels. */
    gboolean unclocked = last->n_frames == 0 || freewheeling || last->freewheeling;
    gboolean same_rate = atomic_exchange(&jack->rate_hz, rate_hz) == rate_hz;
    if (last->n_frames != 0 && last->n_frames != n_frames) {
        jack->n_xruns++;
        jack->n_period_changes++;
    }
    /* A server leaves its sound card while it freewheels. */
    if (freewheeling != last->freewheeling)
        jack->n_xruns++;
    jack->period_frames = n_frames;
    last->time = time;
    last->n_frames = n_frames;
    last->freewheeling = freewheeling;
    return same_rate && (in_step || unclocked);
}

/* What the server has told of goes into the stream, for the reader may be well behind. */
static void note_news(QpJack *jack, unsigned rate_hz)
{
    QpLastCycle *last = &jack->last;
    unsigned n_reconnections = jack->n_reconnections;
    guint64 n_xruns = jack->n_xruns;
    if (n_reconnections != last->n_reconnections)
        last->mark.flags |= QP_MARK_CONNECTION;
    last->n_reconnections = n_reconnections;
    if (n_xruns == last->n_xruns ||
        last->n_captured - last->marked_xrun_at < rate_hz / MAX_XRUN_MARKS_PER_S)
        return;
    last->mark.flags |= QP_MARK_XRUN;
    last->marked_xrun_at = last->n_captured;
    last->n_xruns = n_xruns;
}

static gboolean mark_if_due(QpJack *jack, jack_nframes_t n_frames, unsigned rate_hz)
{
    QpRingMark *mark = &jack->last.mark;
    if (!mark->flags && mark->rate_hz == rate_hz && mark->period_frames == n_frames)
        return TRUE;
    if (!qp_ring_mark(jack->capture, (QpRingMark){mark->flags, rate_hz, n_frames}))
        return FALSE;
    *mark = (QpRingMark){0, rate_hz, n_frames};
    return TRUE;
}

static void capture(QpJack *jack, jack_nframes_t n_frames, unsigned rate_hz, gboolean continuous)
{
    QpLastCycle *last = &jack->last;
    float *buffers[QP_MAX_CHANNELS];
    fetch_buffers(jack, QP_INPUT, n_frames, buffers);
    if (last->n_captured == 0)
        last->n_xruns = jack->n_xruns;
    else if (!continuous || last->overflowing)
        last->mark.flags |= QP_MARK_DROPOUT;
    note_news(jack, rate_hz);
    gboolean stored = qp_ring_has_room(jack->capture, n_frames) &&
                      mark_if_due(jack, n_frames, rate_hz) &&
                      qp_ring_write(jack->capture, (const float *const *)buffers, n_frames);
    if (stored)
        last->n_captured += n_frames;
    else if (!last->overflowing)
        jack->n_dropouts++;
    last->overflowing = !stored;
}

static void wake_threads(QpJack *jack, jack_nframes_t n_frames, unsigned rate_hz)
{
    QpLastCycle *last = &jack->last;
    last->n_since_waking += n_frames;
    if (last->n_since_waking < rate_hz / MAX_WAKINGS_PER_S)
        return;
    last->n_since_waking = 0;
    post_once(&jack->played);
    post_once(&jack->captured);
}

int qp_process_callback(jack_nframes_t n_frames, void *data)
{
    QpJack *jack = data;
    unsigned rate_hz = jack_get_sample_rate(jack->client);
    gboolean continuous = follow_clock(jack, n_frames, jack_last_frame_time(jack->client), rate_hz);
    if (!continuous)
        jack->n_dropouts++;
    end_idleness(jack);
    /* On PipeWire, a client looped to itself hears silence if it fetches its inputs first. */
    play(jack, n_frames);
    if (jack->capturing)
        capture(jack, n_frames, rate_hz, continuous);
    jack->n_cycles++;
    wake_threads(jack, n_frames, rate_hz);
    return 0;
}

gboolean qp_rings_wait(QpJack *jack, QpDirection side)
{
    sem_t *semaphore = side == QP_INPUT ? &jack->captured : &jack->played;
    gint64 end_us = g_get_real_time() + WAIT_US;
    struct timespec end = {end_us / G_USEC_PER_SEC, end_us % G_USEC_PER_SEC * 1000};
    while (sem_timedwait(semaphore, &end) != 0)
        if (errno != EINTR) {
            jack->n_idle_waits[side]++;
            return FALSE;
        }
    return TRUE;
}

void qp_jack_settle(QpJack *jack)
{
    unsigned first = jack->n_cycles;
    for (int waited_us = 0; waited_us < MAX_SETTLING_US; waited_us += SETTLING_STEP_US) {
        if (jack->lost || qp_rings_idle_s(jack) >= QP_STALL_S ||
            (waited_us >= SETTLING_US && jack->n_cycles - first >= QP_SETTLING_CYCLES))
            return;
        g_usleep(SETTLING_STEP_US);
    }
}

size_t qp_jack_n_queued(QpJack *jack)
{
    return qp_ring_n_filled(jack->playback);
}

gboolean qp_jack_write(QpJack *jack, const QpBlock *block)
{
    return qp_ring_write_block(jack->playback, block);
}

void qp_jack_set_held(QpJack *jack, gboolean held)
{
    jack->held = held;
    if (held)
        jack->onset = -1;
}

gint64 qp_jack_onset(QpJack *jack)
{
    return jack->onset;
}

void qp_jack_set_playing(QpJack *jack, gboolean playing)
{
    jack->playing = playing;
}

gboolean qp_jack_wait_for_room(QpJack *jack)
{
    return qp_rings_wait(jack, QP_OUTPUT);
}
