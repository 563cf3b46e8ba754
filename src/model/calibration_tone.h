/* The tone by which a channel is calibrated: sent from an output, or received at an input. */
#pragma once

#include "model/instrument.h"

typedef struct QpCalibrationTone QpCalibrationTone;

/** An input begins to measure. An output sends nothing yet. */
QpCalibrationTone *qp_calibration_tone_new(QpInstrument *instrument, QpDirection direction,
                                           unsigned channel);

/** Stops a tone that it started, and gives the generator its earlier settings back, switched off.
 */
void qp_calibration_tone_free(QpCalibrationTone *tone);

/** For an output: starts or stops the alignment signal, on that channel alone. */
void qp_calibration_tone_send(QpCalibrationTone *tone, gboolean on);
gboolean qp_calibration_tone_is_sent(QpCalibrationTone *tone);

/**
 * The level in dBFS that is received, or that was last sent; NAN if there is none. `words` gets a
 * sentence that says so, or what to do.
 */
double qp_calibration_tone_read(QpCalibrationTone *tone, char **words);
