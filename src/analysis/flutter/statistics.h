/* The figures of IEC 386, from any number of stretches of points. */
#pragma once

#include "analysis/flutter/chart.h"
#include "analysis/flutter/spectrum.h"

/* §4.1: the least time that Method 1 may be taken over. */
#define QP_FLUTTER_LEAST_S 5.0

typedef enum {
    QP_BAND_WEIGHTED,
    QP_BAND_UNWEIGHTED,
    QP_BAND_WOW,
    QP_BAND_FLUTTER,
    QP_N_FLUTTER_BANDS,
} QpFlutterBand;

/** In per cent of the mean speed. */
typedef struct {
    double two_sigma;  /* Method 1 */
    double quasi_peak; /* Method 2: the highest reading */
    double rms;
    double floor_rms;  /* what the noise around the tone would read alone */
    gboolean is_noise; /* `rms` is within 10 dB of that, so all three are upper bounds */
} QpDeviation;

/** Plain data. With under QP_FLUTTER_LEAST_S of tone, all but the counts and times are NAN. */
typedef struct {
    double carrier_hz; /* the mean */
    double nominal_hz; /* NAN if none was given or is near */
    double speed_error_percent;
    double
        drift_percent; /* the speed at the end, less that at the start; NAN with no 5 s unbroken */
    QpDeviation bands[QP_N_FLUTTER_BANDS];
    QpFlutterRate rates[QP_N_FLUTTER_RATES];
    double first_s, last_s; /* where the tone was */
    double counted_from_s;  /* after the lead-in, the run-up and the settling */
    double measured_s;      /* what the weighted figures are taken over */
    double left_out_s;      /* for clicks and dropouts */
    unsigned n_clicks, n_dropouts;
    unsigned warnings; /* QpWarning bits */
} QpFlutterFigures;

/** The figures, and all that there is to plot. Nothing but the figures is valid without a carrier.
 */
typedef struct {
    QpFlutterFigures figures;
    QpFlutterChart chart;
    QpGroove groove;
    double bin_hz;
    double spectrum[QP_FLUTTER_BINS]; /* as qp_flutter_spectrum_percent() */
} QpFlutterPicture;

/** The mean frequency of points of one run; NAN if none of them can be used. */
double qp_flutter_mean_hz(const QpFlutterPoint *points, size_t n_points);

typedef struct QpFlutterTally QpFlutterTally;

/** Free it with g_free(). */
QpFlutterTally *qp_flutter_tally_new(double point_rate_hz);

/** Takes points of one run, at best 20 to 50 s of them. What is slower than that counts as drift.
 */
void qp_flutter_tally_add(QpFlutterTally *tally, const QpFlutterPoint *points, size_t n_points);

/** What the weighted figures are taken over so far. */
double qp_flutter_tally_measured_s(const QpFlutterTally *tally);

/** Adds QpWarning bits to those of the figures. */
void qp_flutter_tally_warn(QpFlutterTally *tally, unsigned warnings);

/** With a `nominal_hz` of 0, it is 3000 or 3150 Hz, whichever is nearer, if that is within 5 %. */
QpFlutterFigures qp_flutter_tally_figures(const QpFlutterTally *tally, double nominal_hz);

/** Threads may share it. Release it with g_atomic_rc_box_release(). */
QpFlutterPicture *qp_flutter_tally_picture(const QpFlutterTally *tally, double nominal_hz);
