/* The process callback, and the far ends of its two rings. */
#include "audio/jack/client_private.h"
#include "audio/jack/ports.h"

#include <errno.h>
#include <math.h>
#include <string.h>

enum {
    CAPTURE_S = 2,
    MIN_CAPTURE_FRAMES = 1 << 16,
    MAX_CAPTURE_SAMPLES = 1 << 24,
    MAX_WAKINGS_PER_S = 120,
    WAKINGS_PER_DOZE = 8,
    NEWS_DELAYS_PER_S = 5,
    WAIT_US = G_USEC_PER_SEC / QP_WAITS_PER_S,
    SETTLING_CYCLES = 3,
    SETTLING_US = 50000, /* PipeWire agrees a new wire's buffers after it reports the wire */
    MAX_SETTLING_US = 1000000,
    SETTLING_STEP_US = 5000,
};

void qp_process_init(QpJack *jack)
{
    unsigned n_inputs = jack->n_ports[QP_INPUT];
    unsigned most = MAX_CAPTURE_SAMPLES / MAX(n_inputs, 1);
    jack->read_rate_hz = jack->rate_hz;
    jack->capture =
        qp_ring_new(n_inputs, CLAMP(CAPTURE_S * jack->read_rate_hz, MIN_CAPTURE_FRAMES, most));
    jack->playback = qp_ring_new(jack->n_ports[QP_OUTPUT], QP_PLAYBACK_FRAMES);
}

void qp_process_clear(QpJack *jack)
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

void qp_process_wake(QpJack *jack)
{
    post_once(&jack->captured);
    post_once(&jack->played);
}

unsigned qp_process_n_idle_waits(QpJack *jack)
{
    unsigned of_reader = jack->n_idle_waits[QP_INPUT], of_writer = jack->n_idle_waits[QP_OUTPUT];
    return MAX(of_reader, of_writer);
}

/* After a hang, the writer has been told that its signal is off. */
static void end_idleness(QpJack *jack)
{
    if (qp_process_n_idle_waits(jack) >= QP_WAITS_IN_A_HANG)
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

/* The cut is published before the frames that follow it, so that the reader cannot pass it. */
static gboolean mark_cut(QpJack *jack, gboolean is_seam)
{
    unsigned n_made = jack->n_cuts_made;
    if (n_made - jack->n_cuts_passed == QP_MAX_CUTS)
        return FALSE;
    jack->cuts[n_made % QP_MAX_CUTS] = (QpCut){jack->last.n_captured, jack->rate_hz, is_seam};
    jack->n_cuts_made = n_made + 1;
    jack->last.cut_is_due = FALSE;
    return TRUE;
}

static guint64 find_silent_inputs(const QpJack *jack, float *const *buffers, jack_nframes_t frame)
{
    guint64 inputs = 0;
    for (unsigned c = 0; c < jack->n_ports[QP_INPUT]; c++)
        inputs |= (guint64)(buffers[c][frame] == 0 && buffers[c][frame + 1] == 0) << c;
    return inputs;
}

/* What the server tells of may be heard this long before or after. */
static unsigned n_frames_near_news(const QpJack *jack, jack_nframes_t n_frames)
{
    return jack->rate_hz / NEWS_DELAYS_PER_S + SETTLING_CYCLES * n_frames;
}

/*
 * No server says in which cycle a wire takes effect. It is the one, soon after the news, at whose
 * very start an input leaves or enters digital silence.
 */
static gboolean is_at_seam(QpJack *jack, float *const *buffers, jack_nframes_t n_frames)
{
    QpLastCycle *last = &jack->last;
    if (n_frames < 2)
        return FALSE;
    unsigned n_reconnections = jack->n_reconnections;
    if (n_reconnections != last->n_reconnections)
        last->n_watched_frames = n_frames_near_news(jack, n_frames);
    last->n_reconnections = n_reconnections;
    gboolean at_seam =
        last->n_watched_frames > 0 && find_silent_inputs(jack, buffers, 0) != last->silent_inputs;
    last->n_watched_frames = MAX(last->n_watched_frames - n_frames, 0);
    last->silent_inputs = find_silent_inputs(jack, buffers, n_frames - 2);
    return at_seam;
}

static void end_doze_at_sound(QpJack *jack, float *const *buffers, jack_nframes_t n_frames)
{
    float peak = jack->waking_peak;
    unsigned n_loud = 0;
    for (unsigned c = 0; peak > 0 && n_loud == 0 && c < jack->n_ports[QP_INPUT]; c++)
        for (jack_nframes_t i = 0; i < n_frames; i++)
            n_loud += fabsf(buffers[c][i]) >= peak;
    if (n_loud > 0)
        jack->waking_peak = 0;
}

static void capture(QpJack *jack, jack_nframes_t n_frames)
{
    QpLastCycle *last = &jack->last;
    float *buffers[QP_MAX_CHANNELS];
    fetch_buffers(jack, QP_INPUT, n_frames, buffers);
    if (qp_echoes_show_loss(&last->echoes, buffers, jack->n_ports[QP_INPUT], n_frames,
                            jack->n_xruns, n_frames_near_news(jack, n_frames)) &&
        !last->cut_is_due) {
        last->cut_is_due = TRUE;
        jack->n_gaps++;
    }
    if (is_at_seam(jack, buffers, n_frames) && !last->cut_is_due)
        mark_cut(jack, TRUE);
    gboolean stored = (!last->cut_is_due || mark_cut(jack, FALSE)) &&
                      qp_ring_write(jack->capture, (const float *const *)buffers, n_frames);
    if (stored) {
        last->n_captured += n_frames;
    } else if (!last->overflowing) {
        last->cut_is_due = TRUE;
        jack->n_gaps++;
    }
    last->overflowing = !stored;
    end_doze_at_sound(jack, buffers, n_frames);
}

static void wake_threads(QpJack *jack, jack_nframes_t n_frames, unsigned rate_hz)
{
    QpLastCycle *last = &jack->last;
    last->n_since_waking += n_frames;
    if (last->n_since_waking < rate_hz / MAX_WAKINGS_PER_S)
        return;
    last->n_since_waking = 0;
    post_once(&jack->played);
    if (jack->waking_peak > 0 && ++last->n_dozed_wakings < WAKINGS_PER_DOZE)
        return;
    last->n_dozed_wakings = 0;
    post_once(&jack->captured);
}

int qp_process_callback(jack_nframes_t n_frames, void *data)
{
    QpJack *jack = data;
    unsigned rate_hz = jack_get_sample_rate(jack->client);
    gboolean continuous = follow_clock(jack, n_frames, jack_last_frame_time(jack->client), rate_hz);
    if (!continuous)
        jack->n_gaps++;
    end_idleness(jack);
    /* On PipeWire, a client looped to itself hears silence if it fetches its inputs first. */
    play(jack, n_frames);
    if (jack->capturing) {
        gboolean first = jack->last.n_captured == 0;
        jack->last.cut_is_due |= first || !continuous;
        capture(jack, n_frames);
    }
    jack->n_cycles++;
    wake_threads(jack, n_frames, rate_hz);
    return 0;
}

static gboolean wait_for(QpJack *jack, QpDirection side)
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
        if (jack->lost || qp_process_n_idle_waits(jack) >= QP_WAITS_IN_A_STALL ||
            (waited_us >= SETTLING_US && jack->n_cycles - first >= SETTLING_CYCLES))
            return;
        g_usleep(SETTLING_STEP_US);
    }
}

