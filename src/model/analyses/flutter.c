/* The wow and flutter view's analysis, and the ranges that show it. */
#include "model/analyses/flutter.h"

#include <math.h>

#include "analysis/flutter/live.h"
#include "analysis/flutter/measurement.h"

static const double picture_interval_s = 0.5;

/* Only live audio is reported on as it goes, so the first report trades the measurement of the
 * whole for a running one. */
typedef struct {
    QpFlutterSettings settings;
    unsigned rate_hz;
    QpFlutterMeasurement *measurement;
    QpLiveFlutter *live;
    QpFlutterPicture *picture;
    double picture_age_s;
} State;

static gpointer make(QpSource *source, unsigned n_channels, gconstpointer settings, GError **error)
{
    State *state = g_new(State, 1);
    *state = (State){*(const QpFlutterSettings *)settings, source->rate_hz,
                     .measurement = qp_flutter_measurement_new(source->rate_hz, NULL, NULL)};
    return state;
}

static void free_state(gpointer data)
{
    State *state = data;
    g_clear_pointer(&state->measurement, qp_flutter_measurement_free);
    g_clear_pointer(&state->live, qp_live_flutter_free);
    g_clear_pointer(&state->picture, g_atomic_rc_box_release);
    g_free(state);
}

static void feed(gpointer data, const QpBlock *block)
{
    State *state = data;
    if (state->live)
        qp_live_flutter_feed(state->live, block->channel[0], block->n_frames);
    else
        qp_flutter_measurement_feed(state->measurement, block->channel[0], block->n_frames);
    state->picture_age_s += (double)block->n_frames / state->rate_hz;
}

static void discontinuity(gpointer data)
{
    State *state = data;
    if (state->live)
        qp_live_flutter_mark_discontinuity(state->live);
    else
        qp_flutter_measurement_mark_discontinuity(state->measurement);
}

static gboolean adjust(gpointer data, gconstpointer settings)
{
    State *state = data;
    state->settings = *(const QpFlutterSettings *)settings;
    g_clear_pointer(&state->picture, g_atomic_rc_box_release);
    return TRUE;
}

static gpointer report(gpointer data)
{
    State *state = data;
    g_clear_pointer(&state->measurement, qp_flutter_measurement_free);
    if (!state->live)
        state->live = qp_live_flutter_new(state->rate_hz, state->settings.span_s);
    qp_live_flutter_set_span(state->live, state->settings.span_s);
    if (state->picture_age_s >= picture_interval_s)
        g_clear_pointer(&state->picture, g_atomic_rc_box_release);
    if (!state->picture) {
        state->picture = qp_live_flutter_picture(state->live, state->settings.nominal_hz);
        state->picture_age_s = 0;
    }
    QpFlutterReading reading = {g_atomic_rc_box_acquire(state->picture),
                                qp_live_flutter_needle(state->live),
                                qp_live_flutter_has_tone(state->live)};
    return g_memdup2(&reading, sizeof reading);
}

static gpointer conclude(gpointer data, GError **error)
{
    State *state = data;
    QpFlutterPicture *picture =
        qp_flutter_measurement_picture(state->measurement, state->settings.nominal_hz);
    QpFlutterReading reading = {picture, picture->figures.bands[QP_BAND_WEIGHTED].quasi_peak,
                                !isnan(picture->figures.first_s)};
    return g_memdup2(&reading, sizeof reading);
}

static void free_reading(gpointer data)
{
    g_atomic_rc_box_release(((QpFlutterReading *)data)->picture);
    g_free(data);
}

const QpAnalysis qp_flutter_analysis = {
    .make = make,
    .feed = feed,
    .discontinuity = discontinuity,
    .adjust = adjust,
    .report = report,
    .conclude = conclude,
    .free_state = free_state,
    .free_result = free_reading,
    .settings_size = sizeof(QpFlutterSettings),
    .report_interval_s = 0.02,
};

double qp_flutter_range(double percent, double present_percent)
{
    static const double ranges[] = {0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30};
    size_t i = 0;
    while (i + 1 < G_N_ELEMENTS(ranges) &&
           percent > ranges[i] * (ranges[i] < present_percent ? 0.75 : 0.95))
        i++;
    return ranges[i];
}
