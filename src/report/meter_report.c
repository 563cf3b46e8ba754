/* A meter run: its result as tables and JSON, and its indications against time as CSV. */
#include "report/meter_report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/number_format.h"

static const struct {
    const char *key;
    const char *name;
    const char *unit;
    size_t offset;
    double needs_s;
} loudness_figures[] = {
    {"integrated_lufs", N_("Integrated loudness"), "LUFS",
     offsetof(QpLoudnessReading, integrated_lufs), QP_MOMENTARY_S},
    {"range_lu", N_("Loudness range"), "LU", offsetof(QpLoudnessReading, range_lu),
     QP_SHORT_TERM_S},
    {"max_momentary_lufs", N_("Highest momentary"), "LUFS",
     offsetof(QpLoudnessReading, max_momentary_lufs), QP_MOMENTARY_S},
    {"max_short_term_lufs", N_("Highest short-term"), "LUFS",
     offsetof(QpLoudnessReading, max_short_term_lufs), QP_SHORT_TERM_S},
};

static double loudness_figure(const QpMeterRun *run, size_t row)
{
    return G_STRUCT_MEMBER(double, &run->snapshot.loudness, loudness_figures[row].offset);
}

static gboolean counts_overs(const QpMeterType *type)
{
    return g_str_equal(type->id, "peak");
}

static gboolean is_noise(const QpMeterType *type)
{
    return qp_noise_band_of(type) < QP_N_NOISE_BANDS;
}

char *qp_channel_name(const QpSource *source, unsigned channel)
{
    return g_strchomp(g_strdup_printf("%u %s", channel + 1, qp_role_label(source->roles[channel])));
}

char *qp_format_reading(const QpMeterType *type, double level_dbfs, double alignment_dbfs)
{
    double reading = qp_scale_reading(type->scale, level_dbfs, alignment_dbfs);
    const char *unit = type->scale->unit;
    return *unit ? qp_format_signed(reading, 1, unit) : qp_format_number(reading, 2, unit);
}

static void add_channel_row(QpTable *table, const QpMeterRun *run, unsigned t, unsigned channel,
                            double alignment_dbfs)
{
    const QpMeterType *type = run->request.types[t];
    const QpReading *reading = qp_meter_run_reading(run, t, channel);
    qp_table_add_row(table, channel == 0 ? _(type->name) : "");
    qp_table_take(table, qp_channel_name(run->source, channel));
    qp_table_take(table, qp_format_reading(type, reading->max_dbfs, alignment_dbfs));
    qp_table_take(table, qp_format_number(reading->max_dbfs, 2, "dBFS"));
    qp_table_take(table, qp_format_reading(type, reading->now_dbfs, alignment_dbfs));
    qp_table_take(table, qp_format_number(reading->now_dbfs, 2, "dBFS"));
    unsigned long n_overs = reading->n_overs;
    if (counts_overs(type))
        qp_table_take(table, g_strdup_printf(ngettext("%lu over", "%lu overs", n_overs), n_overs));
}

QpTable *qp_meter_run_channel_table(const QpMeterRun *run, double alignment_dbfs)
{
    QpTable *table = qp_table_new(TRUE, 0x3c);
    qp_table_add_row(table, _("Meter"), _("Channel"), _("Highest"), _("As level"), _("Last"),
                     _("As level"));
    for (unsigned t = 0; t < run->request.n_types; t++)
        for (unsigned c = 0; !is_noise(run->request.types[t]) && c < run->source->n_channels; c++)
            add_channel_row(table, run, t, c, alignment_dbfs);
    if (table->rows->len == 1)
        g_clear_pointer(&table, qp_table_free);
    return table;
}

static char *loudness_text(const QpMeterRun *run, size_t row)
{
    double value = loudness_figure(run, row), needs_s = loudness_figures[row].needs_s;
    if (!isnan(value))
        return qp_format_number(value, 1, loudness_figures[row].unit);
    if (qp_meter_run_elapsed_s(run) < needs_s)
        return g_strdup_printf(_("needs %g s of audio"), needs_s);
    return g_strdup(_("nothing above the gate"));
}

/* The channels that count, by their labels if they all have one. */
static char *loudness_channels_text(const QpSource *source)
{
    g_autoptr(GString) labels = g_string_new(NULL);
    unsigned n_counted = 0;
    gboolean all_labelled = TRUE;
    for (unsigned c = 0; c < source->n_channels; c++) {
        const char *label = qp_role_label(source->roles[c]);
        if (qp_loudness_weight(source->roles[c]) == 0)
            continue;
        g_string_append_printf(labels, "%s%s", n_counted++ ? " " : "", label);
        all_labelled &= *label != 0;
    }
    if (all_labelled && n_counted > 0)
        return g_strdup(labels->str);
    return g_strdup_printf(ngettext("%u channel", "%u channels", n_counted), n_counted);
}

static void add_loudness(QpTable *table, const QpMeterRun *run)
{
    qp_table_add_value(table, _("Loudness of"), loudness_channels_text(run->source));
    for (size_t i = 0; i < G_N_ELEMENTS(loudness_figures); i++)
        qp_table_add_value(table, _(loudness_figures[i].name), loudness_text(run, i));
}

