/* The Analyser page's analysis, and its result in words and figures. */
#pragma once

#include "analysis/analyser.h"
#include "engine/analysis_thread.h"
#include "meter/levels.h"
#include "report/table.h"

enum {
    QP_ANALYSER_CHANNELS = 2
};

/** Its settings are QpAnalyserSettings, and its results are QpFindings. */
extern const QpAnalysis qp_analyser_analysis;

typedef struct {
    const QpFindings *findings; /* borrowed; NULL for none */
    QpAnalysisStatus status;
    unsigned first_channel; /* of the source, from 0 */
    QpCalibration calibrations[QP_ANALYSER_CHANNELS];
} QpAnalyserResult;

/** Why some or all figures are missing; "" if none is. */
char *qp_analyser_message(const QpAnalyserResult *result);

/** The warnings, each with its channel unless it is about them all; "" for none. */
char *qp_analyser_doubts(const QpAnalyserResult *result);

/** The command line's table, with levels in dBu too, and the harmonics last. It may be empty. */
QpTable *qp_analyser_figures(const QpAnalyserResult *result);
