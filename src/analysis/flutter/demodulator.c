/* A complex band-pass filter around the carrier, the angle between its outputs, and a declicker. */
#include "analysis/flutter/demodulator.h"

#include <complex.h>
#include <math.h>

#include "analysis/dropout/residual.h"
#include "analysis/flutter/point.h"
#include "dsp/dot.h"
#include "dsp/window.h"

/* Flat to 400 Hz and 140 dB down from 800 Hz, which keeps hum and harmonics off a 1 kHz carrier. */
static const double cutoff_hz = 600, length_s = 0.023, beta = 14.5;

/* In points of 0.5 ms. The demodulator spreads a fault over REACH to either side. */
enum {
    N = QP_DEMODULATOR_DELAY,
    REACH = 14,
    N_MEAN = 12,
    N_TYPICAL = 1000,
    N_LEARNING = 40
};

/* A click is this far above the typical residual, and big enough beside the tone to matter. Nor is
 * it a jump in speed, of which the demodulator has seen only a part at first. */
static const double click_ratio = 4, least_click = 0.02, expected_ratio = 3;
static const double dropout_share = 0.35, faded_share = 0.05;

typedef struct {
    double hz;
    double amplitude;
    double residual;          /* the largest in this step, from predicting the carrier */
    double expected_residual; /* how much of that a tone at `hz`, off the carrier, would make */
} Raw;

typedef struct {
    double hz[N], amplitudes[N];
    unsigned flags[N];
    gint64 n_taken;
    gint64 invalid_end; /* points before this are within reach of a fault */
    unsigned invalid_flags;
    double amplitude, top_amplitude, residual; /* what is typical for this tone */
    double before_hz;                          /* the mean of the last points given out */
} Declicker;

struct QpDemodulator {
    double carrier_hz, rate_hz;
    size_t n_taps, n_step;
    double factor;         /* of the predictor: a notch at the carrier, and another at DC */
    double notch_per_hz;   /* the slope of the notch's sides */
    double complex unturn; /* takes out the carrier's own advance over a step */
    double complex last;
    Declicker declicker;
    double taps[]; /* the real parts, then the imaginary */
};

size_t qp_demodulator_n_taps(unsigned rate_hz)
{
    return (size_t)ceil(length_s * rate_hz / QP_DOT_LANES) * QP_DOT_LANES;
}

/* The first has no `hz`. */
static Raw demodulate(QpDemodulator *self, const double *samples)
{
    double complex now = qp_dot(self->taps, samples, self->n_taps) +
                         I * qp_dot(self->taps + self->n_taps, samples, self->n_taps);
    double cycles = carg(now * conj(self->last) * self->unturn) / (2 * M_PI);
    self->last = now;
    double offset_hz = cycles * self->rate_hz / (double)self->n_step, amplitude = cabs(now);
    size_t end = self->n_taps / 2 + QP_PREDICTOR_FRAMES;
    return (Raw){self->carrier_hz + offset_hz, amplitude,
                 qp_largest_residual(samples, end - self->n_step, end, self->factor).size,
                 amplitude * self->notch_per_hz * fabs(offset_hz)};
}

QpDemodulator *qp_demodulator_new(double carrier_hz, unsigned rate_hz, const double *samples)
{
    size_t n = qp_demodulator_n_taps(rate_hz), n_step = qp_flutter_step_frames(rate_hz);
    double radians = 2 * M_PI * carrier_hz / rate_hz, width = 2 * cutoff_hz / rate_hz;
    double notch_per_hz = 4 * sin(radians) * sin(radians / 2) * 2 * M_PI / rate_hz;
    QpDemodulator *self = g_malloc(sizeof *self + 2 * n * sizeof(double));
    *self = (QpDemodulator){carrier_hz,
                            rate_hz,
                            n,
                            n_step,
                            qp_predictor_factor(carrier_hz, rate_hz),
                            notch_per_hz,
                            cexp(-I * radians * (double)n_step),
                            .last = NAN};
    for (size_t i = 0; i < n; i++) {
        double place = (double)i - (double)(n - 1) / 2;
        double weight = 2 * width * qp_kaiser_sinc(place * width, width * (double)n / 2, beta);
        self->taps[i] = weight * cos(radians * place);
        self->taps[n + i] = -weight * sin(radians * place);
    }
    demodulate(self, samples);
    return self;
}

static unsigned judge(Declicker *declicker, Raw point)
{
    unsigned flags = 0;
    gboolean has_learnt = declicker->n_taken > N_LEARNING;
    double limit = click_ratio * declicker->residual + least_click * declicker->amplitude +
                   expected_ratio * point.expected_residual;
    if (has_learnt && point.residual > limit)
        flags = QP_POINT_REPAIRED;
    if (point.amplitude <=
        fmax(dropout_share * declicker->amplitude, faded_share * declicker->top_amplitude))
        return QP_POINT_REPAIRED | QP_POINT_DROPOUT;
    double share = 1.0 / (double)MIN(declicker->n_taken + 1, N_TYPICAL);
    declicker->residual += share * ((flags ? limit : point.residual) - declicker->residual);
    declicker->amplitude += flags ? 0 : share * (point.amplitude - declicker->amplitude);
    declicker->top_amplitude = fmax(declicker->top_amplitude, declicker->amplitude);
    return flags;
}

static void take(Declicker *declicker, Raw point)
{
    unsigned flags = judge(declicker, point);
    gint64 now = declicker->n_taken++;
    if (now >= declicker->invalid_end)
        declicker->invalid_flags = 0;
    for (gint64 i = MAX(0, now - REACH); flags && i < now; i++)
        declicker->flags[i % N] |= QP_POINT_REPAIRED;
    if (flags)
        declicker->invalid_end = now + REACH + 1;
    declicker->invalid_flags |= flags;
    declicker->hz[now % N] = point.hz;
    declicker->amplitudes[now % N] = point.amplitude;
    declicker->flags[now % N] = declicker->invalid_flags;
}

/* A bridge aims at the mean of the first good points that follow. Without any, it stays level. */
static double slope_hz(const Declicker *declicker, gint64 from)
{
    gint64 end = from, n_good = 0;
    double sum = 0;
    while (end < declicker->n_taken - REACH && declicker->flags[end % N])
        end++;
    for (; n_good < N_MEAN && end + n_good < declicker->n_taken - REACH &&
           !declicker->flags[(end + n_good) % N];
         n_good++)
        sum += declicker->hz[(end + n_good) % N];
    return n_good ? (sum / (double)n_good - declicker->before_hz) /
                        ((double)(end - from) + (double)n_good / 2)
                  : 0;
}

QpDemodulated qp_demodulator_step(QpDemodulator *self, const double *samples)
{
    Declicker *declicker = &self->declicker;
    take(declicker, demodulate(self, samples));
    gint64 out = declicker->n_taken - N;
    if (out < 0)
        return (QpDemodulated){NAN, 0, NAN};
    QpDemodulated repaired = {declicker->hz[out % N], declicker->flags[out % N],
                              declicker->amplitudes[out % N]};
    if (out == 0)
        declicker->before_hz = repaired.hz;
    if (!repaired.flags) {
        declicker->before_hz += (repaired.hz - declicker->before_hz) * 2 / N_MEAN;
        return repaired;
    }
    repaired.hz = declicker->before_hz += slope_hz(declicker, out);
    return repaired;
}
