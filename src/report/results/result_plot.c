/* A result's curve as a plot. */
#include "report/results/result_plot.h"

#include <glib/gi18n.h>

#include "base/c_locale_text.h"
#include "report/results/result_text.h"
#include "testset/reference.h"

enum {
    MOST_COLOURS = 4, /* the theme's fifth is the red of limits */
    MOST_DOTS = 64
};

/* No axis spans less than this many of the value's last digit, so that rounding looks flat. */
static const double least_span_digits = 100;

/* Anything beyond this is no measurement, and would break the axes' arithmetic. */
static const double largest = 1e12;

typedef struct {
    const QpResult *result;
    QpResultView view;
    const QpTheme *theme;
    GArray *traces, *markers;
    GPtrArray *memory;
    QpAxis x, y; /* their ends follow what has been added */
    gboolean has_infinity;
} Builder;

static void *keep(Builder *builder, void *memory)
{
    g_ptr_array_add(builder->memory, memory);
    return memory;
}

static void reach(QpAxis *axis, double value)
{
    if (!(fabs(value) < largest))
        return;
    axis->min = fmin(axis->min, value);
    axis->max = fmax(axis->max, value);
}

static int by_x(gconstpointer a, gconstpointer b)
{
    double first = ((const QpPoint *)a)->x, second = ((const QpPoint *)b)->x;
    return (first > second) - (first < second);
}

static GArray *drawable(const Builder *builder, const GArray *points)
{
    GArray *sorted = g_array_new(FALSE, FALSE, sizeof(QpPoint));
    for (unsigned i = 0; i < points->len; i++) {
        const QpPoint *point = &g_array_index(points, QpPoint, i);
        if (fabs(point->x) < largest && (!builder->x.logarithmic || point->x > 1 / largest))
            g_array_append_val(sorted, *point);
    }
    g_array_sort(sorted, by_x);
    return sorted;
}

/* NULL if no point is a bound. */
static const char *bounds_of(Builder *builder, const GArray *points)
{
    char *bounds = NULL;
    for (unsigned i = 0; i < points->len; i++) {
        const QpPoint *point = &g_array_index(points, QpPoint, i);
        if (!point->is_bound || !isfinite(point->y))
            continue;
        bounds = bounds ? bounds : keep(builder, g_malloc0(points->len));
        bounds[i] = *qp_bound_sign(builder->result->method);
    }
    return bounds;
}

static void add_curve(Builder *builder, const GArray *curve, QpTrace trace, gboolean has_rings)
{
    g_autoptr(GArray) points = drawable(builder, curve);
    double *x = keep(builder, g_new(double, points->len));
    double *y = keep(builder, g_new(double, points->len));
    trace.x = x;
    trace.y = y;
    trace.n_points = points->len;
    trace.bounds = bounds_of(builder, points);
    for (unsigned i = 0; i < points->len; i++) {
        const QpPoint *point = &g_array_index(points, QpPoint, i);
        reach(&builder->x, x[i] = point->x);
        reach(&builder->y, y[i] = point->y);
        builder->has_infinity |= isinf(point->y) != 0;
        if (has_rings && *qp_trace_bound(&trace, i))
            g_array_append_vals(builder->markers, &(QpMarker){point->x, point->y, NULL}, 1);
    }
    if (trace.style == QP_TRACE_POINTS && points->len > MOST_DOTS)
        trace.style = QP_TRACE_LINE;
    if (points->len > 0)
        g_array_append_val(builder->traces, trace);
}

static const GArray *curve_of(const Builder *builder, const QpResult *result, unsigned channel)
{
    const QpFinding *finding = &result->channels[channel];
    return builder->view.is_second_curve ? finding->other_points : finding->points;
}

