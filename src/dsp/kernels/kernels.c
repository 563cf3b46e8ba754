/* Chooses the kernels, once. */
#include "dsp/kernels/kernels.h"

#include <glib/gi18n.h>

#include "dsp/window.h"

enum {
    TAPS = QP_OVERSAMPLER_TAPS
};

extern const QpKernels qp_kernels_base, qp_kernels_avx2, qp_kernels_avx512;

static void *list_kernels(void *unused)
{
    static const QpKernels *list[5] = {&qp_kernels_plain, &qp_kernels_base};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        list[2] = &qp_kernels_avx2;
    if (list[2] && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        list[3] = &qp_kernels_avx512;
#endif
    return list;
}

const QpKernels *const *qp_kernels_available(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, list_kernels, NULL);
}

static void *choose(void *unused)
{
    const char *name = g_getenv("QUASIPEAK_KERNELS");
    const QpKernels *const *kernels = qp_kernels_available();
    while (kernels[1] && g_strcmp0(name, (*kernels)->name) != 0)
        kernels++;
    if (name && *name && !g_str_equal(name, (*kernels)->name))
        g_printerr(_("QUASIPEAK_KERNELS: “%s” is not available here, so “%s” is used.\n"), name,
                   (*kernels)->name);
    return (void *)*kernels;
}

const QpKernels *qp_kernels(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, choose, NULL);
}

/* Each point passes DC alike, or an offset would come out as a tone. A Kaiser window of 7.5 puts
 * the transition between 0.42 and 0.58 of the rate, and images at -75 dB. */
static void make_point(double place, double weights[TAPS])
{
    double sum = 0;
    for (int k = 0; k < TAPS; k++)
        sum += weights[k] = qp_kaiser_sinc(k - (TAPS / 2.0 - 1) - place, TAPS / 2.0, 7.5);
    for (int k = 0; k < TAPS; k++)
        weights[k] /= sum;
}

static void *make_taps(void *unused)
{
    static QpOversamplerTaps taps;
    double quarter[TAPS], half[TAPS];
    make_point(0.25, quarter);
    make_point(0.5, half);
    for (int k = 0; k < TAPS / 2; k++) {
        taps.even[k] = (float)((quarter[k] + quarter[TAPS - 1 - k]) / 2);
        taps.odd[k] = (float)((quarter[k] - quarter[TAPS - 1 - k]) / 2);
        taps.half[k] = (float)half[k];
    }
    return &taps;
}

const QpOversamplerTaps *qp_oversampler_taps(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, make_taps, NULL);
}
