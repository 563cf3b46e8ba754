/* What one needle or bar shows from frame to frame: its swing, its hold and its number. */
#include "meter/peak_hold.h"

#include <math.h>

static const double floor_dbfs = -150;

double qp_level_shown(double level_dbfs)
{
    return level_dbfs < floor_dbfs ? -INFINITY : level_dbfs;
}

QpShownLevel qp_level_none(void)
{
    return (QpShownLevel){NAN, NAN, NAN, -INFINITY};
}

void qp_level_follow(QpShownLevel *level, const QpReading *reading, QpHoldMode hold, double time_s)
{
    level->swing_dbfs = fmax(reading->now_dbfs, reading->recent_dbfs);
    /* A number above the maximum dates from before a reset. */
    level->number_dbfs = fmin(fmax(level->number_dbfs, level->swing_dbfs), reading->max_dbfs);
    if (hold != QP_HOLD_TIMED) {
        level->held_dbfs = hold == QP_HOLD_OFF ? NAN : reading->max_dbfs;
        return;
    }
    /* So does a hold above it. */
    if (level->swing_dbfs >= level->held_dbfs || level->held_dbfs > reading->max_dbfs ||
        time_s - level->held_at_s >= QP_HOLD_S) {
        level->held_dbfs = level->swing_dbfs;
        level->held_at_s = time_s;
    }
}

double qp_level_take_number(QpShownLevel *level)
{
    double number_dbfs = level->number_dbfs;
    level->number_dbfs = NAN;
    return number_dbfs;
}
