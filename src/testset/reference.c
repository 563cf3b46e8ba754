/* Takes a saved run of the bare interface out of results. */
#include "testset/reference.h"

#include <glib/gi18n.h>

#include "base/c_locale_text.h"
#include "base/error.h"
#include "base/warning.h"
#include "testset/full_scale.h"

static const double margin_db = 10;
/* A saved figure may have been rounded. */
static const double same_share = 1e-5, same_db = 1e-3;

/* The settings that change neither the stimulus nor the recorder's figure. Settling grows by
 * itself. */
static const char *const idle_keys[] = {"settling", "ceiling",  "alignment", "output",
                                        "input",    "emphasis", NULL};

/* A balance is found anew from the corrected gains. */
static const struct {
    const char *balance, *gain;
} balances[] = {{"gain-balance", "gain"}, {"mtb", "mtg"}};

gboolean qp_reference_check(const QpResultSet *reference, unsigned rate_hz, unsigned n_channels,
                            unsigned bits, GError **error)
{
    if (reference->reference)
        return qp_usage_error(error, _("The reference had a reference taken out of it. Use a plain "
                                       "run of the bare interface."));
    if (reference->rate_hz != rate_hz)
        return qp_usage_error(
            error, _("The reference was run at %u Hz, and this run is at %u Hz. Make it again."),
            reference->rate_hz, rate_hz);
    if (reference->n_channels != n_channels)
        return qp_usage_error(
            error, _("The number of channels is %u in the reference, and %u here. Make it again."),
            reference->n_channels, n_channels);
    return reference->bits == bits ||
           qp_usage_error(error,
                          _("The reference was run with another word length. Make it again."));
}

static gboolean is_same(double a, double b)
{
    return fabs(a - b) <= same_share * fmax(fabs(a), fabs(b));
}

/* The curve's y at x, on a straight line where it has no point there. NAN beyond its ends. */
static double curve_at(const GArray *points, double x)
{
    for (unsigned i = 0; i < points->len; i++) {
        const QpPoint *to = &g_array_index(points, QpPoint, i);
        if (is_same(to->x, x))
            return to->y;
        if (to->x > x)
            return i ? to[-1].y + (to->y - to[-1].y) * (x - to[-1].x) / (to->x - to[-1].x) : NAN;
    }
    return NAN;
}

QpPoint qp_finding_value_point(const QpFinding *finding)
{
    for (unsigned i = 0; i < finding->points->len; i++) {
        QpPoint point = g_array_index(finding->points, QpPoint, i);
        if (point.y == finding->value && (point.is_bound || !finding->is_bound))
            return point;
    }
    return (QpPoint){NAN, finding->value, finding->is_bound};
}

gboolean qp_is_near_floor(const QpMethod *method, const QpFinding *finding, QpPoint point)
{
    double own = curve_at(finding->floor_points, point.x);
    own = isnan(own) ? finding->floor : own;
    return method->reference == QP_REFERENCE_CEILING ? point.y > own - margin_db
                                                     : point.y < own + margin_db;
}

/* The alignment level that a channel's 468 noise was read by. NAN for digital silence. */
static double noise_alignment_dbfs(const QpFinding *finding)
{
    return qp_finding_detail(finding, "weighted_dbfs") - finding->value;
}

static gboolean differ_in_alignment(const QpResult *a, const QpResult *b)
{
    for (unsigned c = 0; c < a->n_channels; c++)
        if (fabs(noise_alignment_dbfs(&a->channels[c]) - noise_alignment_dbfs(&b->channels[c])) >
            same_db)
            return TRUE;
    return !is_same(a->settings.alignment_dbfs, b->settings.alignment_dbfs);
}

static const char *differing_key(const QpResult *a, const QpResult *b)
{
    if (g_str_equal(a->method->unit, "dBq0ps") && differ_in_alignment(a, b))
        return "alignment";
    for (const QpTestSetting *s = qp_test_settings; s < qp_test_settings + qp_n_test_settings; s++)
        if (!g_strv_contains(idle_keys, s->key) &&
            !is_same(qp_test_setting_of(&a->settings, s), qp_test_setting_of(&b->settings, s)))
            return s->key;
    return NULL;
}

