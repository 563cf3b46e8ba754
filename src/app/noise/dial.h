/* The noise meter's needles, on a face that is engraved anew for each range. */
#pragma once

#include <adwaita.h>

#include "draw/needle.h"
#include "report/noise_report.h"

typedef struct {
    AdwBin *holder;
    GtkLabel *range; /* says it in words */
    double top_db;   /* NAN until there has been a reading */
    QpNoiseBand band;
    unsigned n_needles;
    QpLinearScale face;
} QpNoiseDial;

/** Both show the report in one band. The first may change the range. */
void qp_noise_dial_move(QpNoiseDial *dial, const QpNoiseReport *report, QpNoiseBand band);
void qp_noise_dial_caption(QpNoiseDial *dial, const QpNoiseReport *report);
