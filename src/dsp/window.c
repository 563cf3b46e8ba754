/* Window functions. */
#include "dsp/window.h"

#include <glib/gi18n.h>

#include "dsp/decibels.h"

/* The cosines are Harris's (1978), and HFT95 of Heinzel, Rüdiger and Schilling (2002). */
/* clang-format off */
const QpWindowType qp_window_types[] = {
    [QP_WINDOW_KAISER] = {"kaiser", N_("Kaiser"), 9, 6, 26, {0}},
    [QP_WINDOW_BLACKMAN_HARRIS] = {"blackman-harris", N_("Blackman-Harris"), 4, 5, 0,
                                  {0.35875, -0.48829, 0.14128, -0.01168}},
    [QP_WINDOW_HANN] = {"hann", N_("Hann"), 2, 3, 0, {0.5, -0.5}},
    [QP_WINDOW_FLAT_TOP] = {"flat-top", N_("Flat top"), 5, 9, 0,
                           {1, -1.9383379, 1.3045202, -0.4028270, 0.0350665}},
    [QP_WINDOW_RECTANGULAR] = {"rectangular", N_("Rectangular"), 1, 1, 0, {1}},
};
/* clang-format on */

/* The modified Bessel function of order zero, by its power series. */
static double bessel_i0(double x)
{
    double sum = 1, term = 1;
    for (int k = 1; term > 1e-17 * sum; k++) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

double qp_kaiser(double place, double beta)
{
    return fabs(place) > 1 ? 0 : bessel_i0(beta * sqrt(1 - place * place)) / bessel_i0(beta);
}

double qp_kaiser_sinc(double x, double half_width, double beta)
{
    return x == 0 ? 1 : sin(M_PI * x) / (M_PI * x) * qp_kaiser(x / half_width, beta);
}

double qp_windowed_mean(const double *samples, size_t n_frames)
{
    double sum = 0, weights = 0;
    for (size_t i = 0; i < n_frames; i++) {
        double weight = pow(qp_hann_at(i, n_frames), 2);
        sum += weight * samples[i];
        weights += weight;
    }
    return sum / weights;
}

double qp_windowed_power(const double *samples, size_t n_frames)
{
    double sum = 0, sum_of_squares = 0, weights = 0;
    for (size_t i = 0; i < n_frames; i++) {
        double place = 2 * ((double)i + 0.5) / (double)n_frames - 1, root = 1 - place * place,
               weight = root * root * root;
        sum += weight * (samples[i] - samples[0]);
        sum_of_squares += weight * (samples[i] - samples[0]) * (samples[i] - samples[0]);
        weights += weight;
    }
    return fmax(0, 2 * (sum_of_squares / weights - sum * sum / (weights * weights)));
}

/* `place` runs from 0 to 1 across the window. */
static double weight_at(const QpWindowType *type, double place)
{
    if (type->beta > 0)
        return qp_kaiser(2 * place - 1, type->beta);
    double weight = 0;
    for (unsigned k = 0; k < G_N_ELEMENTS(type->cosines) && type->cosines[k] != 0; k++)
        weight += type->cosines[k] * cos(2 * M_PI * k * place);
    return weight;
}

QpWindowFunction *qp_window_function_new(QpWindowKind kind, size_t n_frames)
{
    QpWindowFunction *window = g_malloc0(sizeof *window + n_frames * sizeof(double));
    double sum_of_squares = 0, midway = 0;
    for (size_t i = 0; i < n_frames / 2; i++) {
        double place = ((double)i + 0.5) / (double)n_frames;
        double weight = weight_at(&qp_window_types[kind], place);
        window->weights[i] = window->weights[n_frames - 1 - i] = weight;
        window->sum += 2 * weight;
        sum_of_squares += 2 * weight * weight;
        midway += 2 * weight * sin(M_PI * place);
    }
    window->noise_bins = (double)n_frames * sum_of_squares / (window->sum * window->sum);
    window->scallop_db = qp_db(window->sum / midway);
    return window;
}

double qp_window_function_transform(const QpWindowFunction *window, const double *samples,
                                    QpFft *fft)
{
    double mean = 0;
    for (size_t i = 0; i < fft->n_samples; i++)
        mean += samples[i] * window->weights[i];
    mean /= window->sum;
    for (size_t i = 0; i < fft->n_samples; i++)
        fft->samples[i] = (samples[i] - mean) * window->weights[i];
    qp_fft_forward(fft);
    return mean;
}
