/* Fourier transforms of real records. */
#include "dsp/fft.h"

#include <fftw3.h>
#include <pthread.h>
#include <string.h>

enum {
    FORWARD,
    INVERSE
};

/* Of FFTW's calls, only those that execute a plan may run in two threads at once. */
static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;

static void *allocate(size_t n_bytes)
{
    pthread_mutex_lock(&planner);
    void *memory = fftw_malloc(n_bytes);
    pthread_mutex_unlock(&planner);
    if (!memory)
        g_error("Out of memory for a transform");
    return memset(memory, 0, n_bytes);
}

QpFft *qp_fft_new(size_t n_samples)
{
    QpFft *fft = g_new0(QpFft, 1);
    fft->n_samples = n_samples;
    fft->n_bins = n_samples / 2 + 1;
    fft->samples = allocate(n_samples * sizeof *fft->samples);
    fft->bins = allocate(fft->n_bins * sizeof *fft->bins);
    return fft;
}

void qp_fft_free(QpFft *fft)
{
    if (!fft)
        return;
    pthread_mutex_lock(&planner);
    for (size_t i = 0; i < G_N_ELEMENTS(fft->plans); i++)
        if (fft->plans[i])
            fftw_destroy_plan(fft->plans[i]);
    fftw_free(fft->samples);
    fftw_free(fft->bins);
    pthread_mutex_unlock(&planner);
    g_free(fft);
}

/* An estimated plan is made at once, and leaves the arrays alone. */
static void execute(QpFft *fft, int direction)
{
    if (!fft->plans[direction]) {
        int n = (int)fft->n_samples;
        pthread_mutex_lock(&planner);
        fft->plans[direction] =
            direction == FORWARD ? fftw_plan_dft_r2c_1d(n, fft->samples, fft->bins, FFTW_ESTIMATE)
                                 : fftw_plan_dft_c2r_1d(n, fft->bins, fft->samples, FFTW_ESTIMATE);
        pthread_mutex_unlock(&planner);
    }
    fftw_execute(fft->plans[direction]);
}

void qp_fft_forward(QpFft *fft)
{
    execute(fft, FORWARD);
}

void qp_fft_inverse(QpFft *fft)
{
    execute(fft, INVERSE);
}

size_t qp_fft_size_within(size_t most)
{
    size_t best = 0;
    for (size_t fives = 2; fives <= most; fives *= 5)
        for (size_t threes = fives; threes <= most; threes *= 3)
            best = MAX(best, threes << (g_bit_storage(most / threes) - 1));
    return best;
}
