/* What the Line-up page has heard, and what it is judged against. */
#pragma once

#include "analysis/lineup/live.h"
#include "analysis/lineup/verdict.h"
#include "engine/analysis_thread.h"

/** Its results are QpLineupState, and it has no settings. */
extern const QpAnalysis qp_lineup_analysis;

typedef struct {
    QpLineupState reception;
    QpVerdict verdict; /* with each channel's calibration */
    double tolerance_db;
    unsigned first_channel; /* of the source, from 0 */
    gboolean is_demo;
    gboolean is_file;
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
