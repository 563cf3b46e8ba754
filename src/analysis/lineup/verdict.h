/* What is wrong with a circuit, from the line-up signal that came over it. */
#pragma once

#include "analysis/lineup/lineup.h"
#include "meter/levels.h"

#define QP_DEFAULT_TOLERANCE_DB 0.5

typedef enum {
    QP_FAULT_LEVEL,
    QP_FAULT_IMBALANCE,
    QP_FAULT_SWAPPED,
    QP_FAULT_INVERTED,
    QP_FAULT_MISSING,
    QP_FAULT_MONO,
    QP_FAULT_COMPRESSED,
    QP_N_FAULTS,
} QpFault;

typedef struct {
    guint64 channels[QP_N_FAULTS];    /* for each fault, a bit for each channel that has it */
    double error_db[QP_MAX_CHANNELS]; /* from the alignment level; NAN for a missing channel */
    double balance_db; /* the highest channel less the lowest; NAN with fewer than two */
    gboolean passed;   /* there is a signal, and no fault */
    QpCalibration calibrations[QP_MAX_CHANNELS]; /* by which each channel was judged */
} QpVerdict;

/** Judges each channel against 0 dBu0s by its own calibration. */
QpVerdict qp_lineup_judge_calibrated(const QpLineup *lineup, const QpCalibration *calibrations,
                                     double tolerance_db);

/** Whether a channel is fit to calibrate by: it has a steady mid-band tone of a sensible level. */
gboolean qp_known_tone_check(const QpLineup *lineup, unsigned channel, GError **error);
