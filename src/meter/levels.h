/* Levels as engineers say them (ITU-R BS.645 Annex 3): dBu = dBu0s + dBrs. Plain data. */
#pragma once

#include <glib.h>

#include "meter/alignment.h"

/* Annex 3 §3.1. The root of 0.6, which some books give, is 0.005 dB less. */
#define QP_VOLTS_AT_0_DBU 0.775

typedef enum {
    QP_UNIT_DBFS,
    QP_UNIT_DBU,
    QP_UNIT_DBU0S,
    QP_UNIT_VOLTS, /* r.m.s. */
    QP_N_LEVEL_UNITS,
} QpLevelUnit;

/** Silence is -INFINITY, or 0 V. NAN stands for no value. */
typedef struct {
    double value;
    QpLevelUnit unit;
} QpLevel;

/** Of one input or output. */
typedef struct {
    double full_scale_dbu; /* what a sine at 0 dBFS is at the port */
    double relative_dbr;   /* the alignment signal, 0 dBu0s, is this many dBu here */
    gboolean is_assumed;   /* nobody has calibrated the port, and its dBu must say so */
} QpCalibration;

/** What a preset implies. With NULL for that, the alignment level is 0 dBu at a 0 dBr point. */
QpCalibration qp_calibration_assume(double alignment_dbfs, const QpAlignmentPreset *preset);

/** Where 0 dBu0s lies. */
double qp_calibration_alignment_dbfs(QpCalibration calibration);

/** The same port, at the relative level that puts 0 dBu0s at `alignment_dbfs`. */
QpCalibration qp_calibration_realign(QpCalibration calibration, double alignment_dbfs);

/** The calibration under which a tone of `level_dbfs` is `analogue`, in any unit but dBFS. */
QpCalibration qp_calibration_from_tone(double level_dbfs, QpLevel analogue, double relative_dbr);

/** Fails, with the likely cause, for figures that no audio equipment has. */
gboolean qp_calibration_check(QpCalibration calibration, GError **error);

/** A caution for figures that are possible but rare at line level; otherwise NULL. */
const char *qp_calibration_caution(QpCalibration calibration);

gboolean qp_calibration_equal(QpCalibration a, QpCalibration b);

double qp_level_dbfs(QpLevel level, QpCalibration calibration);
QpLevel qp_level_from_dbfs(double level_dbfs, QpLevelUnit unit, QpCalibration calibration);

/** A level that is `step_db` higher, in the same unit. */
QpLevel qp_level_step(QpLevel level, double step_db);

/** Whether a level in this unit rests on a full-scale level that is only assumed. */
gboolean qp_level_is_assumed(QpLevelUnit unit, QpCalibration calibration);

/**
 * For sending one level from several outputs: the highest dBFS that any of them needs. `trim_db`
 * gets each one's difference from that, which is zero or less, as QpSignalSettings takes it.
 */
double qp_level_spread(QpLevel level, const QpCalibration *calibrations, unsigned n_channels,
                       double *trim_db);
