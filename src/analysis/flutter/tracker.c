/* Locks to the tone on one channel, and follows its speed. */
#include "analysis/flutter/tracker.h"

#include <math.h>
#include <string.h>

#include "analysis/flutter/demodulator.h"
#include "analysis/flutter/filters.h"
#include "analysis/spectrum/periodogram.h"

static const double search_s = 0.05;
/* The run ends after this long without tone, or when the speed has left the filter's middle. */
static const double lost_s = 1, strayed_hz = 150, stray_averaging_s = 0.5;
/* After a dropout the weighting rings ten times as long as it lasted, up to this. */
static const double longest_ringing_s = 1.5;

/* The demodulator needs the tone 12 dB above whatever else lies in its pass band. Hum and rumble
 * may be of any size, but a harmonic of some lower tone is no carrier. */
static const double pass_hz = 700, least_share_near = 0.94;
static const double above_hum_hz = 300, least_share = 0.3;
static const double faintest_power = 1e-9;

typedef struct {
    QpDemodulator *demodulator; /* NULL while searching */
    QpFlutterFilters filters;
    double carrier_hz, stray_hz;
    float reference_hz; /* the first point's, so that the filters begin at rest */
    double cycles, age_s, gap_s, ringing_s;
} Run;

struct QpTracker {
    unsigned rate_hz;
    QpPointTaker take;
    void *data;
    size_t n_record;
    QpPeriodogram *periodogram; /* NULL until the first search */
    Run run;
    guint64 first_frame; /* of those held */
    size_t n_held, n_room;
    double held[];
};

QpTracker *qp_tracker_new(unsigned rate_hz, QpPointTaker take, void *data)
{
    size_t n_room = (size_t)(4 * search_s * rate_hz);
    QpTracker *self = g_malloc(sizeof *self + n_room * sizeof(double));
    *self = (QpTracker){rate_hz, take, data, qp_fft_size_within((size_t)(search_s * rate_hz)),
                        .n_room = n_room};
    return self;
}

void qp_tracker_free(QpTracker *self)
{
    g_free(self->run.demodulator);
    qp_periodogram_free(self->periodogram);
    g_free(self);
}

static void end_run(QpTracker *self)
{
    if (self->run.age_s > 0)
        self->take(self->data, NULL);
    g_free(self->run.demodulator);
    self->run = (Run){0};
}

/* The frequency of the tone from 1 to 10 kHz that fills one record, or NAN if there is none. */
static double find_carrier(QpPeriodogram *periodogram, const double *samples)
{
    g_autofree QpPower *power = qp_periodogram_of(periodogram, samples, NULL);
    double top_hz = (double)(power->n_bins - 1) * power->bin_hz - pass_hz / 2;
    QpLobe tone =
        qp_power_strongest(power, QP_FLUTTER_LOWEST_HZ, fmin(QP_FLUTTER_HIGHEST_HZ, top_hz));
    double near = qp_power_band(power, tone.hz - pass_hz, tone.hz + pass_hz, QP_WEIGHTING_NONE);
    double all = qp_power_band(power, above_hum_hz, QP_DEFAULT_BAND_EDGE_HZ, QP_WEIGHTING_NONE);
    gboolean is_carrier = tone.power > faintest_power && tone.power > least_share_near * near &&
                          tone.power > least_share * all;
    return is_carrier && tone.hz >= QP_FLUTTER_LOWEST_HZ && tone.hz <= QP_FLUTTER_HIGHEST_HZ
               ? tone.hz
               : NAN;
}

/* A run begins on the second of two records in a row that have the same tone. */
static size_t search(QpTracker *self, const double *samples)
{
    Run *run = &self->run;
    double before_hz = run->carrier_hz;
    qp_periodogram_renew(&self->periodogram, self->n_record, self->rate_hz);
    run->carrier_hz = find_carrier(self->periodogram, samples);
    if (!(fabs(run->carrier_hz - before_hz) < strayed_hz))
        return self->n_record;
    run->demodulator = qp_demodulator_new(run->carrier_hz, self->rate_hz, samples);
    run->filters = qp_flutter_filters(qp_flutter_point_rate_hz(self->rate_hz));
    return qp_flutter_step_frames(self->rate_hz);
}

static unsigned age(Run *run, unsigned flags, double step_s)
{
    flags |= run->age_s == 0 ? QP_POINT_FIRST : 0;
    flags |= run->age_s < QP_FLUTTER_SETTLING_S ? QP_POINT_SETTLING : 0;
    run->age_s += step_s;
    run->gap_s = flags & QP_POINT_REPAIRED ? run->gap_s + step_s : 0;
    run->ringing_s = fmax(run->ringing_s - step_s, 0);
    if (flags & QP_POINT_DROPOUT)
        run->ringing_s = fmax(run->ringing_s, fmin(10 * run->gap_s, longest_ringing_s));
    return flags | (run->ringing_s > 0 ? QP_POINT_RINGING : 0);
}

static size_t follow(QpTracker *self, const double *samples)
{
    Run *run = &self->run;
    size_t n_step = qp_flutter_step_frames(self->rate_hz);
    double step_s = (double)n_step / self->rate_hz;
    QpDemodulated repaired = qp_demodulator_step(run->demodulator, samples);
    if (isnan(repaired.hz))
        return n_step;
    if (run->age_s == 0)
        run->reference_hz = (float)repaired.hz;
    size_t middle = (size_t)(samples - self->held) + qp_demodulator_n_taps(self->rate_hz) / 2;
    QpFlutterPoint point = {
        .time_s = (double)(self->first_frame + middle) / self->rate_hz -
                  (QP_DEMODULATOR_DELAY - 0.5) * step_s,
        .cycles = run->cycles,
        .reference_hz = run->reference_hz,
        .amplitude = (float)repaired.amplitude,
        .flags = age(run, repaired.flags, step_s),
    };
    qp_flutter_filters_step(&run->filters, 100 * (repaired.hz / run->reference_hz - 1), &point);
    self->take(self->data, &point);
    run->cycles += repaired.hz * step_s;
    run->stray_hz += (repaired.hz - run->carrier_hz - run->stray_hz) * step_s / stray_averaging_s;
    if (run->gap_s > lost_s || fabs(run->stray_hz) > strayed_hz)
        end_run(self);
    return n_step;
}

void qp_tracker_feed(QpTracker *self, const double *samples, size_t n_frames)
{
    size_t n_taps = qp_demodulator_n_taps(self->rate_hz);
    while (n_frames > 0) {
        size_t n_new = MIN(n_frames, self->n_room - self->n_held), n_used = 0;
        memcpy(self->held + self->n_held, samples, n_new * sizeof(double));
        self->n_held += n_new;
        samples += n_new;
        n_frames -= n_new;
        while (self->n_held - n_used >= (self->run.demodulator ? n_taps : self->n_record))
            n_used += (self->run.demodulator ? follow : search)(self, self->held + n_used);
        self->n_held -= n_used;
        self->first_frame += n_used;
        if (n_used > 0)
            memmove(self->held, self->held + n_used, self->n_held * sizeof(double));
    }
}

void qp_tracker_mark_discontinuity(QpTracker *self)
{
    end_run(self);
    self->first_frame += self->n_held;
    self->n_held = 0;
}
