/* What one method found. */
#include "testset/result.h"

#include "base/warning.h"
#include "dsp/decibels.h"

static QpFinding new_finding(void)
{
    return (QpFinding){.value = NAN,
                       .points = g_array_new(FALSE, FALSE, sizeof(QpPoint)),
                       .other_points = g_array_new(FALSE, FALSE, sizeof(QpPoint)),
                       .details = g_array_new(FALSE, FALSE, sizeof(QpDetail)),
                       .floor = NAN,
                       .floor_points = g_array_new(FALSE, FALSE, sizeof(QpPoint))};
}

static void clear_finding(QpFinding *finding)
{
    g_array_unref(finding->points);
    g_array_unref(finding->other_points);
    g_array_unref(finding->floor_points);
    g_array_unref(finding->details);
}

QpResult *qp_result_new(const QpMethod *method, const QpTestSettings *settings, unsigned n_channels)
{
    QpResult *result = g_new(QpResult, 1);
    *result = (QpResult){method,
                         *settings,
                         QP_NO_LIMITS,
                         QP_MEASURED,
                         .clock_ppm = NAN,
                         .n_channels = n_channels,
                         .channels = g_new(QpFinding, n_channels)};
    for (unsigned c = 0; c < n_channels; c++)
        result->channels[c] = new_finding();
    return result;
}

QpResult *qp_result_copy(const QpResult *result)
{
    QpResult *copy = g_memdup2(result, sizeof *result);
    copy->reason = g_strdup(result->reason);
    copy->repeats = g_strdupv(result->repeats);
    copy->channels = g_memdup2(result->channels, result->n_channels * sizeof(QpFinding));
    for (unsigned c = 0; c < copy->n_channels; c++) {
        QpFinding *finding = &copy->channels[c];
        finding->points = g_array_copy(finding->points);
        finding->other_points = g_array_copy(finding->other_points);
        finding->floor_points = g_array_copy(finding->floor_points);
        finding->details = g_array_copy(finding->details);
    }
    return copy;
}

static void drop_channels(QpResult *result)
{
    for (unsigned c = 0; c < result->n_channels; c++)
        clear_finding(&result->channels[c]);
    g_clear_pointer(&result->channels, g_free);
    result->n_channels = 0;
}

void qp_result_free(QpResult *result)
{
    if (!result)
        return;
    drop_channels(result);
    g_free(result->reason);
    g_strfreev(result->repeats);
    g_free(result);
}

void qp_result_void(QpResult *result, QpStatus status, const char *reason)
{
    char *copy = g_strdup(reason);
    drop_channels(result);
    g_free(result->reason);
    result->reason = copy;
    result->status = status;
}

void qp_result_void_channel(QpResult *result, unsigned channel, const char *reason)
{
    clear_finding(&result->channels[channel]);
    result->channels[channel] = new_finding();
    if (!result->reason)
        result->reason = g_strdup(reason);
    result->status = QP_INVALID;
}

const char *qp_status_word(QpStatus status)
{
    static const char *const words[] = {"measured", "pass", "fail", "invalid", "skipped"};
    return words[status];
}

void qp_finding_set(QpFinding *finding, double value, gboolean is_noise)
{
    finding->value = value;
    finding->is_bound = is_noise;
    finding->warnings |= is_noise ? QP_WARNING_NOISE_LIMITED : 0;
}

void qp_finding_add_point(QpFinding *finding, double x, double y, gboolean is_bound)
{
    QpPoint point = {x, y, is_bound};
    g_array_append_val(finding->points, point);
}

void qp_finding_add_detail(QpFinding *finding, const char *key, double value)
{
    QpDetail detail = {g_intern_string(key), value};
    g_array_append_val(finding->details, detail);
}

double qp_finding_detail(const QpFinding *finding, const char *key)
{
    for (unsigned i = 0; i < finding->details->len; i++)
        if (g_str_equal(g_array_index(finding->details, QpDetail, i).key, key))
            return g_array_index(finding->details, QpDetail, i).value;
    return NAN;
}

double qp_finding_doubt_db(const QpFinding *finding, QpPoint point)
{
    const double deviations = 4; /* noise seldom moves a reading further */
    double share = qp_gain(qp_finding_detail(finding, "scatter_dbfs") - (point.x + point.y));
    return isnan(share) ? 0 : -qp_db(fmax(0.5, 1 - deviations * share));
}

/* Its value is a bound, though no point is one. */
gboolean qp_finding_is_two_sided(const QpFinding *finding, const QpMethod *method)
{
    for (unsigned i = 0; i < finding->points->len; i++)
        if (g_array_index(finding->points, QpPoint, i).is_bound)
            return FALSE;
    return finding->is_bound && method->worst == QP_WORST_FURTHEST && finding->points->len > 0;
}

static double badness(double y, QpWorst worst)
{
    return worst == QP_WORST_HIGHEST ? y : worst == QP_WORST_LOWEST ? -y : fabs(y);
}

void qp_finding_take_worst(QpFinding *finding, QpWorst worst)
{
    const QpPoint *found = NULL;
    for (unsigned i = 0; i < finding->points->len; i++) {
        const QpPoint *point = &g_array_index(finding->points, QpPoint, i);
        if (!isnan(point->y) && (!found || badness(point->y, worst) > badness(found->y, worst)))
            found = point;
    }
    if (found) {
        finding->value = found->y;
        finding->is_bound = found->is_bound;
    }
}

unsigned qp_result_worst_channel(const QpResult *result, QpWorst worst)
{
    unsigned found = 0;
    for (unsigned c = 1; c < result->n_channels; c++) {
        double value = result->channels[c].value, so_far = result->channels[found].value;
        if (!isnan(value) && (isnan(so_far) || badness(value, worst) > badness(so_far, worst)))
            found = c;
    }
    return found;
}

unsigned qp_result_warnings(const QpResult *result)
{
    unsigned warnings = 0;
    for (unsigned c = 0; c < result->n_channels; c++)
        warnings |= result->channels[c].warnings;
    return warnings;
}