/* The result set's result of `method` that was found as `like` was, or NULL and why not. */
static const QpResult *find_match(const QpResultSet *result_set, const QpMethod *method,
                                  const QpResult *like, char **why_not)
{
    const char *key = NULL;
    gboolean has_other_rate = FALSE;
    for (unsigned i = 0; i < result_set->results->len; i++) {
        const QpResult *other = qp_result_set_result(result_set, i);
        if (other->method != method || other->n_channels != like->n_channels)
            continue;
        key = differing_key(like, other);
        has_other_rate = other->reply_rate_hz != like->reply_rate_hz;
        if (!key && !has_other_rate)
            return other;
    }
    *why_not = key              ? QP_C_LOCALE_PRINTF(_("its “%s” was set otherwise"), key)
               : has_other_rate ? g_strdup(N_("it was recorded at another rate"))
                                : g_strdup(N_("it has no such result"));
    return NULL;
}

static gboolean can_correct(const QpFinding *finding, const QpFinding *bare)
{
    for (unsigned i = 0; i < finding->points->len; i++)
        if (!isfinite(curve_at(bare->points, g_array_index(finding->points, QpPoint, i).x)))
            return FALSE;
    return isfinite(bare->value) && bare->warnings == 0;
}

static void subtract_curve(GArray *points, const GArray *bare)
{
    for (unsigned i = 0; i < points->len; i++)
        g_array_index(points, QpPoint, i).y -= curve_at(bare, g_array_index(points, QpPoint, i).x);
}

static void subtract(const QpMethod *method, QpFinding *finding, const QpFinding *bare)
{
    finding->value -= bare->value;
    subtract_curve(finding->points, bare->points);
    subtract_curve(finding->other_points, bare->other_points);
    qp_finding_take_worst(finding, method->worst);
    for (unsigned i = 0; i < finding->details->len; i++)
        for (unsigned k = 0; k < bare->details->len; k++) {
            QpDetail *detail = &g_array_index(finding->details, QpDetail, i);
            if (detail->key == g_array_index(bare->details, QpDetail, k).key &&
                !g_str_equal(detail->key, "tone_dbfs"))
                detail->value -= g_array_index(bare->details, QpDetail, k).value;
        }
}

static void multiply(const QpMethod *method, QpFinding *finding, const QpFinding *bare)
{
    finding->value *= bare->value;
}

static void lay_floor(const QpMethod *method, QpFinding *finding, const QpFinding *bare)
{
    finding->floor = bare->value;
    g_array_unref(finding->floor_points);
    finding->floor_points = g_array_copy(bare->points);
    if (qp_is_near_floor(method, finding, qp_finding_value_point(finding)))
        finding->warnings |= QP_WARNING_NOISE_LIMITED;
}

static void (*const uses[])(const QpMethod *, QpFinding *, const QpFinding *) = {
    [QP_REFERENCE_SUBTRACTED] = subtract,
    [QP_REFERENCE_MULTIPLIED] = multiply,
    [QP_REFERENCE_FLOOR] = lay_floor,
    [QP_REFERENCE_CEILING] = lay_floor,
};

static char *rebalance(const QpResultSet *reference, const QpResultSet *run, QpResult *result,
                       const QpMethod *gain)
{
    char *why_not = NULL;
    if (!find_match(reference, gain, result, &why_not))
        return why_not;
    const QpResult *gains = find_match(run, gain, result, &why_not);
    g_free(why_not);
    if (!gains)
        return QP_C_LOCALE_PRINTF(_("that needs “%s” earlier in the run"), gain->id);
    double spread_db = gains->channels[qp_result_worst_channel(gains, QP_WORST_HIGHEST)].value -
                       gains->channels[qp_result_worst_channel(gains, QP_WORST_LOWEST)].value;
    for (unsigned c = 0; c < result->n_channels; c++)
        result->channels[c].value = spread_db;
    return NULL;
}

char *qp_reference_apply(const QpResultSet *reference, const QpResultSet *run, QpResult *result)
{
    const QpMethod *method = result->method;
    if (result->n_channels == 0)
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(balances); i++)
        if (g_str_equal(method->id, balances[i].balance))
            return rebalance(reference, run, result, qp_method_find(balances[i].gain));
    char *why_not = NULL;
    const QpResult *match =
        uses[method->reference] ? find_match(reference, method, result, &why_not) : NULL;
    if (!match)
        return why_not;
    g_autoptr(QpResult) bare = qp_result_copy(match);
    qp_full_scale_undo(bare);
    for (unsigned c = 0; c < result->n_channels && uses[method->reference] != lay_floor; c++)
        if (!can_correct(&result->channels[c], &bare->channels[c]))
            return g_strdup(N_("its own result has a gap or a warning"));
    for (unsigned c = 0; c < result->n_channels; c++)
        uses[method->reference](method, &result->channels[c], &bare->channels[c]);
    return NULL;
}
