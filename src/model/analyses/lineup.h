/* The Line-up page's analysis, and its verdict in words and figures. */
#pragma once

#include "analysis/lineup/live.h"
#include "analysis/lineup/verdict.h"
#include "engine/analysis_thread.h"
#include "report/table.h"

typedef struct {
    gboolean has_layout; /* without one, a whole file is taken to be in its own order */
    QpRole roles[QP_MAX_CHANNELS];
} QpLineupSettings;

/** Its results are QpLineupState. Its settings may be NULL. */
extern const QpAnalysis qp_lineup_analysis;

typedef struct {
    QpLineupState state;
    QpVerdict verdict; /* with each channel's calibration */
    double tolerance_db;
    unsigned first_channel; /* of the source, from 0 */
    gboolean is_demo;
    QpAnalysisStatus status;
} QpLineupResult;

typedef enum {
    QP_STANDING_WAITING, /* there is no verdict */
    QP_STANDING_PROVISIONAL,
    QP_STANDING_RIGHT,
    QP_STANDING_WRONG,
} QpStanding;

/** The words of the verdict. */
typedef struct {
    QpStanding standing;
    char *headline;
    char *signal; /* which it is, and the balance */
    char *sentences;
    char *doubts; /* "" for none */
} QpSummary;

QpSummary qp_lineup_result_summary(const QpLineupResult *result);
void qp_summary_clear(QpSummary *summary);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QpSummary, qp_summary_clear)

enum {
    QP_FIGURE_NAME,
    QP_FIGURE_REMARK, /* what is wrong with the leg, or where it is patched */
    QP_FIGURE_ERROR,
    QP_FIGURE_LEVELS,
    QP_FIGURE_TONE, /* frequency, phase and steps */
};

/** A row of those for each channel. */
QpTable *qp_lineup_result_figures(const QpLineupResult *result);

/** A channel's gravest fault that trimming will not correct; QP_N_FAULTS for none. */
QpFault qp_lineup_result_fault(const QpLineupResult *result, unsigned channel);

/**
 * What each kind of meter should indicate: a row of headings, one for the alignment level, and one
 * for each channel, or for the highest and the lowest of more than two.
 */
QpTable *qp_lineup_result_indications(const QpLineupResult *result);
