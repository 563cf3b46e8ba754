/* Gated statistics of loudness blocks, in constant memory however long the programme. */
#pragma once

#include "dsp/decibels.h"

#include <glib.h>

/* Bins of 0.01 LU from the absolute gate to +90 LUFS, which no repaired input can reach. */
enum {
    QP_GATING_BINS = 16000
};

/** All zeros is empty. Each bin keeps its exact power, so only a gate's own bin is approximate. */
typedef struct {
    struct {
        guint64 n_blocks;
        double power;
    } bins[QP_GATING_BINS];
    size_t n_bins_used;
    guint64 n_blocks;
    double power;
} QpGating;

/** BS.1770: the loudness of a weighted sum of K-weighted mean squares. */
static inline double qp_lufs(double power)
{
    return -0.691 + qp_power_db(power);
}

/** A block below -70 LUFS is left out. */
void qp_gating_add(QpGating *gating, double power);

/** BS.1770 integrated loudness; NAN with no blocks. */
double qp_gating_integrated_lufs(const QpGating *gating);

/** EBU Tech 3342 loudness range; NAN with no blocks. */
double qp_gating_range_lu(const QpGating *gating);
