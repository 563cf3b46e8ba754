/* The multitone of IEC 61606-3 Annex A. */
#include "signal/multitone.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "dsp/decibels.h"
#include "dsp/fft.h"
#include "dsp/statistics.h"
#include "signal/maker.h"

/* Table A.1, set A. Its tone 11 is misprinted: it is 10 675.78 Hz. Set B is two bins higher. */
static const unsigned table_a1[] = {8, 14, 24, 46, 84, 158, 296, 554, 1038, 1944, 3644, 6828};

static unsigned even_bin(double hz, unsigned n_record, unsigned rate_hz)
{
    return 2 * (unsigned)MAX(1, round(hz * n_record / rate_hz / 2));
}

/* Tones keep four bins apart, which leaves room for set B between them. */
static gboolean spread_bins(QpMultitone *tones, unsigned rate_hz, GError **error)
{
    double top_hz = fmin(20000, 0.46 * rate_hz);
    unsigned first = even_bin(20, tones->n_record, rate_hz);
    unsigned last = even_bin(top_hz, tones->n_record, rate_hz);
    unsigned most = MIN((last - first) / 4 + 1, QP_MAX_TONES);
    if (tones->n_tones < 2 || tones->n_tones > most)
        return qp_usage_error(error, _("A record of %u frames takes from 2 to %u tones."),
                              tones->n_record, most);
    tones->bins[0] = first;
    for (unsigned i = 1; i < tones->n_tones; i++) {
        double below = tones->bins[i - 1];
        double bin = below * pow(last / below, 1.0 / (tones->n_tones - i));
        tones->bins[i] = MIN(MAX(2 * (unsigned)round(bin / 2), tones->bins[i - 1] + 4),
                             last - 4 * (tones->n_tones - 1 - i));
    }
    return TRUE;
}

/* Fills the transform's samples with `1 / divisor` of a record, and returns their peak. */
static double synthesise(const QpMultitone *tones, unsigned divisor, QpFft *fft)
{
    memset(fft->bins, 0, fft->n_bins * sizeof *fft->bins);
    for (unsigned i = 0; i < tones->n_tones; i++)
        fft->bins[tones->bins[i] / divisor] = 0.5 * cexp(I * tones->radians[i]);
    qp_fft_inverse(fft);
    return qp_peak(fft->samples, fft->n_samples);
}

/* Turns the phases down the slope of the sum of the samples' 32nd powers, by `radians` r.m.s. */
static void descend(QpMultitone *tones, QpFft *fft, double peak, double radians)
{
    for (size_t n = 0; n < fft->n_samples; n++) {
        double x = fft->samples[n] / peak, x2 = x * x, x4 = x2 * x2, x8 = x4 * x4;
        fft->samples[n] = x8 * x8 * x8 * x4 * x2 * x;
    }
    qp_fft_forward(fft);
    double slopes[QP_MAX_TONES], sum = 1e-30;
    for (unsigned i = 0; i < tones->n_tones; i++) {
        slopes[i] = cimag(fft->bins[tones->bins[i] / 2] * cexp(-I * tones->radians[i]));
        sum += slopes[i] * slopes[i];
    }
    for (unsigned i = 0; i < tones->n_tones; i++)
        tones->radians[i] -= radians * slopes[i] / sqrt(sum / tones->n_tones);
}

/*
 * Even bins repeat in half a record, and that half is oversampled, so that the peaks between the
 * samples fall too. Whole degrees keep the last digits of a machine's arithmetic out of the result.
 */
static void lower_peak(QpMultitone *tones)
{
    const int n_steps = 40;
    g_autoptr(QpFft) fft = qp_fft_new((size_t)tones->n_record * 2);
    for (unsigned i = 0; i < tones->n_tones; i++)
        tones->radians[i] = M_PI * i * i / tones->n_tones;
    for (int step = 0; step < n_steps; step++)
        descend(tones, fft, synthesise(tones, 2, fft), 0.3 * pow(0.92, step));
    for (unsigned i = 0; i < tones->n_tones; i++)
        tones->radians[i] = remainder(round(tones->radians[i] * 180 / M_PI), 360) * M_PI / 180;
}

gboolean qp_multitone_design(QpMultitone *tones, const QpSignalSettings *settings, unsigned rate_hz,
                             GError **error)
{
    unsigned n_record = tones->n_record = settings->n_record;
    if (n_record < QP_MIN_RECORD_FRAMES || n_record > QP_MAX_RECORD_FRAMES ||
        n_record & (n_record - 1))
        return qp_usage_error(error, _("A record's length is a power of two from %d to %d frames."),
                              QP_MIN_RECORD_FRAMES, QP_MAX_RECORD_FRAMES);
    tones->n_tones = settings->n_tones ? settings->n_tones : G_N_ELEMENTS(table_a1);
    if (!settings->n_tones && n_record == QP_TABLE_A1_FRAMES)
        memcpy(tones->bins, table_a1, sizeof table_a1);
    else if (!spread_bins(tones, rate_hz, error))
        return FALSE;
    for (unsigned i = 0; settings->set_b && i < tones->n_tones; i++)
        tones->bins[i] += 2;
    lower_peak(tones);
    return TRUE;
}

double qp_multitone_default_dbfs(unsigned n_tones)
{
    const double n_table_a1 = G_N_ELEMENTS(table_a1);
    return QP_TABLE_A1_DBFS - (n_tones > n_table_a1 ? qp_power_db(n_tones / n_table_a1) : 0);
}

double *qp_multitone_table(const QpMultitone *tones, double *peak)
{
    g_autoptr(QpFft) fft = qp_fft_new(tones->n_record);
    *peak = synthesise(tones, 1, fft);
    return g_memdup2(fft->samples, tones->n_record * sizeof *fft->samples);
}

static gboolean prepare(QpSignal *signal, GError **error)
{
    QpMultitone tones = {0};
    if (!qp_multitone_design(&tones, &signal->settings, signal->rate_hz, error))
        return FALSE;
    signal->state = qp_multitone_table(&tones, &signal->peak);
    signal->n_cycle = tones.n_record;
    return TRUE;
}

static double sample(const QpSignal *signal, guint64 frame)
{
    return ((const double *)signal->state)[frame % signal->n_cycle];
}

const QpSignalMaker qp_maker_multitone = {.prepare = prepare, .sample = sample};
