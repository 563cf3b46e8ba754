/* A result set with one of everything. */
#include "specimen.h"

#include "base/error.h"
#include "report/results/report.h"
#include "support/suite.h"

static QpResult *add(QpResultSet *result_set, const char *id)
{
    QpTestSettings settings = qp_test_settings_default();
    QpResult *result = qp_result_new(qp_method_find(id), &settings, result_set->n_channels);
    result->reply_rate_hz = 44100;
    result->clock_ppm = 12.5;
    g_ptr_array_add(result_set->results, result);
    return result;
}

static void add_gain(QpResultSet *result_set)
{
    QpResult *result = add(result_set, "gain");
    result->status = QP_PASS;
    result->limits = (QpLimits){.low = -0.5, .high = 70};
    result->settings.normal_dbfs = -18.5;
    for (unsigned c = 0; c < result_set->n_channels; c++)
        result->channels[c].value = c + 0.25;
}

static void add_response(QpResultSet *result_set)
{
    QpResult *result = add(result_set, "frequency-response");
    result->status = QP_FAIL;
    result->reason = g_strdup("It droops.");
    result->limits.low_mask = (QpMask){2, {10, 1000}, {-3, -1}};
    for (unsigned c = 0; c < result_set->n_channels; c++) {
        QpFinding *finding = &result->channels[c];
        qp_finding_add_point(finding, 100, -2.5 - c, TRUE);
        qp_finding_add_point(finding, 1000, 0, FALSE);
        qp_finding_take_worst(finding, QP_WORST_FURTHEST);
        qp_finding_add_point(finding, 10000, NAN, FALSE);
        qp_finding_add_point(finding, 20000, -INFINITY, FALSE);
        g_array_append_vals(finding->floor_points, (QpPoint[]){{100, 0.5, 0}, {1000, 1, 0}}, 2);
    }
}

static void add_thdn(QpResultSet *result_set)
{
    QpResult *result = add(result_set, "thdn");
    for (unsigned c = 0; c < result_set->n_channels; c++) {
        qp_finding_set(&result->channels[c], c == 0 ? -97.125 : -INFINITY, c == 0);
        qp_finding_add_detail(&result->channels[c], "level_dbfs", c == 0 ? -1 : -INFINITY);
        result->channels[c].floor = -101;
    }
}

static void add_group_delay(QpResultSet *result_set)
{
    QpResult *result = add(result_set, "group-delay");
    result->other_key = g_intern_string("phase_delay_ms");
    for (unsigned c = 0; c < result_set->n_channels; c++) {
        qp_finding_add_point(&result->channels[c], 20, 0.125, FALSE);
        qp_finding_take_worst(&result->channels[c], QP_WORST_FURTHEST);
        g_array_append_vals(result->channels[c].other_points, &(QpPoint){20, 0.75, FALSE}, 1);
    }
}

QpResultSet *specimen_record(unsigned n_channels)
{
    QpResultSet *result_set = qp_result_set_new(48000, n_channels, 24);
    result_set->equipment = g_strdup(AWKWARD_TEXT);
    result_set->notes = g_strdup("First line\nSecond\x1b[2J\x1f line");
    result_set->has_calibrations = TRUE;
    for (unsigned c = 0; c < n_channels; c++) {
        result_set->outputs[c] = (QpCalibration){18, 0, TRUE};
        result_set->inputs[c] = (QpCalibration){22.5, c == 0 ? 4 : 6, FALSE};
    }
    add_gain(result_set);
    add_response(result_set);
    add_thdn(result_set);
    add_group_delay(result_set);
    add(result_set, "dynamic-range")->channels[0].value = INFINITY;
    qp_result_void(add(result_set, "aliasing"), QP_SKIPPED, "The rates are equal.");
    return result_set;
}

char *specimen_report(const QpResultSet *result_set, const char *name)
{
    g_autoptr(GError) error = NULL;
    char *path = qp_test_path(name);
    ck_assert_msg(qp_result_set_report(result_set, path, &error), "%s",
                  error ? error->message : "");
    return path;
}

char *specimen_text(const QpResultSet *result_set, const char *name)
{
    g_autofree char *path = specimen_report(result_set, name);
    char *text;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}
