/* Wow and flutter figures, as a table, in words and as JSON. */
#include "report/flutter_report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "report/numbers.h"

static const struct {
    const char *key, *name;
} bands[] = {
    [QP_BAND_WEIGHTED] = {"weighted", N_("Weighted")},
    [QP_BAND_UNWEIGHTED] = {"unweighted", N_("Unweighted, 0.1 to 200 Hz")},
    [QP_BAND_WOW] = {"wow", N_("Wow, below 6 Hz")},
    [QP_BAND_FLUTTER] = {"flutter", N_("Flutter, above 6 Hz")},
};

static const struct {
    const char *key, *name;
    glong offset;
} methods[] = {
    {"two_sigma_percent", N_("two-sigma (Method 1)"), G_STRUCT_OFFSET(QpDeviation, two_sigma)},
    {"quasi_peak_percent", N_("quasi-peak (Method 2)"), G_STRUCT_OFFSET(QpDeviation, quasi_peak)},
    {"rms_percent", N_("r.m.s."), G_STRUCT_OFFSET(QpDeviation, rms)},
};

static const struct {
    const char *key, *name, *unit;
    int decimals;
    char *(*format)(double value, int decimals, const char *unit);
    glong offset;
} speeds[] = {
    {"carrier_hz", N_("Tone"), "Hz", 2, qp_format_number,
     G_STRUCT_OFFSET(QpFlutterFigures, carrier_hz)},
    {"nominal_hz", N_("Nominal"), "Hz", 2, qp_format_number,
     G_STRUCT_OFFSET(QpFlutterFigures, nominal_hz)},
    {"speed_error_percent", N_("Speed error"), "%", 3, qp_format_signed,
     G_STRUCT_OFFSET(QpFlutterFigures, speed_error_percent)},
    {"drift_percent", N_("Drift, start to end"), "%", 3, qp_format_signed,
     G_STRUCT_OFFSET(QpFlutterFigures, drift_percent)},
};

const char *qp_flutter_band_name(QpFlutterBand band)
{
    return _(bands[band].name);
}

char *qp_format_percent(double percent)
{
    double decimals = percent > 0 ? 2 - floor(log10(percent)) : 6;
    return qp_format_number(percent, (int)CLAMP(decimals, 1, 6), "%");
}

QpTable *qp_flutter_table(const QpFlutterFigures *figures, unsigned n_channels)
{
    QpTable *table = qp_table_new(TRUE, G_MAXUINT64 << 2);
    qp_table_add_row(table);
    qp_table_add(table, _("Channel"));
    qp_table_add(table, "");
    for (unsigned c = 0; c < n_channels; c++)
        qp_table_take(table, g_strdup_printf("%u", c + 1));
    for (size_t b = 0; b < G_N_ELEMENTS(bands); b++)
        for (size_t m = 0; m < G_N_ELEMENTS(methods); m++) {
            qp_table_add_row(table);
            qp_table_add(table, m == 0 ? _(bands[b].name) : "");
            qp_table_add(table, _(methods[m].name));
            for (unsigned c = 0; c < n_channels; c++)
                qp_table_take(table, qp_format_percent(G_STRUCT_MEMBER(double, &figures[c].bands[b],
                                                                       methods[m].offset)));
        }
    for (size_t i = 0; i < G_N_ELEMENTS(speeds); i++) {
        qp_table_add_row(table);
        qp_table_add(table, _(speeds[i].name));
        qp_table_add(table, "");
        for (unsigned c = 0; c < n_channels; c++)
            qp_table_take(table,
                          speeds[i].format(G_STRUCT_MEMBER(double, &figures[c], speeds[i].offset),
                                           speeds[i].decimals, speeds[i].unit));
    }
    return table;
}

char *qp_flutter_account(const QpFlutterFigures *figures)
{
    if (isnan(figures->first_s))
        return g_strdup(_("There is no test tone. It takes 8 s of steady tone from 1 to 10 kHz, "
                          "usually 3000 or 3150 Hz."));
    if (isnan(figures->carrier_hz))
        return g_strdup_printf(_("Only %.1f s of the tone could be used, and IEC 386 asks for 5 s. "
                                 "It takes 8 s without a dropout."),
                               figures->measured_s);
    g_autofree char *span =
        g_strdup_printf(_("Measured over %.1f s of the tone from %.1f to %.1f s."),
                        figures->measured_s, figures->first_s, figures->last_s);
    if (figures->n_clicks + figures->n_dropouts == 0)
        return g_steal_pointer(&span);
    return g_strdup_printf(_("%s Left out: %.2f s, for clicks (%u) and dropouts (%u)."), span,
                           figures->left_out_s, figures->n_clicks, figures->n_dropouts);
}

static void add_channel(JsonBuilder *json, const QpFlutterFigures *figures)
{
    qp_json_begin_object(json, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(speeds); i++)
        qp_json_number(json, speeds[i].key, G_STRUCT_MEMBER(double, figures, speeds[i].offset));
    for (size_t b = 0; b < G_N_ELEMENTS(bands); b++) {
        qp_json_begin_object(json, bands[b].key);
        for (size_t m = 0; m < G_N_ELEMENTS(methods); m++)
            qp_json_number(json, methods[m].key,
                           G_STRUCT_MEMBER(double, &figures->bands[b], methods[m].offset));
        json_builder_end_object(json);
    }
    qp_json_number(json, "first_s", figures->first_s);
    qp_json_number(json, "last_s", figures->last_s);
    qp_json_number(json, "measured_s", figures->measured_s);
    qp_json_number(json, "left_out_s", figures->left_out_s);
    qp_json_count(json, "clicks", figures->n_clicks);
    qp_json_count(json, "dropouts", figures->n_dropouts);
    qp_json_warnings(json, figures->warnings);
    json_builder_end_object(json);
}

void qp_flutter_add_json(JsonBuilder *json, const QpFlutterFigures *figures, unsigned n_channels)
{
    qp_json_begin_array(json, "channels");
    for (unsigned c = 0; c < n_channels; c++)
        add_channel(json, &figures[c]);
    json_builder_end_array(json);
}
