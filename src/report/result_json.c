/* A test-set result as JSON. */
#include "report/result_json.h"

static void add_points(JsonBuilder *json, const char *name, const GArray *points)
{
    qp_json_begin_array(json, name);
    for (unsigned i = 0; i < points->len; i++) {
        qp_json_begin_array(json, NULL);
        qp_json_number(json, NULL, g_array_index(points, QpPoint, i).x);
        qp_json_number(json, NULL, g_array_index(points, QpPoint, i).y);
        json_builder_end_array(json);
    }
    json_builder_end_array(json);
}

static void add_finding(JsonBuilder *json, const QpResult *result, const QpFinding *finding)
{
    qp_json_begin_object(json, NULL);
    qp_json_number(json, "value", finding->value);
    qp_json_flag(json, "is_bound", finding->is_bound);
    add_points(json, "points", finding->points);
    if (result->other_key)
        add_points(json, result->other_key, finding->other_points);
    for (unsigned i = 0; i < finding->details->len; i++)
        qp_json_number(json, g_array_index(finding->details, QpDetail, i).key,
                       g_array_index(finding->details, QpDetail, i).value);
    qp_json_warnings(json, finding->warnings);
    json_builder_end_object(json);
}

void qp_result_add_json(JsonBuilder *json, const QpResult *result)
{
    qp_json_begin_object(json, NULL);
    qp_json_text(json, "method", result->method->id);
    qp_json_text(json, "clause", result->method->clause);
    qp_json_text(json, "status", qp_status_word(result->status));
    qp_json_text(json, "unit", result->method->unit);
    if (result->reason)
        qp_json_text(json, "reason", result->reason);
    qp_json_number(json, "clock_ppm", result->clock_ppm);
    qp_json_begin_array(json, "channels");
    for (unsigned c = 0; c < result->n_channels; c++)
        add_finding(json, result, &result->channels[c]);
    json_builder_end_array(json);
    json_builder_end_object(json);
}
