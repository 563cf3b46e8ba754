/* What one needle or bar shows from frame to frame: its swing, its hold and its number. */
#pragma once

#include "meter/layout.h"

#define QP_HOLD_S 3.0

/** In dBFS. All are NAN while there is nothing to measure. */
typedef struct {
    double swing_dbfs;  /* the highest in the last frame */
    double held_dbfs;   /* NAN too with the hold off */
    double number_dbfs; /* the highest since qp_level_take_number() */
    double held_at_s;
} QpShownLevel;

QpShownLevel qp_level_none(void);
void qp_level_follow(QpShownLevel *level, const QpReading *reading, QpHoldMode hold, double time_s);
double qp_level_take_number(QpShownLevel *level);

/** A meter that is still falling long after the sound has stopped is shown as silent. */
double qp_level_shown(double level_dbfs);
