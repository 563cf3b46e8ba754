/* Writes a result set as JSON. */

#include "base/atomic_file.h"
#include "report/level_text.h"
#include "report/results/file.h"
#include "testset/result_set.h"

/* JSON has no infinity, so that is null with a note beside it. */
static void add_figure(JsonBuilder *json, const char *name, double value)
{
    qp_json_number(json, name, value);
    if (!isinf(value))
        return;
    g_autofree char *note = g_strconcat(name, "_is", NULL);
    qp_json_text(json, note, value < 0 ? "-inf" : "+inf");
}

static void add_pair(JsonBuilder *json, double x, double y)
{
    qp_json_begin_array(json, NULL);
    qp_json_number(json, NULL, x);
    qp_json_number(json, NULL, y);
    json_builder_end_array(json);
}

/* The places of the points whose y is `infinity`, or with 0 for that, of the bounds. */
static void add_places(JsonBuilder *json, const char *curve, const char *suffix,
                       const GArray *points, double infinity)
{
    g_autofree char *name = g_strconcat(curve, suffix, NULL);
    unsigned n = 0;
    for (unsigned i = 0; i < points->len; i++) {
        const QpPoint *point = &g_array_index(points, QpPoint, i);
        if (isinf(infinity) ? point->y != infinity : !point->is_bound)
            continue;
        if (n++ == 0)
            qp_json_begin_array(json, name);
        qp_json_count(json, NULL, i);
    }
    if (n > 0)
        json_builder_end_array(json);
}

static void add_curve(JsonBuilder *json, const char *name, const GArray *points)
{
    qp_json_begin_array(json, name);
    for (unsigned i = 0; i < points->len; i++)
        add_pair(json, g_array_index(points, QpPoint, i).x, g_array_index(points, QpPoint, i).y);
    json_builder_end_array(json);
    add_places(json, name, "_bound", points, 0);
    add_places(json, name, "_minus_inf", points, -INFINITY);
    add_places(json, name, "_plus_inf", points, INFINITY);
}

static void add_finding(JsonBuilder *json, const QpFinding *finding)
{
    qp_json_begin_object(json, NULL);
    add_figure(json, "value", finding->value);
    qp_json_flag(json, "is_bound", finding->is_bound);
    qp_json_warnings(json, finding->warnings);
    qp_json_begin_object(json, "details");
    for (unsigned i = 0; i < finding->details->len; i++)
        add_figure(json, g_array_index(finding->details, QpDetail, i).key,
                   g_array_index(finding->details, QpDetail, i).value);
    json_builder_end_object(json);
    add_curve(json, "points", finding->points);
    if (finding->other_points->len > 0)
        add_curve(json, "second_points", finding->other_points);
    if (!isnan(finding->floor))
        add_figure(json, "floor", finding->floor);
    if (finding->floor_points->len > 0)
        add_curve(json, "floor_points", finding->floor_points);
    json_builder_end_object(json);
}

static void add_settings(JsonBuilder *json, const QpTestSettings *settings)
{
    qp_json_begin_object(json, "settings");
    for (const QpTestSetting *s = qp_test_settings; s < qp_test_settings + qp_n_test_settings; s++)
        if (s->words)
            qp_json_text(json, s->key, qp_test_setting_word(settings, s));
        else
            add_figure(json, s->key, qp_test_setting_of(settings, s));
    json_builder_end_object(json);
}

static void add_mask(JsonBuilder *json, const char *name, const QpMask *mask)
{
    qp_json_begin_array(json, name);
    for (unsigned i = 0; i < mask->n_points; i++)
        add_pair(json, mask->x[i], mask->y[i]);
    json_builder_end_array(json);
}

static void add_limits(JsonBuilder *json, const QpLimits *limits)
{
    qp_json_begin_object(json, "limits");
    add_figure(json, "low", limits->low);
    add_figure(json, "high", limits->high);
    add_mask(json, "low_mask", &limits->low_mask);
    add_mask(json, "high_mask", &limits->high_mask);
    json_builder_end_object(json);
}

