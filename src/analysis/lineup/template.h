/* What each leg of an ident should carry at each moment, tabulated for the detector. */
#pragma once

#include "analysis/lineup/stft.h"
#include "signal/pattern.h"

#define QP_HIGHEST_BASS_HZ 200

typedef struct {
    float hz; /* 0 for nothing */
    float db;
    gboolean may_have_bass; /* in place of nothing */
    gboolean is_judged;     /* false near an edge, and wherever circuits may rightly differ */
} QpWanted;

typedef struct {
    QpLineupSignal signal;
    QpPattern pattern;
    unsigned n_legs;
    size_t n_moments;
    QpWanted *wanted;
} QpIdentTemplate;

/**
 * Whether the first two channels' latest gaps could be those of GLITS or of the EBU stereo ident,
 * whichever leg has them. If so, makes a template with their times, which should explain `span`.
 */
gboolean qp_template_from_gaps(const QpStft *stft, QpIdentTemplate *ident, QpSpan *span);
void qp_template_clear(QpIdentTemplate *ident);

/** A QpIdentTemplate for each variant of each ident that this many channels may carry. */
GArray *qp_templates_new(unsigned n_channels);

/** `leg` may be QP_LEG_SUM, and the time may lie in any cycle. */
static inline QpWanted qp_template_at(const QpIdentTemplate *ident, int leg, double time_s)
{
    double cycles = time_s / ident->pattern.cycle_s;
    size_t moment = (size_t)((cycles - floor(cycles)) * (double)ident->n_moments);
    size_t row = leg == QP_LEG_SUM ? ident->n_legs : (size_t)leg;
    return ident->wanted[row * ident->n_moments + MIN(moment, ident->n_moments - 1)];
}

static inline gboolean qp_template_is_lfe(const QpIdentTemplate *ident, int leg)
{
    return ident->n_legs >= 6 && leg == 3;
}
