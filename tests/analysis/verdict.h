/* The verdict on a line-up signal where no channel is calibrated. */
#pragma once

#include "analysis/lineup/verdict.h"

static inline QpVerdict qp_lineup_judge(const QpLineup *lineup, double alignment_dbfs,
                                        double tolerance_db)
{
    QpCalibration calibrations[QP_MAX_CHANNELS];
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        calibrations[c] = qp_calibration_assume(alignment_dbfs, NULL);
    return qp_lineup_judge_calibrated(lineup, calibrations, tolerance_db);
}