/* A channel that a partial result lacks is null. */
static void add_findings(JsonBuilder *json, const char *name, const QpResult *result, unsigned n)
{
    qp_json_begin_array(json, name);
    for (unsigned c = 0; c < n; c++)
        if (qp_result_has_channel(result, c))
            add_finding(json, &result->channels[c]);
        else
            json_builder_add_null_value(json);
    json_builder_end_array(json);
}

static void add_result(JsonBuilder *json, const QpResult *result)
{
    qp_json_begin_object(json, NULL);
    qp_json_text(json, "method", result->method->id);
    qp_json_text(json, "clause", result->method->clause);
    qp_json_text(json, "status", qp_status_word(result->status));
    qp_json_text(json, "unit", result->method->unit);
    if (result->reason)
        qp_json_text(json, "reason", result->reason);
    qp_json_begin_array(json, "repeats");
    for (char **cause = result->repeats; cause && *cause; cause++)
        qp_json_text(json, NULL, *cause);
    json_builder_end_array(json);
    if (result->other_key)
        qp_json_text(json, "second_curve", result->other_key);
    add_figure(json, "reply_rate_hz", result->reply_rate_hz);
    add_figure(json, "clock_ppm", result->clock_ppm);
    add_settings(json, &result->settings);
    add_limits(json, &result->limits);
    add_findings(json, "channels", result, qp_result_is_partial(result) ? 0 : result->n_channels);
    if (qp_result_is_partial(result))
        add_findings(json, "partial", result, result->n_channels);
    json_builder_end_object(json);
}

static void add_ports(JsonBuilder *json, const char *name, const QpCalibration *ports, unsigned n)
{
    qp_json_begin_array(json, name);
    for (unsigned c = 0; c < n; c++) {
        qp_json_begin_object(json, NULL);
        qp_calibration_add_json(json, ports[c]);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void add_conditions(JsonBuilder *json, const QpResultSet *result_set)
{
    qp_json_begin_object(json, "conditions");
    for (size_t i = 0; i < qp_n_result_set_texts; i++)
        qp_json_text(json, qp_result_set_texts[i].key, qp_result_set_text(result_set, i));
    qp_json_count(json, "rate", result_set->rate_hz);
    qp_json_count(json, "bits", result_set->bits);
    qp_json_count(json, "channels", result_set->n_channels);
    QpTestSettings common = qp_result_set_common_settings(result_set);
    add_settings(json, &common);
    if (result_set->has_calibrations) {
        qp_json_begin_object(json, "calibration");
        add_ports(json, "outputs", result_set->outputs, result_set->n_channels);
        add_ports(json, "inputs", result_set->inputs, result_set->n_channels);
        json_builder_end_object(json);
    }
    json_builder_end_object(json);
}

void qp_result_set_add_json(JsonBuilder *json, const QpResultSet *result_set)
{
    qp_json_text(json, "format", QP_RESULTS_FORMAT);
    qp_json_count(json, "version", QP_RESULTS_VERSION);
    qp_json_text(json, "verdict", qp_status_word(qp_result_set_verdict(result_set)));
    qp_json_flag(json, "is_incomplete", result_set->is_incomplete);
    add_conditions(json, result_set);
    qp_json_begin_array(json, "results");
    for (unsigned i = 0; i < result_set->results->len; i++)
        add_result(json, qp_result_set_result(result_set, i));
    json_builder_end_array(json);
}

char *qp_result_set_to_json(const QpResultSet *result_set)
{
    g_autoptr(JsonBuilder) json = json_builder_begin_object(json_builder_new());
    qp_result_set_add_json(json, result_set);
    g_autofree char *text = qp_json_to_text(json_builder_end_object(json), TRUE);
    return g_strconcat(text, "\n", NULL);
}

gboolean qp_result_set_save(const QpResultSet *result_set, const char *path, GError **error)
{
    g_autofree char *text = qp_result_set_to_json(result_set);
    return qp_replace_file(path, text, error);
}