static void add_correlations(QpTable *table, const QpMeterRun *run)
{
    for (unsigned p = 0; p < qp_meter_run_n_pairs(run); p++) {
        double correlation = run->snapshot.correlations[p].overall;
        g_autofree char *name =
            g_strdup_printf(_("Correlation of %u and %u"), 2 * p + 1, 2 * p + 2);
        qp_table_add_value(table, name,
                           isnan(correlation) ? g_strdup(_("a channel is silent"))
                                              : qp_format_signed(correlation, 2, ""));
    }
    if (qp_meter_run_n_pairs(run) == 0)
        qp_table_add_value(table, _("Correlation"), g_strdup(_("needs two channels")));
}

QpTable *qp_meter_run_programme_table(const QpMeterRun *run)
{
    QpTable *table = qp_table_new(FALSE, 0x2);
    double length_s = qp_meter_run_elapsed_s(run);
    qp_table_add_value(table, _("Length"),
                       length_s < 60 ? qp_format_number(length_s, 3, "s")
                                     : qp_format_duration(length_s));
    qp_table_add_value(table, _("Sample rate"), qp_format_number(run->rate_hz, 0, "Hz"));
    if (run->source->n_invalid > 0)
        qp_table_add_value(table, _("Invalid samples"),
                           qp_format_number((double)run->source->n_invalid, 0, ""));
    if (run->request.loudness)
        add_loudness(table, run);
    if (run->request.correlation)
        add_correlations(table, run);
    return table;
}

static void add_channel_json(JsonBuilder *json, const QpMeterRun *run, unsigned channel,
                             double alignment_dbfs, const QpNoiseReport *noise)
{
    qp_json_begin_object(json, NULL);
    for (unsigned t = 0; t < run->request.n_types; t++) {
        const QpMeterType *type = run->request.types[t];
        const QpReading *reading = qp_meter_run_reading(run, t, channel);
        qp_json_begin_object(json, type->id);
        qp_json_number(json, "max_dbfs", reading->max_dbfs);
        qp_json_number(json, "last_dbfs", reading->now_dbfs);
        qp_json_number(json, "max_reading",
                       qp_scale_reading(type->scale, reading->max_dbfs, alignment_dbfs));
        qp_json_number(json, "last_reading",
                       qp_scale_reading(type->scale, reading->now_dbfs, alignment_dbfs));
        if (counts_overs(type))
            qp_json_count(json, "overs", reading->n_overs);
        if (noise && is_noise(type))
            qp_noise_add_json(json, noise, channel, qp_noise_band_of(type));
        json_builder_end_object(json);
    }
    json_builder_end_object(json);
}

void qp_meter_run_add_json(JsonBuilder *json, const QpMeterRun *run, double alignment_dbfs,
                           const QpNoiseReport *noise)
{
    qp_json_count(json, "rate", run->rate_hz);
    qp_json_count(json, "frames", run->n_frames);
    qp_json_warnings(json, run->warnings);
    qp_json_count(json, "invalid_samples", run->source->n_invalid);
    qp_json_begin_array(json, "layout");
    for (unsigned c = 0; c < run->source->n_channels; c++)
        qp_json_text(json, NULL, qp_role_id(run->source->roles[c]));
    json_builder_end_array(json);
    qp_json_begin_array(json, "channels");
    for (unsigned c = 0; c < run->source->n_channels; c++)
        add_channel_json(json, run, c, alignment_dbfs, noise);
    json_builder_end_array(json);
    if (run->request.loudness) {
        qp_json_begin_object(json, "loudness");
        for (size_t i = 0; i < G_N_ELEMENTS(loudness_figures); i++)
            qp_json_number(json, loudness_figures[i].key, loudness_figure(run, i));
        json_builder_end_object(json);
    }
    if (run->request.correlation) {
        qp_json_begin_array(json, "correlation");
        for (unsigned p = 0; p < qp_meter_run_n_pairs(run); p++)
            qp_json_number(json, NULL, run->snapshot.correlations[p].overall);
        json_builder_end_array(json);
    }
}

enum {
    DECIMALS = 4,
    TIME_DECIMALS = 6
};

void qp_meter_run_trace_heading(QpCsv *csv, const QpMeterRun *run)
{
    const QpMeterRequest *request = &run->request;
    qp_csv_text(csv, "time_s");
    for (unsigned t = 0; t < request->n_types; t++)
        for (unsigned c = 0; c < run->source->n_channels; c++)
            qp_csv_heading(csv, request->types[t]->id, c);
    if (request->loudness) {
        qp_csv_text(csv, "momentary_lufs");
        qp_csv_text(csv, "short_term_lufs");
    }
    for (unsigned p = 0; p < qp_meter_run_n_pairs(run); p++)
        qp_csv_heading(csv, "correlation", p);
    qp_csv_end_row(csv);
}

void qp_meter_run_trace_row(QpCsv *csv, const QpMeterRun *run, double time_s)
{
    const QpMeterRequest *request = &run->request;
    qp_csv_number(csv, time_s, TIME_DECIMALS);
    for (unsigned t = 0; t < request->n_types; t++)
        for (unsigned c = 0; c < run->source->n_channels; c++)
            qp_csv_number(csv, qp_meter_run_reading(run, t, c)->now_dbfs, DECIMALS);
    if (request->loudness) {
        qp_csv_number(csv, run->snapshot.loudness.momentary_lufs, DECIMALS);
        qp_csv_number(csv, run->snapshot.loudness.short_term_lufs, DECIMALS);
    }
    for (unsigned p = 0; p < qp_meter_run_n_pairs(run); p++)
        qp_csv_number(csv, run->snapshot.correlations[p].now, DECIMALS);
    qp_csv_end_row(csv);
}
