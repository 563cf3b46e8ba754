/* Programme loudness: ITU-R BS.1770, EBU Tech 3341 and 3342. */
#include "meter/loudness.h"

#include <string.h>

#include "dsp/decibels.h"
#include "dsp/kernels/kernels.h"
#include "meter/gating.h"

/* The windows move in hops of 10 ms, so that their maxima do not depend on where a sound falls. */
enum {
    HOPS_PER_S = 100,
    HOPS_PER_BLOCK = HOPS_PER_S / QP_LOUDNESS_POINTS_PER_S,
    MOMENTARY_HOPS = 40,
    SHORT_TERM_HOPS = 300,
    N_SECTIONS = 2,
};

/* BS.1770 gives the K-weighting at 48 kHz. At other rates it is matched at the reference tone. */
static const QpBiquad k_weighting[N_SECTIONS] = {
    {1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585},
    {1, -2, 1, -1.99004745483398, 0.99007225036621},
};
static const double k_weighting_rate_hz = 48000;
static const double reference_hz = 997;

typedef struct {
    double weight;
    QpWeighing weighing; /* with the energy of this hop so far */
} Channel;

typedef struct {
    double energy;
    size_t n_frames;
} Hop;

/* What a reset forgets. */
typedef struct {
    QpGating momentary;
    QpGating short_term;
    guint64 n_hops;
    guint64 n_unbroken_hops; /* since the start or the last pause */
    guint64 n_points;        /* of the history */
} Integration;

struct QpLoudness {
    double rate_hz;
    QpBiquad filter[N_SECTIONS];
    Channel channels[QP_MAX_CHANNELS];
    Hop hops[SHORT_TERM_HOPS];
    guint64 n_hops;
    size_t n_frames; /* of this hop so far */
    Integration integration;
    QpLoudnessPoint *history; /* made with the first weights */
    gboolean gates_are_stale;
    QpLoudnessReading reading;
};

double qp_loudness_weight(QpRole role)
{
    if (role == QP_ROLE_LFE || role == QP_ROLE_UNUSED)
        return 0;
    return role == QP_ROLE_LEFT_SURROUND || role == QP_ROLE_RIGHT_SURROUND ? 1.41 : 1;
}

static void forget_windows(QpLoudness *loudness)
{
    loudness->n_hops = loudness->n_frames = 0;
    loudness->reading.momentary_lufs = loudness->reading.short_term_lufs = NAN;
    qp_loudness_reset(loudness);
}

QpLoudness *qp_loudness_new(double rate_hz)
{
    QpLoudness *loudness = g_new0(QpLoudness, 1);
    qp_loudness_set_rate(loudness, rate_hz);
    forget_windows(loudness);
    return loudness;
}

void qp_loudness_free(QpLoudness *loudness)
{
    g_free(loudness->history);
    g_free(loudness);
}

void qp_loudness_set_weights(QpLoudness *loudness, const double *weights)
{
    gboolean changed = FALSE;
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        changed |= loudness->channels[c].weight != weights[c];
    if (!changed)
        return;
    if (!loudness->history)
        loudness->history = g_new(QpLoudnessPoint, QP_LOUDNESS_HISTORY_POINTS);
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        loudness->channels[c] = (Channel){.weight = weights[c]};
    forget_windows(loudness);
}

void qp_loudness_set_rate(QpLoudness *loudness, double rate_hz)
{
    if (rate_hz == loudness->rate_hz)
        return;
    loudness->rate_hz = rate_hz;
    for (int s = 0; s < N_SECTIONS; s++)
        loudness->filter[s] =
            qp_biquad_retune(&k_weighting[s], k_weighting_rate_hz, rate_hz, reference_hz);
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        loudness->channels[c] = (Channel){.weight = loudness->channels[c].weight};
    loudness->n_frames = 0;
}

/* Hops differ by a frame where the rate is no multiple of 100, and each second comes out whole. */
static size_t hop_frames(const QpLoudness *loudness)
{
    size_t rate_hz = (size_t)loudness->rate_hz, hop = loudness->n_hops % HOPS_PER_S;
    return rate_hz * (hop + 1) / HOPS_PER_S - rate_hz * hop / HOPS_PER_S;
}

static void flush_denormals(QpWeighing *state)
{
    if (qp_flush_denormal(state->between[0]) == 0 && qp_flush_denormal(state->between[1]) == 0)
        state->between[0] = state->between[1] = 0;
    if (qp_flush_denormal(state->out[0]) == 0 && qp_flush_denormal(state->out[1]) == 0)
        state->out[0] = state->out[1] = 0;
}

static void weigh(QpLoudness *loudness, const QpBlock *block, size_t first, size_t n_frames)
{
    QpWeighing *states[QP_MAX_CHANNELS];
    const double *samples[QP_MAX_CHANNELS];
    size_t n_channels = 0;
    for (unsigned c = 0; c < block->n_channels; c++)
        if (loudness->channels[c].weight != 0) {
            states[n_channels] = &loudness->channels[c].weighing;
            samples[n_channels++] = block->channel[c] + first;
        }
    qp_kernels()->weigh(loudness->filter, states, samples, n_channels, n_frames);
    for (size_t c = 0; c < n_channels; c++)
        flush_denormals(states[c]);
}

