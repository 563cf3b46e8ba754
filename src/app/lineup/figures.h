/* The Line-up page's figures, as tables of text. */
#pragma once

#include "model/analyses/lineup.h"
#include "report/table.h"

enum {
    QP_FIGURE_NAME,
    QP_FIGURE_REMARK, /* what is wrong with the leg, or where it is patched */
    QP_FIGURE_ERROR,
    QP_FIGURE_LEVELS,
    QP_FIGURE_TONE, /* frequency, phase and steps */
};

/** A row of those for each channel. */
QpTable *qp_lineup_result_figures(const QpLineupResult *result);

/** A channel's gravest fault that trimming will not mend; QP_N_FAULTS for none. */
QpFault qp_lineup_result_fault(const QpLineupResult *result, unsigned channel);

/**
 * What each kind of meter should indicate: a row of headings, one for the alignment level, and one
 * for each channel, or for the highest and the lowest of more than two.
 */
QpTable *qp_lineup_result_indications(const QpLineupResult *result);
