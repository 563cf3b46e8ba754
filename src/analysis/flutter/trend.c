/* The mean speed and the drift of a stretch. */
#include "analysis/flutter/trend.h"

#include "dsp/window.h"

/* A least-squares line under a Hann window, which wow of a few cycles hardly tilts. */
QpSpeedTrend qp_speed_trend(const QpFlutterPoint *points, size_t n_points)
{
    size_t first = 0;
    while (first < n_points && points[first].flags & QP_POINT_SETTLING)
        first++;
    size_t n_settled = n_points - first;
    double centre = (double)(n_points - 1) / 2;
    double w = 0, wx = 0, wxx = 0, wy = 0, wxy = 0;
    for (size_t i = first; i < n_points; i++) {
        double x = (double)i - centre;
        double weight = points[i].flags & QP_POINT_DROPOUT ? 0 : qp_hann_at(i - first, n_settled);
        w += weight;
        wx += weight * x;
        wxx += weight * x * x;
        wy += weight * points[i].speed;
        wxy += weight * x * points[i].speed;
    }
    double slope =
        n_settled < QP_TREND_LEAST_POINTS ? 0 : (w * wxy - wx * wy) / (w * wxx - wx * wx);
    return (QpSpeedTrend){centre, (wy - slope * wx) / w, slope, n_settled};
}
