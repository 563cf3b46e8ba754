/* The speed that is left when wow and flutter are taken away: a straight line through a stretch. */
#pragma once

#include "analysis/flutter/point.h"

/* Nearly 5 s, which is more than two turns of a record. */
enum {
    QP_TREND_LEAST_POINTS = 9000
};

typedef struct {
    double centre;    /* the index of the stretch's middle */
    double middle;    /* per cent of the reference, there */
    double slope;     /* for each point; 0 if the stretch is too short to tell drift from wow */
    size_t n_settled; /* the points that it is taken over */
} QpSpeedTrend;

/** NAN if no point of the stretch can be used. */
QpSpeedTrend qp_speed_trend(const QpFlutterPoint *points, size_t n_points);

static inline double qp_speed_trend_at(QpSpeedTrend trend, size_t index)
{
    return trend.middle + trend.slope * ((double)index - trend.centre);
}

/** A point's speed or wow without the trend, in per cent of the mean speed. */
static inline double qp_speed_trend_deviation(QpSpeedTrend trend, size_t index, double speed)
{
    return (speed - qp_speed_trend_at(trend, index)) / (1 + trend.middle / 100);
}
