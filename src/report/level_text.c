/* Levels and calibrations as people read and type them. */
#include "report/level_text.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/number_format.h"
#include "base/number_parse.h"
#include "dsp/decibels.h"

/* Far beyond any signal, and near enough that a level is finite in every unit. */
static const double furthest_db = 1000;

/* The first rows are in the order of QpLevelUnit. */
static const struct {
    const char *symbol;
    QpLevelUnit unit;
    double volts; /* what 1 of it is, or for dBV what 0 is */
    gboolean is_decibels;
} spellings[] = {
    {"dBFS", QP_UNIT_DBFS, 0, TRUE},         {"dBu", QP_UNIT_DBU, 0, TRUE},
    {"dBu0s", QP_UNIT_DBU0S, 0, TRUE},       {"V", QP_UNIT_VOLTS, 1, FALSE},
    {"dBu0", QP_UNIT_DBU0S, 0, TRUE},        {"dBV", QP_UNIT_VOLTS, 1, TRUE},
    {"Vrms", QP_UNIT_VOLTS, 1, FALSE},       {"volt", QP_UNIT_VOLTS, 1, FALSE},
    {"volts", QP_UNIT_VOLTS, 1, FALSE},      {"mV", QP_UNIT_VOLTS, 1e-3, FALSE},
    {"mVrms", QP_UNIT_VOLTS, 1e-3, FALSE},   {"uV", QP_UNIT_VOLTS, 1e-6, FALSE},
    {"\u00b5V", QP_UNIT_VOLTS, 1e-6, FALSE}, {"\u03bcV", QP_UNIT_VOLTS, 1e-6, FALSE},
};

const char *qp_level_unit_symbol(QpLevelUnit unit)
{
    return spellings[unit].symbol;
}

static gboolean read_with_unit(const char *text, QpLevel *level)
{
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
        double value = 0;
        if (!qp_parse_number(text, spellings[i].symbol, &value))
            continue;
        if (spellings[i].unit == QP_UNIT_VOLTS)
            value = spellings[i].volts * (spellings[i].is_decibels ? qp_gain(value) : value);
        *level = (QpLevel){value, spellings[i].unit};
        return TRUE;
    }
    return FALSE;
}

gboolean qp_parse_level(const char *text, QpLevelUnit default_unit, QpLevel *level, GError **error)
{
    QpLevel typed = {0, default_unit};
    const char *symbol = default_unit < QP_N_LEVEL_UNITS ? spellings[default_unit].symbol : "";
    if (!qp_parse_number(text, symbol, &typed.value) && !read_with_unit(text, &typed))
        return qp_check_comma(text, symbol, error) &&
               qp_usage_error(
                   error,
                   _("“%s” is not a level. Type one like -18 dBFS, +4 dBu, 0 dBu0s or 775 mV."),
                   text);
    if (typed.unit == QP_N_LEVEL_UNITS)
        return qp_usage_error(error, _("“%s” needs its unit: V, mV, dBu or dBu0s."), text);
    if (typed.unit == QP_UNIT_VOLTS && !(typed.value > 0 && isfinite(typed.value)))
        return qp_usage_error(error, _("“%s” is not a level. An r.m.s. voltage is above zero."),
                              text);
    if (fabs(typed.unit == QP_UNIT_VOLTS ? qp_db(typed.value) : typed.value) > furthest_db)
        return qp_usage_error(error, _("“%s” is not a level. It lies beyond ±%g dB."), text,
                              furthest_db);
    *level = typed;
    return TRUE;
}

gboolean qp_parse_analogue_level(const char *text, QpLevel *level, GError **error)
{
    return qp_parse_level(text, QP_N_LEVEL_UNITS, level, error) &&
           (level->unit != QP_UNIT_DBFS ||
            qp_usage_error(error, _("A level on a wire is in V, mV, dBu or dBu0s, not in dBFS.")));
}

gboolean qp_parse_voltmeter_reading(const char *text, QpLevel *level, GError **error)
{
    return qp_parse_level(text, QP_N_LEVEL_UNITS, level, error) &&
           ((level->unit != QP_UNIT_DBFS && level->unit != QP_UNIT_DBU0S) ||
            qp_usage_error(error,
                           _("A voltmeter reads V, mV or dBu. dBFS and dBu0s are relative.")));
}

