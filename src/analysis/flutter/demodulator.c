/* A complex band-pass filter around the carrier, and the angle between its outputs. */
#include "analysis/flutter/demodulator.h"

#include <complex.h>
#include <math.h>

#include "analysis/dropout/residual.h"
#include "analysis/flutter/point.h"
#include "dsp/dot.h"
#include "dsp/window.h"

/* Flat to 400 Hz and 140 dB down from 800 Hz, which keeps hum and harmonics off a 1 kHz carrier. */
static const double cutoff_hz = 600, length_s = 0.023, beta = 14.5;

struct QpDemodulator {
    double carrier_hz, rate_hz;
    size_t n_taps, n_step;
    double factor;         /* of the predictor: a notch at the carrier, and another at DC */
    double notch_per_hz;   /* the slope of the notch's sides */
    double complex unturn; /* takes out the carrier's own advance over a step */
    double complex last;
    double taps[]; /* the real parts, then the imaginary */
};

size_t qp_demodulator_n_taps(unsigned rate_hz)
{
    return (size_t)ceil(length_s * rate_hz / QP_DOT_LANES) * QP_DOT_LANES;
}

QpDemodulator *qp_demodulator_new(double carrier_hz, unsigned rate_hz)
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
                            NAN};
    for (size_t i = 0; i < n; i++) {
        double place = (double)i - (double)(n - 1) / 2;
        double weight = 2 * width * qp_kaiser_sinc(place * width, width * (double)n / 2, beta);
        self->taps[i] = weight * cos(radians * place);
        self->taps[n + i] = -weight * sin(radians * place);
    }
    return self;
}

QpDemodulated qp_demodulator_step(QpDemodulator *self, const double *samples)
{
    double complex now = qp_dot(self->taps, samples, self->n_taps) +
                         I * qp_dot(self->taps + self->n_taps, samples, self->n_taps);
    double cycles = carg(now * conj(self->last) * self->unturn) / (2 * M_PI);
    self->last = now;
    double offset_hz = cycles * self->rate_hz / (double)self->n_step, amplitude = cabs(now);
    size_t end = self->n_taps / 2 + QP_PREDICTOR_FRAMES;
    return (QpDemodulated){self->carrier_hz + offset_hz, amplitude,
                           qp_largest_residual(samples, end - self->n_step, end, self->factor).size,
                           amplitude * self->notch_per_hz * fabs(offset_hz)};
}
