/* A result set as comma-separated values. */

#include "report/csv.h"
#include "base/warning.h"
#include "report/results/file.h"
#include "report/results/result_text.h"
#include "testset/limit_check.h"
#include "testset/result_set.h"

enum {
    DECIMALS = 6,
    VOLTS_DECIMALS = 12
};

/* NULL, NAN and channel 0 are empty cells. */
typedef struct {
    const char *kind;
    const QpResult *result;
    unsigned channel;
    const char *key;
    QpPoint point;
    const char *unit;
    double low, high;
    unsigned warnings;
    const char *text;
} Row;

static Row row_of(const char *kind, const QpResult *result, unsigned channel, const char *key,
                  double value, const char *unit)
{
    return (Row){kind, result, channel, key, {NAN, value, FALSE}, unit, NAN, NAN, 0, NULL};
}

static void add_text(QpCsv *csv, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    qp_csv_text(csv, valid);
}

static void add_row(QpCsv *csv, Row row)
{
    const QpMethod *method = row.result ? row.result->method : NULL;
    g_autofree char *warnings = qp_warning_words(row.warnings, qp_warning_word);
    add_text(csv, row.kind);
    add_text(csv, method ? method->id : NULL);
    add_text(csv, method ? method->clause : NULL);
    add_text(csv, method ? qp_status_word(row.result->status) : NULL);
    qp_csv_number(csv, row.channel ? (double)row.channel : NAN, 0);
    add_text(csv, row.key);
    qp_csv_number(csv, row.point.x, DECIMALS);
    add_text(csv, method && method->x && !isnan(row.point.x) ? method->x->unit : NULL);
    qp_csv_number(csv, row.point.y, g_strcmp0(row.unit, "V") == 0 ? VOLTS_DECIMALS : DECIMALS);
    add_text(csv, row.unit);
    add_text(csv, method && row.point.is_bound ? qp_bound_sign(method) : NULL);
    qp_csv_number(csv, row.low, DECIMALS);
    qp_csv_number(csv, row.high, DECIMALS);
    add_text(csv, warnings);
    add_text(csv, row.text);
    qp_csv_end_row(csv);
}

static void add_words(QpCsv *csv, const char *key, const char *text)
{
    Row row = row_of("condition", NULL, 0, key, NAN, NULL);
    row.text = text;
    if (text)
        add_row(csv, row);
}

static void add_ports(QpCsv *csv, const char *kind, const QpCalibration *ports, unsigned n)
{
    for (unsigned c = 0; c < n; c++) {
        Row row = row_of(kind, NULL, c + 1, "full_scale_dbu", ports[c].full_scale_dbu, "dBu");
        row.text = ports[c].is_assumed ? "assumed" : NULL;
        add_row(csv, row);
        add_row(csv, row_of(kind, NULL, c + 1, "relative_dbr", ports[c].relative_dbr, "dBr"));
    }
}

/* With `common`, only those that differ from it. */
static void add_settings(QpCsv *csv, const QpResult *result, const QpTestSettings *settings,
                         const QpTestSettings *common)
{
    for (size_t i = 0; i < qp_n_test_settings; i++) {
        const QpTestSetting *setting = &qp_test_settings[i];
        double value = qp_test_setting_of(settings, setting);
        Row row =
            row_of("setting", result, 0, setting->key, setting->words ? NAN : value, setting->unit);
        row.text = qp_test_setting_word(settings, setting);
        if (!common || value != qp_test_setting_of(common, setting))
            add_row(csv, row);
    }
}