static char *format_volts(double volts)
{
    static const char *const symbols[] = {"V", "mV", "µV"};
    static const double rounds_to_one = 0.99995;
    size_t i = 0;
    for (; volts > 0 && volts < rounds_to_one && i + 1 < G_N_ELEMENTS(symbols); i++)
        volts *= 1000;
    int decimals = 3 - (volts >= 10 * rounds_to_one) - (volts >= 100 * rounds_to_one);
    return qp_format_number(volts, decimals, symbols[i]);
}

char *qp_format_level(QpLevel level, int decimals)
{
    if (level.unit == QP_UNIT_VOLTS)
        return format_volts(level.value);
    return qp_format_signed(level.value, decimals, qp_level_unit_symbol(level.unit));
}

char *qp_format_level_as(double level_dbfs, QpLevelUnit unit, QpCalibration calibration,
                         int decimals)
{
    g_autofree char *text =
        qp_format_level(qp_level_from_dbfs(level_dbfs, unit, calibration), decimals);
    if (isfinite(level_dbfs) && qp_level_is_assumed(unit, calibration))
        return g_strdup_printf(_("%s (assumed)"), text);
    return g_steal_pointer(&text);
}

char *qp_format_calibration(QpCalibration calibration)
{
    g_autofree char *full_scale = qp_format_level_as(0, QP_UNIT_DBU, calibration, 2);
    g_autofree char *relative = qp_format_signed(calibration.relative_dbr, 2, "dBr");
    return g_strdup_printf(_("Full scale %s, %s"), full_scale, relative);
}

char *qp_format_level_in_all_units(double level_dbfs, QpCalibration calibration)
{
    static const QpLevelUnit order[] = {QP_UNIT_DBFS, QP_UNIT_DBU, QP_UNIT_VOLTS, QP_UNIT_DBU0S};
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++) {
        g_autofree char *level = qp_format_level_as(level_dbfs, order[i], calibration, 2);
        g_string_append_printf(text, "%s%s", i ? " = " : "", level);
    }
    return g_string_free(text, FALSE);
}

void qp_calibration_add_json(JsonBuilder *json, QpCalibration calibration)
{
    qp_json_number(json, "full_scale_dbu", calibration.full_scale_dbu);
    qp_json_number(json, "relative_dbr", calibration.relative_dbr);
    qp_json_flag(json, "assumed", calibration.is_assumed);
}

void qp_level_add_json(JsonBuilder *json, double level_dbfs, QpCalibration calibration)
{
    static const char *const names[QP_N_LEVEL_UNITS] = {"level_dbfs", "level_dbu", "level_dbu0s",
                                                        "level_volts"};
    for (QpLevelUnit unit = 0; unit < QP_N_LEVEL_UNITS; unit++)
        qp_json_number(json, names[unit], qp_level_from_dbfs(level_dbfs, unit, calibration).value);
    qp_calibration_add_json(json, calibration);
}

QpTable *qp_calibrated_ports_table(const GArray *ports)
{
    if (ports->len == 0)
        return NULL;
    QpTable *table = qp_table_new(TRUE, ~G_GUINT64_CONSTANT(3));
    qp_table_add_row(table, _("Port"), _("Use"), _("Full scale"), _("Relative level"),
                     _("0 dBu0s"));
    for (unsigned i = 0; i < ports->len; i++) {
        const QpCalibratedPort *port = &g_array_index(ports, QpCalibratedPort, i);
        QpCalibration figures = port->calibration;
        qp_table_add_row(table);
        qp_table_take(table, g_utf8_make_valid(port->port, -1));
        qp_table_add(table, port->direction == QP_INPUT ? _("input") : _("output"));
        qp_table_take(table, qp_format_level_as(0, QP_UNIT_DBU, figures, 2));
        qp_table_take(table, qp_format_signed(figures.relative_dbr, 2, "dBr"));
        qp_table_take(table, qp_format_number(qp_calibration_alignment_dbfs(figures), 2, "dBFS"));
    }
    return table;
}

void qp_calibrated_ports_add_json(JsonBuilder *json, const GArray *ports)
{
    qp_json_begin_array(json, "ports");
    for (unsigned i = 0; i < ports->len; i++) {
        const QpCalibratedPort *port = &g_array_index(ports, QpCalibratedPort, i);
        qp_json_begin_object(json, NULL);
        qp_json_text(json, "port", port->port);
        qp_json_text(json, "direction", qp_direction_word(port->direction));
        qp_calibration_add_json(json, port->calibration);
        qp_json_number(json, "alignment_dbfs", qp_calibration_alignment_dbfs(port->calibration));
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}
