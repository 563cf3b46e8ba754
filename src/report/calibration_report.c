/* Ports' calibrations, as a table and as JSON. */
#include "report/calibration_report.h"

#include <glib/gi18n.h>

#include "base/number_format.h"
#include "report/level_text.h"

QpTable *qp_calibrated_ports_table(const GArray *ports)
{
    if (ports->len == 0)
        return NULL;
    const char *headings[] = {_("Port"), _("Use"), _("Full scale"), _("Relative level"),
                              _("0 dBu0s")};
    QpTable *table = qp_table_new(TRUE, ~G_GUINT64_CONSTANT(3));
    qp_table_add_row(table);
    for (size_t i = 0; i < G_N_ELEMENTS(headings); i++)
        qp_table_add(table, headings[i]);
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
