/* The noise meter's analysis, and its state in words. */
#pragma once

#include "model/analysis_runner.h"
#include "report/noise_report.h"

/** Its results are QpNoise, and it has no settings. */
extern const QpAnalysis qp_noise_analysis;

/** A runner's result, or blank readings while it has none. Valid until the next call. */
QpNoiseReport qp_noise_report_of(QpAnalysisRunner *runner);

/** The failure, or the warnings; "" for none. */
char *qp_noise_doubts(QpAnalysisRunner *runner);

/** What the readings are, or why there are none. */
const char *qp_noise_state_text(QpAnalysisRunner *runner);
