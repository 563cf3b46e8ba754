/* A Kaiser-windowed sinc at many phases, and a cubic between the four nearest. */
#include "dsp/resampler.h"

#include <glib.h>
#include <math.h>

#include "dsp/dot.h"
#include "dsp/window.h"

enum {
    HALF_TAPS = 64,
    N_PHASES = 128
};
static const double beta = 17;

size_t qp_resampler_reach(double ratio)
{
    /* Clocks that merely differ need no narrower filter. */
    return (size_t)ceil(HALF_TAPS * (ratio < 1.01 ? 1 : ratio) / QP_DOT_LANES) * QP_DOT_LANES;
}

/* Row r is for a place (r - 1) / N_PHASES past a sample. */
static double *make_kernels(size_t n_reach, double width)
{
    double *kernels = g_new(double, (N_PHASES + 3) * 2 * n_reach);
    for (size_t row = 0; row < N_PHASES + 3; row++)
        for (size_t k = 0; k < 2 * n_reach; k++) {
            double distance = (double)k - (double)(n_reach - 1) - ((double)row - 1) / N_PHASES;
            kernels[row * 2 * n_reach + k] =
                width * qp_kaiser_sinc(distance * width, width * (double)n_reach, beta);
        }
    return kernels;
}

static void *make_plain_kernels(void *unused)
{
    return make_kernels(HALF_TAPS, 1);
}

void qp_resample(const double *in, double first, double ratio, double *out, size_t n_out)
{
    static GOnce plain = G_ONCE_INIT;
    size_t n_reach = qp_resampler_reach(ratio), n_taps = 2 * n_reach;
    g_autofree double *narrow = n_reach > HALF_TAPS ? make_kernels(n_reach, 1 / ratio) : NULL;
    const double *kernels = narrow ? narrow : g_once(&plain, make_plain_kernels, NULL);
    for (size_t i = 0; i < n_out; i++) {
        double place = first + (double)i * ratio, phase = (place - floor(place)) * N_PHASES,
               t = phase - floor(phase);
        const double *samples = in + (size_t)place - (n_reach - 1),
                     *kernel = kernels + (size_t)phase * n_taps;
        double shares[] = {-t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2,
                           -(t + 1) * t * (t - 2) / 2, (t + 1) * t * (t - 1) / 6};
        out[i] = 0;
        for (size_t row = 0; row < G_N_ELEMENTS(shares); row++)
            out[i] += shares[row] * qp_dot(kernel + row * n_taps, samples, n_taps);
    }
}
