/* A triggered waveform, and its residual after fitted sines are taken away. */
#include "analysis/spectrum/waveform.h"

#include <math.h>

#include "dsp/sine_fit.h"
#include "dsp/window.h"

static const double spans_ms[] = {0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500};
/* Not a round number, so that no common frequency lies where the span changes. */
static const double least_cycles = 3.1;
static const double toneless_span_s = 0.02;
/* Over this many cycles, a fit takes less than -180 dB of the other components for the tone. */
static const double fit_cycles = 24, least_fit_s = 0.1;

/* The interpolator is flat to 0.44 of the rate. */
static const double kernel_beta = 8;
enum {
    REACH = 24,
    LEAST_POINTS = 600
};

/* The frames around the middle, from which everything is taken. */
typedef struct {
    double rate_hz;
    size_t middle, n_fit;
    size_t first, n_shown, n_between; /* n_between points to a frame */
} Region;

static double sine_at(QpSine sine, double frames_from_middle)
{
    return creal(sine.amplitude * cexp(I * sine.radians * frames_from_middle));
}

static double dc_of(const Region *region, const double *samples)
{
    return qp_dc_of(samples + region->middle - region->n_fit / 2, region->n_fit);
}

/* The frequency is refined here, since the tone may have wandered since it was read. */
static QpSine fit(const Region *region, const double *samples, double hz)
{
    return isnan(hz) ? (QpSine){0}
                     : qp_sine_fit(samples + region->middle, region->n_fit, hz, region->rate_hz);
}

/* The rate at which the picture repeats; NAN for no tone. */
static double repeat_hz(const QpToneReading *reading)
{
    return fmin(reading->frequency_hz, reading->upper_hz - reading->frequency_hz);
}

static double span_for(double hz)
{
    size_t i = 0;
    while (i + 1 < G_N_ELEMENTS(spans_ms) && spans_ms[i] / 1000 < least_cycles / hz)
        i++;
    return isnan(hz) ? toneless_span_s : spans_ms[i] / 1000;
}

/* In frames from the middle: the last rising zero of the tone, or of a close pair's beat. */
static double tone_trigger(const Region *region, const double *samples,
                           const QpToneReading *reading)
{
    QpSine sine = fit(region, samples, reading->frequency_hz);
    if (reading->kind == QP_TONE_CLOSE_TWIN) {
        QpSine upper = fit(region, samples, reading->upper_hz);
        sine = (QpSine){upper.radians - sine.radians, I * upper.amplitude * conj(sine.amplitude)};
    }
    double frames = -fmod(carg(sine.amplitude) + 2.5 * M_PI, 2 * M_PI) / sine.radians;
    return frames >= -(double)region->n_shown && frames <= 0 ? frames : NAN;
}

/* The steepest rise through the mean in the span before the middle. */
static double edge_trigger(const Region *region, const QpBlock *held, int *channel)
{
    double steepest = 0, frames = NAN;
    for (unsigned c = 0; c < held->n_channels; c++) {
        const double *x = held->channel[c] + region->middle - region->n_shown;
        double mean = dc_of(region, held->channel[c]);
        for (size_t i = 0; i < region->n_shown; i++)
            if (x[i] <= mean && x[i + 1] > mean && x[i + 1] - x[i] > steepest) {
                steepest = x[i + 1] - x[i];
                frames = (double)i - (double)region->n_shown + (mean - x[i]) / steepest;
                *channel = (int)c;
            }
    }
    return frames;
}

/* `frames` begins REACH before the first point. */
static void interpolate(const Region *region, const double *frames, double *points)
{
    for (size_t phase = 0; phase < region->n_between; phase++) {
        double kernel[2 * REACH + 1], place = (double)phase / (double)region->n_between;
        for (int k = 0; k <= 2 * REACH; k++)
            kernel[k] = qp_kaiser_sinc(k - REACH - place, REACH, kernel_beta);
        for (size_t i = 0; i < region->n_shown; i++) {
            double sum = 0;
            for (size_t k = 0; k < G_N_ELEMENTS(kernel); k++)
                sum += kernel[k] * frames[i + k];
            points[i * region->n_between + phase] = sum;
        }
    }
}

