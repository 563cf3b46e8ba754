/* A page's analysis: its source, and its newest result. Main thread only. */
#pragma once

#include "engine/analysis_thread.h"
#include "model/instrument.h"

typedef struct {
    const QpAnalysis *analysis;
    unsigned most_channels;
    QpSilence silence; /* which leaves it nothing to measure */
} QpAnalysisSpec;

/**
 * Live, it begins again whenever its inputs get another source. Signals:
 *   "changed" ()  the result, the status or the source has
 *   "figures" ()  the same, but slowly enough for words and figures to be read
 *   "source" ()   it is shown or hidden, or has another source
 */
#define QP_TYPE_ANALYSIS_RUNNER (qp_analysis_runner_get_type())
G_DECLARE_FINAL_TYPE(QpAnalysisRunner, qp_analysis_runner, QP, ANALYSIS_RUNNER, GObject)

/** It starts live, and waits to be shown. */
QpAnalysisRunner *qp_analysis_runner_new(QpInstrument *instrument, QpAnalysisSpec spec,
                                         gconstpointer settings);
const QpAnalysisSpec *qp_analysis_runner_spec(QpAnalysisRunner *self);

/** Emits "changed", and "figures" at once, for a page whose own controls have changed. */
void qp_analysis_runner_announce(QpAnalysisRunner *self);

/** Live work runs only while it is shown. Work on a file goes on, and its result stays. */
void qp_analysis_runner_set_shown(QpAnalysisRunner *self, gboolean shown);

/** Live, the analysis is adjusted, and the old result stays till the next. A file is analysed
 * again. */
void qp_analysis_runner_set_settings(QpAnalysisRunner *self, gconstpointer settings);

/** Forgets the result, and begins again. */
void qp_analysis_runner_restart(QpAnalysisRunner *self);

/** NULL cancels the work on a file, and goes back to the live inputs. */
void qp_analysis_runner_set_file(QpAnalysisRunner *self, GFile *file);
GFile *qp_analysis_runner_file(QpAnalysisRunner *self);

/** The inputs, or the file's channels: 0 until it is open. */
unsigned qp_analysis_runner_n_offered(QpAnalysisRunner *self);

/** Which of those the analysis is given. `most` is exactly how many. */
QpChannelRange qp_analysis_runner_range(QpAnalysisRunner *self);
void qp_analysis_runner_set_range(QpAnalysisRunner *self, QpChannelRange range);

/** One for each channel of that range. A file's are assumed. */
const QpCalibration *qp_analysis_runner_calibrations(QpAnalysisRunner *self);

/** Valid until the next "changed". NULL before the first, after a failure, and with no audio. */
gconstpointer qp_analysis_runner_result(QpAnalysisRunner *self);

/** Valid as long. A page shows `error` and `warnings` itself. */
const QpAnalysisStatus *qp_analysis_runner_status(QpAnalysisRunner *self);
