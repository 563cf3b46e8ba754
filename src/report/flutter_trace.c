/* The deviation against time as CSV. */
#include "report/flutter_trace.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <math.h>

#include "base/error.h"
#include "base/temp_file.h"
#include "dsp/block.h"

static const char *const columns[] = {"deviation", "quasi_peak", "weighted"};

/* In hertz until they are written. */
typedef struct {
    double cells[G_N_ELEMENTS(columns)];
} Row;

static const Row empty = {{NAN, NAN, NAN}};

static gboolean fail(GError **error)
{
    return qp_fail(error, QP_ERROR_FILE, _("Cannot keep the trace in a temporary file: %s."),
                   g_strerror(errno));
}

gboolean qp_flutter_spool_open(QpFlutterSpool *spool, double interval_s, GError **error)
{
    *spool = (QpFlutterSpool){qp_temp_file_open(), interval_s, 0, NAN};
    return spool->rows || fail(error);
}

void qp_flutter_spool_close(QpFlutterSpool *spool)
{
    g_clear_pointer(&spool->rows, fclose);
}

static Row row_of(const QpFlutterPoint *point)
{
    double hz = qp_flutter_hz(point, point->speed);
    if (point->flags & QP_POINT_REPAIRED)
        return empty;
    if (point->flags & (QP_POINT_SETTLING | QP_POINT_RINGING))
        return (Row){{hz, NAN, NAN}};
    return (Row){{hz, qp_flutter_deviation_hz(point, point->quasi_peak),
                  qp_flutter_deviation_hz(point, point->weighted)}};
}

void qp_flutter_spool_watch(void *data, const QpFlutterPoint *points, size_t n_points)
{
    QpFlutterSpool *spool = data;
    for (const QpFlutterPoint *point = points; point < points + n_points; point++)
        for (; (double)(spool->n_rows + 1) * spool->interval_s <= point->time_s; spool->n_rows++) {
            Row row = point->flags & QP_POINT_FIRST ? empty : row_of(point);
            fwrite(&row, sizeof row, 1, spool->rows);
        }
}

static void write_row(QpCsv *csv, QpFlutterSpool *spools, unsigned n_channels, double time_s)
{
    Row rows[QP_MAX_CHANNELS];
    for (unsigned c = 0; c < n_channels; c++) {
        if (fread(&rows[c], sizeof *rows, 1, spools[c].rows) != 1)
            rows[c] = empty;
        rows[c].cells[0] -= spools[c].mean_hz;
    }
    qp_csv_number(csv, time_s, 4);
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++)
        for (unsigned c = 0; c < n_channels; c++)
            qp_csv_number(csv, 100 * rows[c].cells[i] / spools[c].mean_hz, 7);
    qp_csv_end_row(csv);
}

gboolean qp_flutter_trace_write(FILE *stream, QpFlutterSpool *spools, unsigned n_channels,
                                GError **error)
{
    QpCsv csv = {stream, FALSE};
    gint64 n_rows = 0;
    for (unsigned c = 0; c < n_channels; c++) {
        if (ferror(spools[c].rows) || fseek(spools[c].rows, 0, SEEK_SET) != 0)
            return fail(error);
        n_rows = MAX(n_rows, spools[c].n_rows);
    }
    qp_csv_text(&csv, "time_s");
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++)
        for (unsigned c = 0; c < n_channels; c++)
            qp_csv_heading(&csv, columns[i], c);
    qp_csv_end_row(&csv);
    for (gint64 row = 1; row <= n_rows; row++)
        write_row(&csv, spools, n_channels, (double)row * spools->interval_s);
    return TRUE;
}
