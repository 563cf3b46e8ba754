/* Interpolates four points for each frame. */
#include "dsp/oversampler.h"

#include <glib.h>
#include <string.h>

#include "dsp/kaiser.h"

enum {
    TAPS = QP_OVERSAMPLER_TAPS,
    N_BETWEEN = QP_OVERSAMPLING - 1,
    CENTRE = TAPS / 2 - 1,
    LANES = 8,
};

G_STATIC_ASSERT(QP_OVERSAMPLER_FRAMES % LANES == 0);

/* With 32 taps, this puts the transition between 0.42 and 0.58 of the rate, and images at -75 dB.
 */
static const double kaiser_beta = 7.5;

typedef struct {
    float weight[TAPS][N_BETWEEN];
} Kernel;

static void *make_kernel(void *unused)
{
    static Kernel kernel;
    for (int point = 0; point < N_BETWEEN; point++) {
        double weights[TAPS], sum = 0;
        for (int k = 0; k < TAPS; k++) {
            double distance = k - CENTRE - (point + 1.0) / QP_OVERSAMPLING;
            weights[k] = qp_kaiser_sinc(distance, TAPS / 2.0, kaiser_beta);
            sum += weights[k];
        }
        /* Each point passes DC alike, or an offset would come out as a tone. */
        for (int k = 0; k < TAPS; k++)
            kernel.weight[k][point] = (float)(weights[k] / sum);
    }
    return &kernel;
}

void qp_oversampler_fill(QpOversampler *oversampler, double value)
{
    for (size_t i = 0; i < G_N_ELEMENTS(oversampler->frames); i++)
        oversampler->frames[i] = (float)value;
}

void qp_oversampler_push(QpOversampler *oversampler, const double *in, size_t n_frames)
{
    float *frames = oversampler->frames;
    memmove(frames, frames + oversampler->n_new, (TAPS - 1) * sizeof *frames);
    for (size_t i = 0; i < n_frames; i++)
        frames[TAPS - 1 + i] = (float)in[i];
    oversampler->n_new = n_frames;
}

typedef float Lanes __attribute__((vector_size(LANES / 2 * sizeof(float)), aligned(4)));

/* The points after LANES frames in a row. Lanes past the last frame work on stale ones. */
static void interpolate(const Kernel *kernel, const float *in, float out[N_BETWEEN][LANES])
{
    Lanes sums[N_BETWEEN][2] = {0};
    for (int k = 0; k < TAPS; k++) {
        const Lanes *frames = (const Lanes *)(in + k);
#pragma GCC unroll 3
        for (int point = 0; point < N_BETWEEN; point++) {
            sums[point][0] += kernel->weight[k][point] * frames[0];
            sums[point][1] += kernel->weight[k][point] * frames[1];
        }
    }
    memcpy(out, sums, sizeof sums);
}

void qp_oversampler_run(const QpOversampler *oversampler, double *out)
{
    static GOnce once = G_ONCE_INIT;
    const Kernel *kernel = g_once(&once, make_kernel, NULL);
    for (size_t first = 0; first < oversampler->n_new; first += LANES) {
        float between[N_BETWEEN][LANES];
        interpolate(kernel, oversampler->frames + first, between);
        for (size_t lane = 0; lane < MIN(LANES, oversampler->n_new - first); lane++) {
            *out++ = oversampler->frames[first + lane + CENTRE];
            for (int point = 0; point < N_BETWEEN; point++)
                *out++ = between[point][lane];
        }
    }
}