static void add_conditions(QpCsv *csv, const QpResultSet *result_set)
{
    add_row(csv, row_of("condition", NULL, 0, "version", QP_RESULTS_VERSION, NULL));
    add_words(csv, "verdict", qp_status_word(qp_result_set_verdict(result_set)));
    add_words(csv, "is_incomplete", result_set->is_incomplete ? "true" : "false");
    for (size_t i = 0; i < qp_n_result_set_texts; i++)
        add_words(csv, qp_result_set_texts[i].key, qp_result_set_text(result_set, i));
    add_row(csv, row_of("condition", NULL, 0, "rate", result_set->rate_hz, "Hz"));
    add_row(csv, row_of("condition", NULL, 0, "bits", result_set->bits, NULL));
    add_row(csv, row_of("condition", NULL, 0, "channels", result_set->n_channels, NULL));
    add_ports(csv, "output", result_set->outputs,
              result_set->has_calibrations ? result_set->n_channels : 0);
    add_ports(csv, "input", result_set->inputs,
              result_set->has_calibrations ? result_set->n_channels : 0);
}

static void add_curve(QpCsv *csv, Row row, const GArray *points, const QpLimits *limits)
{
    const QpAbscissa *axis = row.result->method->x;
    for (unsigned i = 0; i < points->len; i++) {
        row.point = g_array_index(points, QpPoint, i);
        if (limits && axis) {
            row.low = qp_mask_at(&limits->low_mask, axis, TRUE, row.point.x);
            row.high = qp_mask_at(&limits->high_mask, axis, FALSE, row.point.x);
        }
        add_row(csv, row);
    }
}

static void add_finding(QpCsv *csv, const QpResult *result, unsigned channel)
{
    const QpFinding *finding = &result->channels[channel - 1];
    const char *unit = result->method->unit, *other = result->other_key;
    add_row(csv, (Row){qp_result_is_partial(result) ? "partial" : "value",
                       result,
                       channel,
                       NULL,
                       {NAN, finding->value, finding->is_bound},
                       unit,
                       result->limits.low,
                       result->limits.high,
                       finding->warnings,
                       result->reason});
    for (unsigned i = 0; i < finding->details->len; i++) {
        QpDetail detail = g_array_index(finding->details, QpDetail, i);
        add_row(csv, row_of("detail", result, channel, detail.key, detail.value,
                            qp_figure_kind(detail.key).unit));
    }
    if (!isnan(finding->floor))
        add_row(csv, row_of("floor", result, channel, NULL, finding->floor, unit));
    add_curve(csv, row_of("point", result, channel, NULL, NAN, unit), finding->points,
              &result->limits);
    add_curve(csv, row_of("floor-point", result, channel, NULL, NAN, unit), finding->floor_points,
              NULL);
    if (other)
        add_curve(csv,
                  row_of("second-point", result, channel, other, NAN, qp_figure_kind(other).unit),
                  finding->other_points, NULL);
}

static void add_result(QpCsv *csv, const QpResult *result, const QpTestSettings *common)
{
    Row none = row_of("value", result, 0, NULL, NAN, result->method->unit);
    none.text = result->reason;
    if (result->n_channels == 0 || qp_result_is_partial(result))
        add_row(csv, none);
    for (unsigned c = 0; c < result->n_channels; c++)
        if (qp_result_has_channel(result, c))
            add_finding(csv, result, c + 1);
    Row repeat = row_of("repeat", result, 0, NULL, NAN, NULL);
    for (char **cause = result->repeats; cause && *cause; cause++) {
        repeat.text = *cause;
        add_row(csv, repeat);
    }
    add_settings(csv, result, &result->settings, common);
    if (result->reply_rate_hz > 0)
        add_row(csv, row_of("condition", result, 0, "reply_rate_hz", result->reply_rate_hz, "Hz"));
    if (!isnan(result->clock_ppm))
        add_row(csv, row_of("condition", result, 0, "clock_ppm", result->clock_ppm, "ppm"));
}

void qp_result_set_write_csv(const QpResultSet *result_set, FILE *stream)
{
    QpCsv csv = {stream, FALSE};
    QpTestSettings common = qp_result_set_common_settings(result_set);
    fputs(
        "kind,method,clause,status,channel,key,x,x_unit,value,unit,bound,low,high,warnings,text\n",
        stream);
    add_conditions(&csv, result_set);
    add_settings(&csv, NULL, &common, NULL);
    for (unsigned i = 0; i < result_set->results->len; i++)
        add_result(&csv, qp_result_set_result(result_set, i), &common);
}
