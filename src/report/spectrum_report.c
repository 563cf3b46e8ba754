/* A spectrum's conditions in words, and its levels as CSV. */
#include "report/spectrum_report.h"

#include <glib/gi18n.h>

#include "report/csv.h"

char *qp_format_record(unsigned n_record)
{
    return n_record < 1 << 20 ? g_strdup_printf("%uk", n_record >> 10)
                              : g_strdup_printf("%uM", n_record >> 20);
}

char *qp_spectrum_conditions(const QpSpectrum *spectrum)
{
    g_autofree char *record = qp_format_record(spectrum->shape.n_record);
    const char *window = _(qp_window_types[spectrum->shape.window].name);
    if (spectrum->shape.in_thirds)
        return g_strdup_printf(_("Unweighted, from %s points, %s window, mean of %u."), record,
                               window, spectrum->n_averaged);
    return g_strdup_printf(_("%s points, %s window, noise bandwidth %.3g Hz, mean of %u. "
                             "A tone between bins reads up to %.2f dB low."),
                           record, window, spectrum->noise_hz, spectrum->n_averaged,
                           MAX(spectrum->scallop_db, 0.01));
}

void qp_spectrum_write_csv(const QpSpectrum *spectrum, FILE *stream)
{
    QpCsv csv = {stream, FALSE};
    g_autoptr(GPtrArray) columns = g_ptr_array_new_with_free_func(g_free);
    qp_csv_text(&csv, "frequency_hz");
    for (gboolean per_hz = FALSE; per_hz <= TRUE; per_hz++)
        for (unsigned c = 0; c < spectrum->n_channels; c++) {
            qp_csv_heading(&csv, per_hz ? "density_dbfs" : "level_dbfs", c);
            g_ptr_array_add(columns, qp_spectrum_scaled(spectrum, QP_SPECTRUM_MEAN, c, 0, per_hz));
        }
    qp_csv_end_row(&csv);
    for (size_t i = 0; i < spectrum->n_points; i++) {
        qp_csv_number(&csv, qp_spectrum_hz(spectrum, i), 5);
        for (guint column = 0; column < columns->len; column++)
            qp_csv_number(&csv, ((const double *)columns->pdata[column])[i], 3);
        qp_csv_end_row(&csv);
    }
}
