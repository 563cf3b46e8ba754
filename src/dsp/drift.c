/*
 * Each drift is a polynomial in time times a carrier that repeats: 1 for an offset, the waveform
 * for a gain, and its slope for a timing. The polynomial is fitted by least squares to the
 * differences between the repetitions, so nothing that repeats has a say in it.
 */
#include "dsp/drift.h"

#include <math.h>

#include "dsp/fft.h"

/* From about 12, a polynomial could pass for something that repeats four times. */
enum {
    DEGREE = 9
};

/* The normal equations, with the right-hand side in the last column. Only their upper half is set.
 */
typedef double Equations[DEGREE][DEGREE + 1];

/* Legendre's polynomials from degree 1, whose means are zero, at one frame of each repetition. */
static void legendre(double terms[DEGREE][QP_DRIFT_REPEATS], size_t frame, size_t n_period)
{
    double place = ((double)frame + 0.5) / (double)n_period;
    for (int r = 0; r < QP_DRIFT_REPEATS; r++) {
        terms[0][r] = (place + r) * 2 / QP_DRIFT_REPEATS - 1;
        terms[1][r] = 1.5 * terms[0][r] * terms[0][r] - 0.5;
    }
    for (int k = 2; k < DEGREE; k++) {
        double share = k / (k + 1.0);
        for (int r = 0; r < QP_DRIFT_REPEATS; r++)
            terms[k][r] = (1 + share) * terms[0][r] * terms[k - 1][r] - share * terms[k - 2][r];
    }
}

/* `products` are of the carrier and each repetition, and `energy` is of the carrier alone. */
static void add_frame(Equations equations, double terms[DEGREE][QP_DRIFT_REPEATS],
                      const double *products, double energy)
{
    for (int k = DEGREE - 1; k >= 0; k--) {
        double mean = 0;
        for (int r = 0; r < QP_DRIFT_REPEATS; r++)
            mean += terms[k][r] / QP_DRIFT_REPEATS;
        for (int r = 0; r < QP_DRIFT_REPEATS; r++) {
            terms[k][r] -= mean;
            equations[k][DEGREE] += terms[k][r] * products[r];
        }
        for (int j = k; j < DEGREE; j++) {
            double sum = 0;
            for (int r = 0; r < QP_DRIFT_REPEATS; r++)
                sum += terms[k][r] * terms[j][r];
            equations[k][j] += energy * sum;
        }
    }
}

/* By elimination. A carrier of zeros gives zeros. */
static void solve(Equations equations, double *weights)
{
    for (int k = 0; k < DEGREE && equations[k][k] > 0; k++)
        for (int row = k + 1; row < DEGREE; row++)
            for (int j = row; j <= DEGREE; j++)
                equations[row][j] -= equations[k][j] * equations[k][row] / equations[k][k];
    for (int k = DEGREE - 1; k >= 0; k--) {
        double rest = equations[k][DEGREE];
        for (int j = k + 1; j < DEGREE; j++)
            rest -= equations[k][j] * weights[j];
        weights[k] = equations[k][k] > 0 ? rest / equations[k][k] : 0;
    }
}

/* An `emphasis` of 1 fits the slopes, so that hum beside a low tone is not taken for its drift. */
static void remove_part(double *samples, size_t n_period, const double *carrier, double emphasis)
{
    Equations equations = {0};
    double terms[DEGREE][QP_DRIFT_REPEATS], products[QP_DRIFT_REPEATS], weights[DEGREE];
    for (size_t i = 1; i < n_period; i++) {
        double factor = carrier[i] - emphasis * carrier[i - 1];
        for (size_t r = 0, at = i; r < QP_DRIFT_REPEATS; r++, at += n_period)
            products[r] = factor * (samples[at] - emphasis * samples[at - 1]);
        legendre(terms, i, n_period);
        add_frame(equations, terms, products, factor * factor);
    }
    solve(equations, weights);
    for (size_t i = 0; i < n_period; i++) {
        legendre(terms, i, n_period);
        for (size_t r = 0; r < QP_DRIFT_REPEATS; r++) {
            double drift = 0;
            for (int k = 0; k < DEGREE; k++)
                drift += weights[k] * terms[k][r];
            samples[r * n_period + i] -= drift * carrier[i];
        }
    }
}

static void take_mean(const double *samples, QpFft *mean)
{
    for (size_t i = 0; i < mean->n_samples; i++) {
        mean->samples[i] = 0;
        for (size_t r = 0; r < QP_DRIFT_REPEATS; r++)
            mean->samples[i] += samples[r * mean->n_samples + i] / QP_DRIFT_REPEATS;
    }
}

void qp_remove_drift(double *samples, size_t n_period)
{
    g_autoptr(QpFft) carrier = qp_fft_new(n_period);
    take_mean(samples, carrier);
    qp_fft_forward(carrier);
    for (size_t k = 0; k < carrier->n_bins; k++)
        carrier->bins[k] *= I * (double)k;
    qp_fft_inverse(carrier);
    remove_part(samples, n_period, carrier->samples, 1);
    take_mean(samples, carrier);
    remove_part(samples, n_period, carrier->samples, 1);
    for (size_t i = 0; i < n_period; i++)
        carrier->samples[i] = 1;
    remove_part(samples, n_period, carrier->samples, 0);
}
