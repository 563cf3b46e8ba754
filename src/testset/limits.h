/* The limits that a result is held to. Plain data. */
#pragma once

#include <glib.h>
#include <math.h>

enum {
    QP_MAX_MASK_POINTS = 32
};

/** Straight lines between points, on the method's own x axis. Beyond its ends there is no limit. */
typedef struct {
    unsigned n_points;
    double x[QP_MAX_MASK_POINTS], y[QP_MAX_MASK_POINTS];
} QpMask;

typedef struct {
    double low, high; /* of the value; NAN for none */
    QpMask low_mask, high_mask;
} QpLimits;

#define QP_NO_LIMITS ((QpLimits){.low = NAN, .high = NAN})