/* Only the residual is interpolated, so that the tones are exact at any frequency. */
static void trace(const Region *region, const double *samples, const QpToneReading *reading,
                  double *signal, double *residual)
{
    QpSine low = fit(region, samples, reading->frequency_hz);
    QpSine high = fit(region, samples, reading->upper_hz);
    double dc = dc_of(region, samples);
    double start = (double)region->first - (double)region->middle;
    g_autofree double *rest = g_new(double, region->n_shown + 2 * REACH);
    for (size_t i = 0; i < region->n_shown + 2 * REACH; i++) {
        double at = start + (double)i - REACH;
        rest[i] = samples[region->first + i - REACH] - dc - sine_at(low, at) - sine_at(high, at);
    }
    interpolate(region, rest, residual);
    for (size_t i = 0; i < region->n_shown * region->n_between; i++) {
        double at = start + (double)i / (double)region->n_between;
        signal[i] = residual[i] + dc + sine_at(low, at) + sine_at(high, at);
        residual[i] = isnan(reading->frequency_hz) ? NAN : residual[i];
    }
}

static gboolean set_region(Region *region, size_t n_held, double span_s, double slowest_hz)
{
    region->n_shown = (size_t)ceil(span_s * region->rate_hz) + 2;
    region->n_between = (LEAST_POINTS + region->n_shown - 1) / region->n_shown;
    size_t n_wanted = (size_t)(region->rate_hz * fmax(least_fit_s, fit_cycles / slowest_hz));
    region->n_fit = MIN(n_wanted, n_held * 3 / 4);
    size_t margin = MAX(region->n_fit * 5 / 8 + 1, region->n_shown + REACH);
    region->middle = n_held - margin;
    return n_held >= 2 * margin;
}

static QpWaveform *take(Region *region, const QpBlock *held, const QpToneReading *readings,
                        double trigger_frames)
{
    region->first = region->middle - (size_t)-floor(trigger_frames);
    size_t n_points = region->n_shown * region->n_between, n_values = held->n_channels * n_points;
    QpWaveform *waveform = g_malloc(sizeof *waveform + 2 * n_values * sizeof(double));
    *waveform = (QpWaveform){.first_s = (floor(trigger_frames) - trigger_frames) / region->rate_hz,
                             .step_s = 1 / (region->rate_hz * (double)region->n_between),
                             .n_channels = held->n_channels,
                             .n_points = n_points};
    for (unsigned c = 0; c < held->n_channels; c++)
        trace(region, held->channel[c], &readings[c], waveform->values + c * n_points,
              waveform->values + n_values + c * n_points);
    return waveform;
}

QpWaveform *qp_waveform_new(const QpBlock *held, double rate_hz, const QpToneReading *readings)
{
    int channel = -1;
    double slowest_hz = NAN;
    for (unsigned c = held->n_channels; c-- > 0;) {
        channel = !isnan(readings[c].frequency_hz) ? (int)c : channel;
        slowest_hz = fmin(slowest_hz, repeat_hz(&readings[c]));
    }
    Region region = {.rate_hz = rate_hz};
    double span_s = span_for(channel < 0 ? NAN : repeat_hz(&readings[channel]));
    if (!set_region(&region, held->n_frames, span_s, slowest_hz))
        return NULL;
    double frames = channel < 0 ? edge_trigger(&region, held, &channel)
                                : tone_trigger(&region, held->channel[channel], &readings[channel]);
    QpWaveform *waveform = take(&region, held, readings, isnan(frames) ? 0 : frames);
    waveform->span_s = span_s;
    waveform->trigger = isnan(frames) ? -1 : channel;
    return waveform;
}

const double *qp_waveform_signal(const QpWaveform *waveform, unsigned channel)
{
    return waveform->values + channel * waveform->n_points;
}

const double *qp_waveform_residual(const QpWaveform *waveform, unsigned channel)
{
    return qp_waveform_signal(waveform, waveform->n_channels + channel);
}
