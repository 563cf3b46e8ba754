/* Gated statistics of loudness blocks. */
#include "meter/gating.h"

static const double absolute_gate_lufs = -70;
static const double bins_per_lu = 100;
static const double integrated_gate_lu = -10;
static const double range_gate_lu = -20;

/* The blocks that pass a gate. */
typedef struct {
    size_t first_bin;
    guint64 n_blocks;
    double power;
} Passed;

void qp_gating_add(QpGating *gating, double power)
{
    double above_lu = qp_lufs(power) - absolute_gate_lufs;
    if (above_lu <= 0)
        return;
    size_t bin = MIN((size_t)(above_lu * bins_per_lu), QP_GATING_BINS - 1);
    gating->bins[bin].n_blocks++;
    gating->bins[bin].power += power;
    gating->n_bins_used = MAX(gating->n_bins_used, bin + 1);
    gating->n_blocks++;
    gating->power += power;
}

static Passed pass(const QpGating *gating, double gate_lu)
{
    double gate = gating->power / (double)gating->n_blocks * pow(10, gate_lu / 10);
    Passed passed = {.first_bin = gating->n_bins_used};
    for (; passed.first_bin > 0; passed.first_bin--) {
        guint64 n_blocks = gating->bins[passed.first_bin - 1].n_blocks;
        double power = gating->bins[passed.first_bin - 1].power;
        if (power < gate * (double)n_blocks)
            break;
        passed.n_blocks += n_blocks;
        passed.power += power;
    }
    return passed;
}

double qp_gating_integrated_lufs(const QpGating *gating)
{
    if (gating->n_blocks == 0)
        return NAN;
    Passed passed = pass(gating, integrated_gate_lu);
    return qp_lufs(passed.power / (double)passed.n_blocks);
}

static double percentile_lufs(const QpGating *gating, const Passed *passed, double share)
{
    guint64 rank = (guint64)llround(share * (double)(passed->n_blocks - 1));
    size_t bin = passed->first_bin;
    for (; rank >= gating->bins[bin].n_blocks; bin++)
        rank -= gating->bins[bin].n_blocks;
    return qp_lufs(gating->bins[bin].power / (double)gating->bins[bin].n_blocks);
}

double qp_gating_range_lu(const QpGating *gating)
{
    if (gating->n_blocks == 0)
        return NAN;
    Passed passed = pass(gating, range_gate_lu);
    return percentile_lufs(gating, &passed, 0.95) - percentile_lufs(gating, &passed, 0.10);
}
