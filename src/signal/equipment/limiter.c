/* A peak limiter with an instant attack. */
#include "dsp/decibels.h"
#include "signal/equipment/stage.h"

/* Half a cycle of 20 Hz, so that the gain stands still on a steady tone and does not distort it. */
static const double hold_s = 0.025;
static const double release_db_per_s = 40.0;

typedef struct {
    double envelope;
    guint64 n_held;
} Limiter;

static double peak_at(const QpBlock *block, size_t i)
{
    double peak = 0.0;
    for (unsigned c = 0; c < block->n_channels; c++)
        peak = fmax(peak, fabs(block->channel[c][i]));
    return peak;
}

static void limit(const QpStageRun *run, QpBlock *block)
{
    Limiter *limiter = run->state;
    double ceiling = qp_gain(run->alignment_dbfs + run->stage->db);
    double fall = qp_gain(-release_db_per_s / run->rate_hz);
    guint64 n_hold = (guint64)(hold_s * run->rate_hz);
    for (size_t i = 0; i < block->n_frames; i++) {
        double peak = peak_at(block, i);
        if (++limiter->n_held > n_hold)
            limiter->envelope *= fall;
        if (peak >= limiter->envelope)
            limiter->n_held = 0;
        limiter->envelope = fmax(limiter->envelope, fmax(peak, ceiling));
        for (unsigned c = 0; c < block->n_channels; c++)
            block->channel[c][i] *= ceiling / limiter->envelope;
    }
}

const QpStageKind qp_stage_limiter = {sizeof(Limiter), limit};