/* The channels that have a colour of their own are `first` up to `end`. */
static void add_channels(Builder *builder, unsigned first, unsigned end)
{
    const QpResult *overlay = builder->view.overlay;
    const char *other = builder->view.overlay_name ? builder->view.overlay_name : N_("Other run");
    for (unsigned c = first; c < end; c++) {
        QpColour colour = builder->theme->traces[end - first > 1 ? c : 0];
        char *name = keep(builder, QP_C_LOCALE_PRINTF(_("Ch. %u"), c + 1));
        add_curve(builder, curve_of(builder, builder->result, c),
                  (QpTrace){name, .style = QP_TRACE_POINTS, .colour = colour}, TRUE);
    }
    for (unsigned c = first; overlay && c < MIN(end, overlay->n_channels); c++) {
        QpColour colour = builder->theme->traces[end - first > 1 ? c : 1];
        add_curve(builder, curve_of(builder, overlay, c),
                  (QpTrace){c == first ? keep(builder, qp_one_line(other)) : NULL,
                            .style = QP_TRACE_DASHED, .colour = colour},
                  TRUE);
    }
}

/* Opaque, because dozens of faint lines would add up to a strong one. */
static QpColour tint(QpColour ink, QpColour ground)
{
    const float share = 0.35F;
    return (QpColour){ground.red + share * (ink.red - ground.red),
                      ground.green + share * (ink.green - ground.green),
                      ground.blue + share * (ink.blue - ground.blue), 1};
}

static void add_crowd(Builder *builder, unsigned but)
{
    const char *name = N_("The others");
    for (unsigned c = 0; c < builder->result->n_channels; c++)
        if (c != but)
            add_curve(builder, curve_of(builder, builder->result, c),
                      (QpTrace){g_steal_pointer(&name),
                                .colour = tint(builder->theme->traces[2], builder->theme->well)},
                      FALSE);
}

static void add_floors(Builder *builder, unsigned first, unsigned end)
{
    for (unsigned c = first; c < end && !builder->view.is_second_curve; c++)
        add_curve(builder, builder->result->channels[c].floor_points,
                  (QpTrace){c == first ? N_("Floor") : NULL,
                            .colour = qp_faded(builder->theme->dim_ink, 0.6)},
                  FALSE);
}

static void add_limit(Builder *builder, const double *x, const double *y, size_t n,
                      const char **name)
{
    if (n == 0 || !isfinite(y[0]))
        return;
    for (size_t i = 0; i < n; i++)
        reach(&builder->y, y[i]);
    QpTrace trace = {g_steal_pointer(name),
                     keep(builder, g_memdup2(x, n * sizeof *x)),
                     keep(builder, g_memdup2(y, n * sizeof *y)),
                     n,
                     .style = n > 1 ? QP_TRACE_DASHED : QP_TRACE_POINTS,
                     .colour = builder->theme->over};
    g_array_append_val(builder->traces, trace);
}

static void add_limits(Builder *builder, unsigned channel)
{
    const QpLimits *limits = &builder->result->limits;
    const char *name = N_("Limit");
    const double ends[] = {builder->x.min, builder->x.max};
    /* A limit on a sum or a range of the points has no place among them. */
    size_t n = isnan(qp_finding_value_point(&builder->result->channels[channel]).x) ? 0 : 2;
    add_limit(builder, ends, (const double[]){limits->low, limits->low}, n, &name);
    add_limit(builder, ends, (const double[]){limits->high, limits->high}, n, &name);
    add_limit(builder, limits->low_mask.x, limits->low_mask.y, limits->low_mask.n_points, &name);
    add_limit(builder, limits->high_mask.x, limits->high_mask.y, limits->high_mask.n_points, &name);
}

static void pad_x(QpAxis *axis)
{
    gboolean is_point = axis->max == axis->min;
    if (axis->logarithmic) {
        double factor = is_point ? 2 : pow(axis->max / axis->min, 0.02);
        axis->min /= factor;
        axis->max *= factor;
    } else {
        double margin = is_point ? 1 : 0.02 * (axis->max - axis->min);
        axis->min -= margin;
        axis->max += margin;
    }
}

static void round_y(QpAxis *axis, double least_span)
{
    double span = fmax(axis->max - axis->min, least_span), margin = span / 20;
    double step = qp_round_step(span / 10);
    double middle = step * round((axis->min + axis->max) / 2 / step);
    axis->min = fmin(step * floor((axis->min - margin) / step), middle - least_span / 2);
    axis->max = fmax(step * ceil((axis->max + margin) / step), middle + least_span / 2);
}

