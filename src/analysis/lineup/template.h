/* What each leg of an ident should carry at each moment, tabulated for the receiver. */
#pragma once

#include "analysis/lineup/lineup.h"
#include "signal/pattern.h"

typedef struct {
    float hz; /* 0 for nothing */
    float db;
    gboolean is_judged; /* false near an edge, and wherever circuits may rightly differ */
} QpWanted;

typedef struct {
    QpLineupSignal signal;
    QpPattern pattern;
    unsigned n_legs;
    size_t n_moments;
    QpWanted *wanted;
} QpStencil;

/** Clear it after use. */
QpStencil qp_stencil_make(QpLineupSignal signal, const QpPattern *pattern, unsigned n_legs);
void qp_stencil_clear(QpStencil *stencil);

/** The idents, in all their variants, that this many channels may carry. Elements are QpStencil. */
GArray *qp_stencils_new(unsigned n_channels);

/** `leg` may be QP_LEG_SUM, and the time may lie in any cycle. */
static inline QpWanted qp_stencil_at(const QpStencil *stencil, int leg, double time_s)
{
    double cycles = time_s / stencil->pattern.cycle_s;
    size_t moment = (size_t)((cycles - floor(cycles)) * (double)stencil->n_moments);
    size_t row = leg == QP_LEG_SUM ? stencil->n_legs : (size_t)leg;
    return stencil->wanted[row * stencil->n_moments + MIN(moment, stencil->n_moments - 1)];
}

static inline gboolean qp_stencil_is_lfe(const QpStencil *stencil, int leg)
{
    return stencil->n_legs >= 6 && leg == 3;
}
