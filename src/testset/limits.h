/* The limits that a result is held to. Plain data. */
#pragma once

#include <math.h>

#include "testset/method.h"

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

/** Whether there is any limit at all. */
gboolean qp_limits_exist(const QpLimits *limits);

/** Whether a lower limit lies above an upper one anywhere. */
gboolean qp_limits_cross(const QpLimits *limits, const QpMethod *method);

/** The mask's level at x, or NAN beyond its ends. At a step it is the side that asks for more. */
double qp_mask_at(const QpMask *mask, const QpAbscissa *axis, gboolean is_low, double x);
