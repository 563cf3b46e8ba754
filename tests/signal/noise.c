/* White and pink noise. */
#include "dsp/decibels.h"
#include "dsp/fft.h"
#include "support/suite.h"
#include "take.h"

static const struct {
    const char *id;
    unsigned rate_hz;
    double slope; /* the power in each hertz goes as this power of the frequency */
} noises[] = {{"white", 48000, 0}, {"pink", 8000, -1}, {"pink", 44100, -1}, {"pink", 192000, -1}};

/* The mean over a band of the power in each hertz, with the slope taken out. */
static double density_db(const QpFft *fft, double bin_hz, double low_hz, double slope)
{
    size_t first = (size_t)(low_hz / bin_hz), end = (size_t)(1.5 * low_hz / bin_hz);
    double sum = 0;
    for (size_t k = first; k < end; k++)
        sum += pow(cabs(fft->bins[k]), 2) / pow((double)k, slope);
    return qp_power_db(sum / (double)(end - first));
}

/* A band of n bins scatters by 4.34 / sqrt(n) dB; four times that is allowed, and 0.1 dB. */
START_TEST(noise_has_its_level_and_slope)
{
    const size_t n_frames = 1 << 20;
    unsigned rate_hz = noises[_i].rate_hz;
    double seconds = (double)n_frames / rate_hz;
    QpSignalSettings settings = qp_default_settings(noises[_i].id);
    g_autoptr(QpTake) take = qp_take(&settings, rate_hz, 1, seconds);
    qp_assert_near(qp_mean_square_dbfs(qp_take_mean_square(take, 0)), -18, 0.15);
    g_autoptr(QpFft) fft = qp_fft_new(n_frames);
    memcpy(fft->samples, take->channel[0], n_frames * sizeof(double));
    qp_fft_forward(fft);
    double reference_db = density_db(fft, 1 / seconds, rate_hz / 10.0, noises[_i].slope);
    for (int band = 0; rate_hz * 0.3 / pow(1.5, band) > 20; band++) {
        double low_hz = rate_hz * 0.3 / pow(1.5, band);
        double scatter_db = 4.34 / sqrt(0.5 * low_hz * seconds);
        qp_assert_near(density_db(fft, 1 / seconds, low_hz, noises[_i].slope), reference_db,
                       0.1 + 4 * scatter_db);
    }
}
END_TEST

START_TEST(white_noise_is_gaussian_and_differs_between_channels)
{
    QpSignalSettings settings = qp_default_settings("white");
    g_autoptr(QpTake) take = qp_take(&settings, 48000, 2, 4);
    double sigma = qp_gain(-18) / M_SQRT2, product = 0, beyond = 0;
    for (size_t i = 0; i < take->n_frames; i++) {
        product += take->channel[0][i] * take->channel[1][i] / (sigma * sigma);
        beyond += fabs(take->channel[0][i]) > 2 * sigma;
    }
    qp_assert_near(product / (double)take->n_frames, 0, 0.01);
    qp_assert_near(beyond / (double)take->n_frames, erfc(M_SQRT2), 0.002);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, noise_has_its_level_and_slope, noises);
    tcase_add_test(tests, white_noise_is_gaussian_and_differs_between_channels);
}