void qp_jack_start_capture(QpJack *jack)
{
    if (!jack->capturing)
        jack->read_rate_hz = jack->rate_hz;
    jack->capturing = TRUE;
}

/* Passes the cuts that lie at the reader's place, and shortens `n_frames` to end at the next. */
static gboolean pass_cuts(QpJack *jack, size_t *n_frames)
{
    gboolean passed = FALSE;
    for (; jack->n_cuts_passed != jack->n_cuts_made; jack->n_cuts_passed++) {
        QpCut cut = jack->cuts[jack->n_cuts_passed % QP_MAX_CUTS];
        if (cut.frame > jack->n_read) {
            *n_frames = (size_t)MIN(*n_frames, cut.frame - jack->n_read);
            break;
        }
        passed |= !cut.is_seam && (cut.frame > 0 || cut.rate_hz != jack->read_rate_hz);
        jack->read_at_seam |= cut.is_seam;
        jack->read_rate_hz = cut.rate_hz;
    }
    return passed;
}

gboolean qp_jack_read(QpJack *jack, QpBlock *block, size_t most)
{
    if (qp_ring_n_filled(jack->capture) == 0 && !jack->lost)
        wait_for(jack, QP_INPUT);
    size_t n_filled = qp_ring_n_filled(jack->capture);
    size_t n_frames = MIN(n_filled, most);
    jack->read_at_seam = FALSE;
    gboolean after_discontinuity = n_frames > 0 && pass_cuts(jack, &n_frames);
    qp_ring_read_block(jack->capture, block, n_frames);
    jack->n_read += block->n_frames;
    return after_discontinuity;
}

void qp_jack_doze(QpJack *jack, double waking_peak)
{
    jack->waking_peak = (float)waking_peak;
}

guint64 qp_jack_n_read(const QpJack *jack)
{
    return jack->n_read;
}

gboolean qp_jack_read_at_seam(const QpJack *jack)
{
    return jack->read_at_seam;
}

unsigned qp_jack_read_rate_hz(const QpJack *jack)
{
    return jack->read_rate_hz;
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
    return wait_for(jack, QP_OUTPUT);
}
