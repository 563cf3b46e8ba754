/* Programme loudness: ITU-R BS.1770, EBU Tech 3341 and 3342. */
#include "meter/loudness.h"

#include <string.h>

#include "meter/gating.h"

enum {
    HOPS_PER_BLOCK = QP_HOPS_PER_S / QP_LOUDNESS_POINTS_PER_S,
    MOMENTARY_HOPS = 40,
    SHORT_TERM_HOPS = 300,
};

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
    double weights[QP_MAX_CHANNELS];
    guint64 channels; /* a bit for each weight but 0 */
    gboolean skips_hop;
    Hop hops[SHORT_TERM_HOPS];
    guint64 n_hops;
    Integration integration;
    QpLoudnessPoint *history; /* made with the first weights */
    gboolean gates_are_stale;
    QpLoudnessReading reading;
};

double qp_loudness_weight(QpRole role)
{
    if (role == QP_ROLE_LFE || role == QP_ROLE_UNUSED)
        return 0;
    gboolean is_beside = role == QP_ROLE_LEFT_SURROUND || role == QP_ROLE_RIGHT_SURROUND ||
                         role == QP_ROLE_LEFT_WIDE || role == QP_ROLE_RIGHT_WIDE;
    return is_beside ? 1.41 : 1;
}

static void forget_windows(QpLoudness *loudness)
{
    qp_loudness_reset(loudness);
    loudness->n_hops = 0;
    loudness->reading.momentary_lufs = loudness->reading.short_term_lufs = NAN;
}

QpLoudness *qp_loudness_new(void)
{
    QpLoudness *loudness = g_new0(QpLoudness, 1);
    forget_windows(loudness);
    return loudness;
}

void qp_loudness_free(QpLoudness *loudness)
{
    g_free(loudness->history);
    g_free(loudness);
}

void qp_loudness_set_weights(QpLoudness *loudness, const double *weights, gboolean is_in_mid_hop)
{
    gboolean changed = FALSE;
    loudness->channels = 0;
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++) {
        changed |= loudness->weights[c] != weights[c];
        loudness->weights[c] = weights[c];
        loudness->channels |= (guint64)(weights[c] != 0) << c;
    }
    if (!changed)
        return;
    if (!loudness->history)
        loudness->history = g_new(QpLoudnessPoint, QP_LOUDNESS_HISTORY_POINTS);
    loudness->skips_hop = is_in_mid_hop;
    forget_windows(loudness);
}

guint64 qp_loudness_channels(const QpLoudness *loudness)
{
    return loudness->channels;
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

void qp_loudness_add_hop(QpLoudness *loudness, const QpHop *hop)
{
    if (!loudness->channels || loudness->skips_hop) {
        loudness->skips_hop = FALSE;
        return;
    }
    Hop sum = {.n_frames = hop->n_frames};
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        sum.energy += loudness->weights[c] * hop->energy[c];
    loudness->hops[loudness->n_hops++ % SHORT_TERM_HOPS] = sum;

    QpLoudnessReading *reading = &loudness->reading;
    Integration *integration = &loudness->integration;
    double momentary = window_power(loudness, MOMENTARY_HOPS);
    double short_term = window_power(loudness, SHORT_TERM_HOPS);
    reading->momentary_lufs = qp_lufs(momentary);
    reading->short_term_lufs = qp_lufs(short_term);
    if (loudness->n_hops % HOPS_PER_BLOCK == 0)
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
    if (loudness->n_hops > 0) /* half a megabyte, which a reader of no loudness never touches */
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
    loudness->reading.integrated_s = (double)integration->n_hops / QP_HOPS_PER_S;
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
