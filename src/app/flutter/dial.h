/* The needle of Method 2, which chooses its own range. */
#pragma once

#include <adwaita.h>

#include "draw/needle.h"

typedef struct {
    AdwBin *holder;
    double range_percent; /* 0 at first */
    QpLinearScale face;
} QpFlutterDial;

/** The range follows `highest_percent`. With either NAN, the needle rests. */
void qp_flutter_dial_show(QpFlutterDial *dial, double percent, double highest_percent);