/* NAN until the window has filled. */
static double window_power(const QpLoudness *loudness, unsigned n_hops)
{
    if (loudness->n_hops < n_hops)
        return NAN;
    Hop sum = {0};
    for (guint64 i = loudness->n_hops - n_hops; i < loudness->n_hops; i++) {
        sum.energy += loudness->hops[i % SHORT_TERM_HOPS].energy;
        sum.n_frames += loudness->hops[i % SHORT_TERM_HOPS].n_frames;
    }
    return sum.energy / (double)sum.n_frames;
}

/* A window counts only if all of it lies after the start or the last pause. */
static void integrate(QpLoudness *loudness, double power, unsigned n_hops, QpGating *gating,
                      double *max_lufs)
{
    guint64 n_unbroken = loudness->integration.n_unbroken_hops;
    if (n_unbroken < n_hops)
        return;
    *max_lufs = fmax(*max_lufs, qp_lufs(power));
    if (n_unbroken % HOPS_PER_BLOCK == 0) {
        qp_gating_add(gating, power);
        loudness->gates_are_stale = TRUE;
    }
}

static void end_hop(QpLoudness *loudness)
{
    Hop hop = {.n_frames = loudness->n_frames};
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++) {
        hop.energy += loudness->channels[c].weight * loudness->channels[c].weighing.energy;
        loudness->channels[c].weighing.energy = 0;
    }
    loudness->hops[loudness->n_hops++ % SHORT_TERM_HOPS] = hop;
    loudness->n_frames = 0;

    QpLoudnessReading *reading = &loudness->reading;
    Integration *integration = &loudness->integration;
    double momentary = window_power(loudness, MOMENTARY_HOPS);
    double short_term = window_power(loudness, SHORT_TERM_HOPS);
    reading->momentary_lufs = qp_lufs(momentary);
    reading->short_term_lufs = qp_lufs(short_term);
    if (loudness->history && loudness->n_hops % HOPS_PER_BLOCK == 0)
        loudness->history[integration->n_points++ % QP_LOUDNESS_HISTORY_POINTS] =
            (QpLoudnessPoint){(float)reading->momentary_lufs, (float)reading->short_term_lufs};
    if (reading->paused)
        return;
    integration->n_hops++;
    integration->n_unbroken_hops++;
    integrate(loudness, momentary, MOMENTARY_HOPS, &integration->momentary,
              &reading->max_momentary_lufs);
    integrate(loudness, short_term, SHORT_TERM_HOPS, &integration->short_term,
              &reading->max_short_term_lufs);
}

void qp_loudness_process(QpLoudness *loudness, const QpBlock *block)
{
    for (size_t first = 0; first < block->n_frames;) {
        size_t n_frames = MIN(block->n_frames - first, hop_frames(loudness) - loudness->n_frames);
        weigh(loudness, block, first, n_frames);
        first += n_frames;
        loudness->n_frames += n_frames;
        if (loudness->n_frames == hop_frames(loudness))
            end_hop(loudness);
    }
}

void qp_loudness_set_paused(QpLoudness *loudness, gboolean paused)
{
    loudness->reading.paused = paused;
    if (paused)
        loudness->integration.n_unbroken_hops = 0;
}

void qp_loudness_cast_doubt(QpLoudness *loudness)
{
    loudness->reading.in_doubt |= !loudness->reading.paused;
}

void qp_loudness_reset(QpLoudness *loudness)
{
    loudness->reading.in_doubt = FALSE;
    memset(&loudness->integration, 0, sizeof loudness->integration);
    loudness->gates_are_stale = TRUE;
    qp_loudness_reset_maxima(loudness);
}

void qp_loudness_reset_maxima(QpLoudness *loudness)
{
    loudness->reading.max_momentary_lufs = loudness->reading.max_short_term_lufs = NAN;
}

QpLoudnessReading qp_loudness_read(QpLoudness *loudness)
{
    const Integration *integration = &loudness->integration;
    if (loudness->gates_are_stale) {
        loudness->reading.integrated_lufs = qp_gating_integrated_lufs(&integration->momentary);
        loudness->reading.range_lu = qp_gating_range_lu(&integration->short_term);
        loudness->gates_are_stale = FALSE;
    }
    loudness->reading.integrated_s = (double)integration->n_hops / HOPS_PER_S;
    return loudness->reading;
}

size_t qp_loudness_history(const QpLoudness *loudness, QpLoudnessPoint *points, size_t most)
{
    const Integration *integration = &loudness->integration;
    size_t n_points = MIN(MIN(most, QP_LOUDNESS_HISTORY_POINTS), integration->n_points);
    for (size_t i = 0; i < n_points; i++)
        points[i] =
            loudness->history[(integration->n_points - n_points + i) % QP_LOUDNESS_HISTORY_POINTS];
    return n_points;
}
