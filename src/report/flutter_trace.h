/* The deviation against time as CSV. Channels are counted at their own pace, so each waits in a
 * nameless temporary file until all are done. */
#pragma once

#include "analysis/flutter/measurement.h"
#include "report/csv.h"

typedef struct {
    FILE *rows;
    double interval_s;
    gint64 n_rows;
    double mean_hz; /* for the owner to set before the trace is written */
} QpFlutterSpool;

gboolean qp_flutter_spool_open(QpFlutterSpool *spool, double interval_s, GError **error);
void qp_flutter_spool_close(QpFlutterSpool *spool);

/** A QpStretchFunc, whose data is a spool. */
void qp_flutter_spool_watch(void *data, const QpFlutterPoint *points, size_t n_points);

/** Cells are empty where there was no tone, or it was left out. */
gboolean qp_flutter_trace_write(FILE *stream, QpFlutterSpool *spools, unsigned n_channels,
                                GError **error);
