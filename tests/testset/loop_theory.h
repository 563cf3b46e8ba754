/* What each method should find on an analogue loop, in closed form. */
#pragma once

#include "testset/result.h"

/** The figures of the stages of signal/equipment/stage.h, in the order in which they act. */
typedef struct {
    double rate_hz;
    double second_db, third_db, crosstalk_db;
    double gain_db[2], poles_hz[2][2]; /* by channel */
    double latency_frames;
    double hum_dbfs, mains_hz, rumble_dbfs, rumble_hz, hiss_dbfs;
} Loop;

typedef struct {
    double value, tolerance;
} Truth;

/** Of a curve's point at `x`, or of the value if that is NAN. The truth is NAN if there is none. */
Truth loop_truth(const Loop *loop, const QpResult *result, unsigned channel, double x);