/* Whether a line's width covers the differences between the first `n` traces. */
static gboolean coincide(const Builder *builder, unsigned n)
{
    const QpTrace *traces = (const QpTrace *)builder->traces->data;
    double width = (builder->y.max - builder->y.min) / 100;
    for (unsigned t = 1; t < n; t++)
        for (size_t i = 0; i < traces[0].n_points; i++)
            if (i >= traces[t].n_points || fabs(traces[t].y[i] - traces[0].y[i]) > width)
                return FALSE;
    return n > 1;
}

static char *caption_of(const Builder *builder, unsigned n_curves)
{
    GString *text = g_string_new(NULL);
    gboolean is_above = builder->result->method->worst == QP_WORST_LOWEST;
    if (builder->markers->len > 0)
        g_string_append(text, is_above ? _("A ring marks a bound: the true figure is higher.")
                                       : _("A ring marks a bound: the true figure is lower."));
    if (coincide(builder, n_curves))
        qp_list_take(text, "\n", g_strdup(_("The curves lie on top of each other.")));
    if (builder->has_infinity)
        qp_list_take(text, "\n", g_strdup(_("Points of digital silence lie off the graph.")));
    return g_string_free(text, text->len == 0);
}

static QpAxis empty_axis(const char *title, const char *unit, int decimals, gboolean is_logarithmic)
{
    return (QpAxis){NAN, NAN, is_logarithmic, title, *unit ? unit : NULL, decimals};
}

static QpPlot *build(Builder *builder)
{
    const QpResult *result = builder->result;
    unsigned only = builder->view.only_channel;
    unsigned chosen = only ? only - 1 : qp_result_worst_channel(result, result->method->worst);
    gboolean is_crowded = !only && result->n_channels > MOST_COLOURS;
    unsigned first = only || is_crowded ? chosen : 0;
    unsigned end = only || is_crowded ? chosen + 1 : result->n_channels;
    if (is_crowded)
        add_crowd(builder, chosen);
    add_channels(builder, first, end);
    if (isnan(builder->y.min))
        return NULL;
    unsigned n_curves = builder->traces->len;
    add_floors(builder, first, end);
    pad_x(&builder->x);
    if (!builder->view.is_second_curve)
        add_limits(builder, chosen);
    round_y(&builder->y, least_span_digits * pow(10, -builder->y.decimals));
    return qp_plot_copy(&(QpPlot){builder->x, builder->y, (QpTrace *)builder->traces->data,
                                  builder->traces->len, (QpMarker *)builder->markers->data,
                                  builder->markers->len, builder->view.theme,
                                  .caption = keep(builder, caption_of(builder, n_curves))});
}

QpPlot *qp_result_plot(const QpResult *result, QpResultView view)
{
    const QpMethod *method = result->method;
    if (!method->x || result->n_channels < MAX(view.only_channel, 1) ||
        (view.is_second_curve && !result->other_key))
        return NULL;
    QpFigureKind y = view.is_second_curve
                         ? qp_figure_kind(result->other_key)
                         : (QpFigureKind){method->name, method->unit, method->decimals};
    g_autoptr(GArray) traces = g_array_new(FALSE, FALSE, sizeof(QpTrace));
    g_autoptr(GArray) markers = g_array_new(FALSE, FALSE, sizeof(QpMarker));
    g_autoptr(GPtrArray) memory = g_ptr_array_new_with_free_func(g_free);
    y.unit = g_str_equal(y.unit, "°") ? N_("degrees") : y.unit;
    /* The legend shares the line above the plot, and leaves room for the unit alone. */
    return build(
        &(Builder){result, view, view.theme ? view.theme : &qp_theme, traces, markers, memory,
                   empty_axis(method->x->name, method->x->unit, 0, method->x->is_logarithmic),
                   empty_axis(NULL, y.unit, y.decimals, FALSE), FALSE});
}
