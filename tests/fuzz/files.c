/* Fuzz targets for the files that the programs read. */
#include "audio/source.h"
#include "base/read_file.h"
#include "engine/calibration_file.h"
#include "fuzz/targets.h"
#include "report/results/file.h"
#include "report/results/report.h"
#include "testset/plan/plan.h"

enum {
    MOST_BLOCKS = 8 /* a few bytes of a coded file may stand for hours */
};

static const char *file_of(const char *text)
{
    return qp_fuzz_file(text, strlen(text));
}

gboolean qp_fuzz_text(const QpFuzzInput *reader)
{
    GError *error = NULL;
    g_autofree char *text = qp_read_text_file(reader->path, &error);
    if (!qp_fuzz_outcome(text != NULL, &error))
        return FALSE;
    g_assert_true(g_utf8_validate(text, -1, NULL) && !strchr(text, '\r'));
    g_autofree char *again = qp_read_text_file(file_of(text), NULL);
    g_assert_cmpstr(again, ==, text);
    return TRUE;
}

static void check_settings(const QpTestSettings *settings)
{
    for (size_t i = 0; i < qp_n_test_settings; i++) {
        double value = qp_test_setting_of(settings, &qp_test_settings[i]);
        g_assert_true(value >= qp_test_settings[i].low && value <= qp_test_settings[i].high);
    }
}

static void check_limits(const QpLimits *limits)
{
    g_assert_false(isinf(limits->low) || isinf(limits->high) || limits->low > limits->high);
    const QpMask *masks[] = {&limits->low_mask, &limits->high_mask};
    for (size_t m = 0; m < G_N_ELEMENTS(masks); m++)
        for (unsigned i = 0; i < masks[m]->n_points; i++)
            g_assert_true(isfinite(masks[m]->x[i]) && isfinite(masks[m]->y[i]));
}

gboolean qp_fuzz_plan(const QpFuzzInput *reader)
{
    GError *error = NULL;
    g_autoptr(QpPlan) plan = qp_plan_open(reader->path, &error);
    if (!qp_fuzz_outcome(plan != NULL, &error))
        return FALSE;
    if (plan->description) /* stands in for the value of --set */
        qp_fuzz_outcome(qp_plan_set(plan, plan->description, &error), &error);
    g_assert_true(plan->steps->len >= 1 && plan->steps->len <= QP_MAX_PLAN_STEPS);
    g_autofree QpRunItem *items = qp_plan_items(plan, QP_LOWEST_ALIGNMENT_DBFS);
    for (unsigned i = 0; i < plan->steps->len; i++) {
        check_settings(&items[i].settings);
        check_limits(&qp_plan_step(plan, i)->limits);
    }
    return TRUE;
}

static GArray *read_calibrations(const char *path)
{
    GError *error = NULL;
    g_autofree char *text = qp_read_text_file(path, &error);
    GArray *ports = text ? qp_calibration_file_parse(text, &error) : NULL;
    qp_fuzz_outcome(ports != NULL, &error);
    return ports;
}

gboolean qp_fuzz_calibrations(const QpFuzzInput *reader)
{
    g_autoptr(GArray) ports = read_calibrations(reader->path);
    if (!ports)
        return FALSE;
    g_autofree char *text = qp_calibration_file_print(ports);
    g_autoptr(GArray) again = read_calibrations(file_of(text));
    g_assert_true(again && again->len == ports->len);
    for (unsigned i = 0; i < ports->len; i++) {
        const QpCalibratedPort *port = &g_array_index(ports, QpCalibratedPort, i);
        g_assert_cmpint(qp_calibrated_ports_find(again, port->direction, port->port), ==, (int)i);
        QpCalibration read = g_array_index(again, QpCalibratedPort, i).calibration;
        g_assert_cmpfloat_with_epsilon(read.full_scale_dbu, port->calibration.full_scale_dbu, 1e-6);
        g_assert_cmpfloat_with_epsilon(read.relative_dbr, port->calibration.relative_dbr, 1e-6);
    }
    return TRUE;
}

static FILE *open_sink(void)
{
    return fopen("/dev/null", "we");
}

gboolean qp_fuzz_results(const QpFuzzInput *reader)
{
    GError *error = NULL;
    g_autoptr(QpResultSet) result_set = qp_result_set_load(reader->path, &error);
    if (!qp_fuzz_outcome(result_set != NULL, &error))
        return FALSE;
    FILE *sink = open_sink();
    qp_result_set_write_csv(result_set, sink);
    fclose(sink);
    qp_document_free(qp_result_set_document(result_set));

    g_autofree char *text = qp_result_set_to_json(result_set);
    g_autoptr(QpResultSet) again = qp_result_set_load(file_of(text), &error);
    g_assert_no_error(error);
    g_autofree char *text_again = qp_result_set_to_json(again);
    g_assert_cmpstr(text_again, ==, text);
    return TRUE;
}

/* Drawing is slow, so it has a target of its own. */
gboolean qp_fuzz_report(const QpFuzzInput *reader)
{
    g_autoptr(QpResultSet) result_set = qp_result_set_load(reader->path, NULL);
    if (!result_set)
        return FALSE;
    g_autoptr(QpDocument) document = qp_result_set_document(result_set);
    GError *error = NULL;
    FILE *sink = open_sink();
    if (qp_document_write_html(document, sink, &error))
        qp_document_write_pdf(document, sink, &error);
    g_assert_no_error(error);
    fclose(sink);
    return TRUE;
}

gboolean qp_fuzz_sound(const QpFuzzInput *reader)
{
    GError *error = NULL;
    g_autoptr(QpSource) source = qp_source_open_file(reader->path, &error);
    if (!qp_fuzz_outcome(source != NULL, &error))
        return FALSE;
    g_assert_true(source->n_channels >= 1 && source->n_channels <= QP_MAX_CHANNELS);
    g_assert_true(source->rate_hz >= QP_MIN_RATE_HZ && source->rate_hz <= QP_MAX_RATE_HZ);
    for (unsigned c = 0; c < source->n_channels; c++)
        g_assert_cmpuint(source->roles[c], <=, QP_ROLE_UNUSED);
    g_autoptr(QpBlock) block = qp_block_new(source->n_channels);
    for (unsigned i = 0; i < MOST_BLOCKS && !source->ended; i++) {
        if (!qp_fuzz_outcome(qp_source_read(source, block, QP_BLOCK_FRAMES, &error), &error))
            return FALSE;
        for (size_t n = 0; n < block->n_frames; n++)
            g_assert_true(isfinite(block->channel[0][n]));
    }
    return TRUE;
}
