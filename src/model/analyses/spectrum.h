/* What the Analyser page has heard. */
#pragma once

#include "analysis/analyser.h"
#include "engine/analysis_thread.h"
#include "meter/levels.h"

enum {
    QP_ANALYSER_CHANNELS = 2
};

/** Its settings are QpAnalyserSettings, and its results are QpFindings. */
extern const QpAnalysis qp_analyser_analysis;

typedef struct {
    const QpFindings *findings; /* borrowed; NULL for none */
    QpAnalysisStatus status;
    gboolean is_file;
    unsigned first_channel; /* of the source, from 0 */
    QpCalibration calibrations[QP_ANALYSER_CHANNELS];
} QpAnalyserResult;
