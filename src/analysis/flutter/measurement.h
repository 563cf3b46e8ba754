/* Wow and flutter after IEC 386 over the whole of one channel, in constant memory. */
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
    double drift_percent; /* the last speed less the first; NAN with no run of 5 s */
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

typedef struct QpFlutterMeasurement QpFlutterMeasurement;

/** Sees each stretch of points as it is counted, up to 50 s after its audio. */
typedef void (*QpStretchFunc)(void *data, const QpFlutterPoint *points, size_t n_points);

/** `on_stretch` may be NULL. */
QpFlutterMeasurement *qp_flutter_measurement_new(unsigned rate_hz, QpStretchFunc on_stretch,
                                                 void *data);
void qp_flutter_measurement_free(QpFlutterMeasurement *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpFlutterMeasurement, qp_flutter_measurement_free)

void qp_flutter_measurement_feed(QpFlutterMeasurement *self, const double *samples,
                                 size_t n_frames);

/** In place of samples, the points that a tracker made of them. */
void qp_flutter_measurement_feed_points(QpFlutterMeasurement *self, const QpFlutterPoint *points,
                                        size_t n_points);

/** Audio was lost before the next samples. */
void qp_flutter_measurement_mark_discontinuity(QpFlutterMeasurement *self);

/** Runs of one tone count together. Of different tones the longest is taken, as `unsettled`. With a
 * `nominal_hz` of 0, it is 3000 or 3150 Hz, whichever is nearer, if that is within 5 %. */
QpFlutterFigures qp_flutter_measurement_finish(QpFlutterMeasurement *self, double nominal_hz);

/** Finishes too. Threads may share the picture. Release it with g_atomic_rc_box_release(). */
QpFlutterPicture *qp_flutter_measurement_picture(QpFlutterMeasurement *self, double nominal_hz);

/** If the points begin a run while the motor is still starting, this marks those as settling. */
void qp_flutter_mark_run_up(QpFlutterPoint *points, size_t n_points, double point_rate_hz);
