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
} QpIdentTemplate;

/** Clear it after use. */
QpIdentTemplate qp_template_make(QpLineupSignal signal, const QpPattern *pattern, unsigned n_legs);
void qp_template_clear(QpIdentTemplate *ident_template);

/** The idents, in all their variants, that this many channels may carry. Elements are
 * QpIdentTemplate. */
GArray *qp_templates_new(unsigned n_channels);

/** `leg` may be QP_LEG_SUM, and the time may lie in any cycle. */
static inline QpWanted qp_template_at(const QpIdentTemplate *ident_template, int leg, double time_s)
{
    double cycles = time_s / ident_template->pattern.cycle_s;
    size_t moment = (size_t)((cycles - floor(cycles)) * (double)ident_template->n_moments);
    size_t row = leg == QP_LEG_SUM ? ident_template->n_legs : (size_t)leg;
    return ident_template
        ->wanted[row * ident_template->n_moments + MIN(moment, ident_template->n_moments - 1)];
}

static inline gboolean qp_template_is_lfe(const QpIdentTemplate *ident_template, int leg)
{
    return ident_template->n_legs >= 6 && leg == 3;
}
