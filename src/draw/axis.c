/* A plot's axis: where a value lies on it, its round ticks, and zooming. */
#include "draw/axis.h"

#include <glib.h>
#include <math.h>

#include "base/c_locale_text.h"

static const double slack = 1e-9;
static const double deepest_zoom = 1e-4;

double qp_axis_fraction(const QpAxis *axis, double value)
{
    if (!axis->logarithmic)
        return (value - axis->min) / (axis->max - axis->min);
    return value <= 0 ? -INFINITY : log(value / axis->min) / log(axis->max / axis->min);
}

double qp_axis_value(const QpAxis *axis, double fraction)
{
    if (axis->logarithmic)
        return axis->min * pow(axis->max / axis->min, fraction);
    return axis->min + fraction * (axis->max - axis->min);
}

char *qp_axis_heading(const QpAxis *axis)
{
    return qp_axis_join(qp_text_translated(axis->title), qp_text_translated(axis->unit));
}

char *qp_axis_join(const char *title, const char *unit)
{
    if (title && unit)
        return g_strdup_printf("%s (%s)", title, unit);
    const char *only = title ? title : unit;
    return g_strdup(only ? only : "");
}

static QpTick tick_at(const QpAxis *axis, double value, bool labelled)
{
    QpTick tick = {.value = value};
    bool thousands = fabs(value) >= 1000 && (axis->logarithmic || g_strcmp0(axis->unit, "Hz") == 0);
    if (labelled)
        g_snprintf(tick.label, sizeof tick.label, "%.9g%s", thousands ? value / 1000 : value + 0.0,
                   thousands ? "k" : "");
    return tick;
}

double qp_round_step(double least)
{
    double decade = pow(10, floor(log10(least)));
    double ratio = least / decade - slack;
    if (ratio <= 2)
        return decade * (ratio <= 1 ? 1 : 2);
    return decade * (ratio <= 5 ? 5 : 10);
}

static size_t linear_ticks(const QpAxis *axis, double most_labels, QpTick *ticks)
{
    double step = qp_round_step((axis->max - axis->min) / most_labels);
    double first = ceil(axis->min / step - slack);
    size_t n = 0;
    for (; n < QP_MAX_TICKS && first + (double)n <= axis->max / step + slack; n++)
        ticks[n] = tick_at(axis, (first + (double)n) * step, true);
    return n;
}

static size_t decade_ticks(const QpAxis *axis, double labels_per_decade, QpTick *ticks)
{
    int stride = (int)ceil(1 / labels_per_decade);
    size_t n = 0;
    for (int power = (int)floor(log10(axis->min)); power <= log10(axis->max) + slack; power++) {
        for (int digit = 1; digit <= (stride > 1 ? 1 : 9) && n < QP_MAX_TICKS; digit++) {
            double value = digit * pow(10, power);
            bool labelled = digit == 1 ? power % stride == 0
                                       : labels_per_decade >= (digit == 2 || digit == 5 ? 2.2 : 16);
            if (value >= axis->min * (1 - slack) && value <= axis->max * (1 + slack))
                ticks[n++] = tick_at(axis, value, labelled);
        }
    }
    return n;
}

size_t qp_axis_ticks(const QpAxis *axis, double most_labels, QpTick *ticks)
{
    if (!isfinite(axis->max - axis->min) || axis->max <= axis->min ||
        (axis->logarithmic && axis->min <= 0))
        return 0;
    most_labels = fmax(most_labels, 2);
    if (!axis->logarithmic)
        return linear_ticks(axis, most_labels, ticks);
    double decades = log10(axis->max / axis->min);
    if (decades < 0.8)
        return linear_ticks(axis, fmax(most_labels / (1 + 1.5 * decades), 2), ticks);
    return decade_ticks(axis, most_labels / decades, ticks);
}

void qp_axis_zoom(QpAxis *axis, const QpAxis *whole, double fraction, double factor, double shift)
{
    double from = qp_axis_fraction(whole, axis->min);
    double span = qp_axis_fraction(whole, axis->max) - from;
    double new_span = CLAMP(span * factor, deepest_zoom, 1);
    from += fraction * (span - new_span) + shift * new_span;
    from = CLAMP(from, 0, 1 - new_span);
    axis->min = qp_axis_value(whole, from);
    axis->max = qp_axis_value(whole, from + new_span);
}
