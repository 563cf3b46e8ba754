/*
 * Figures against full scale. Behind loss or gain, 0 dBFS may be the recorder's, or the equipment's
 * own output at full scale (IEC 61606-3 §3.2). A procedure gives the first.
 */
#pragma once

#include "meter/levels.h"
#include "testset/result.h"

/** The detail that holds the gain from the stimulus to the recorder. */
#define QP_LOOP_GAIN_KEY "loop_gain_db"

/** Whether loss in the loop would change the method's figure. */
gboolean qp_is_against_full_scale(const QpMethod *method);

/** What must be added to a figure against the recorder's full scale, to have it against the
 * equipment's. 0 if the finding does not say. */
double qp_full_scale_shift_db(const QpMethod *method, const QpFinding *finding);

/** Moves the figures as the setting `output` asks, or warns if that is unset and would matter. */
void qp_full_scale_apply(QpResult *result);

/** Moves them back. */
void qp_full_scale_undo(QpResult *result);

/**
 * Before qp_full_scale_apply(): adds a level in dBu and volts, where its port is calibrated. Each
 * array has a calibration for each channel, or is NULL.
 */
void qp_full_scale_add_analogue(QpResult *result, const QpCalibration *outputs,
                                const QpCalibration *inputs);

/** Adds the details "level_dbu" and "level_volts". */
void qp_finding_add_analogue(QpFinding *finding, double level_dbu);
