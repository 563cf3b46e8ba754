/* IEC 61606-3 A.2: synchronous multitone analysis. Odd channels have set A, and even ones set B. */
#include "signal/multitone.h"
#include "base/warning.h"
#include "dsp/statistics.h"
#include "testset/methods/procedures.h"
#include "testset/synchronous_fft.h"

/* How far from its marks a channel's own delay is sought, in tenths of a frame. */
enum {
    SKEW_TENTHS = 500,
    NOISE_REACH = 15,
    SKIRT_BINS = 5
};

/* Lower down, hum may lie beside a tone. The skirts above may add 0.5 dB to the noise. */
static const double lowest_skirt_hz = 400, most_skirt_share = 0.11;
/* A skirt may hold this much more in the even bins than in the odd ones that show it. */
static const double skirt_ratio = 100;

typedef struct {
    QpMultitone sets[2];
    double gain;                              /* of each tone */
    double complex (*tones)[2][QP_MAX_TONES]; /* on each channel, what came back of each set */
    double (*noise)[QP_MAX_TONES];            /* on each channel, in one bin near each tone */
    double (*unsteady)[QP_MAX_TONES]; /* in the bin of each tone of the other set: hum, which does
                                         not repeat */
    gboolean has_skirts[QP_MAX_CHANNELS];
} Analysis;

static char *refusal_of(const QpSignalSettings *settings, unsigned rate_hz)
{
    g_autoptr(GError) error = NULL;
    QpMultitone tones;
    return qp_multitone_design(&tones, settings, rate_hz, &error) ? NULL : g_strdup(error->message);
}

/* Above 48 kHz, the record grows with the rate so that Table A.1 keeps its frequencies. */
static gboolean design(QpSession *session, QpMultitone sets[2])
{
    const QpTestSettings *asked = &session->settings;
    unsigned stretch = 1U << (g_bit_storage(MAX(1, session->rate_hz / 44100)) - 1);
    gboolean is_default = asked->n_tones == 0 && asked->n_record == 0;
    for (int set = 0; set < 2; set++) {
        QpSignalSettings settings = {
            .n_tones = (unsigned)asked->n_tones,
            .set_b = set,
            .n_record = asked->n_record > 0 ? (unsigned)asked->n_record
                                            : QP_TABLE_A1_FRAMES * (is_default ? 1 : stretch)};
        if (!qp_multitone_design(&sets[set], &settings, session->rate_hz, NULL))
            return qp_session_take_reason(
                session, QP_SKIPPED, QP_C_LOCALE_TEXT(refusal_of(&settings, session->rate_hz)));
        sets[set].n_record *= is_default ? stretch : 1;
    }
    return TRUE;
}

static double hz_of(const QpSession *session, const QpMultitone *set, unsigned tone)
{
    return (double)set->bins[tone] * session->rate_hz / set->n_record;
}

/* The tones within the band, and a little more, since the table's last is just beyond 20 kHz. */
static unsigned n_in_band(const QpSession *session, const QpMultitone *set)
{
    unsigned n = 1;
    while (n < set->n_tones && hz_of(session, set, n) < fmin(1.01 * session->settings.band_edge_hz,
                                                             0.461 * qp_response_rate_hz(session)))
        n++;
    return n;
}

/* Whether the odd bins beside the tones hold more than their share of `odd_power`, which is that of
 * all up to `top`. A wander too fast or too deep to take out leaves such skirts. */
static gboolean has_skirts(const QpSession *session, const QpMultitone *set, const double *power,
                           size_t top, double odd_power)
{
    double excess = 0;
    size_t k = (size_t)(lowest_skirt_hz * set->n_record / session->rate_hz) | 1;
    for (unsigned t = 0; t < set->n_tones; t++)
        for (k = MAX(k + SKIRT_BINS, set->bins[t]) - SKIRT_BINS;
             k <= MIN(top, set->bins[t] + SKIRT_BINS); k += 2)
            excess += power[k] - 2 * odd_power / (double)top;
    return excess > (most_skirt_share + 3 / sqrt((double)top)) * odd_power;
}

static void read_bins(QpSession *session, Analysis *analysis, unsigned c)
{
    g_auto(QpPeriods) periods = qp_synchronous_periods(session, 0, c);
    const QpFft *first = periods.first, *second = periods.second;
    g_autofree double *power = g_new(double, first->n_bins);
    for (size_t k = 0; k < first->n_bins; k++)
        power[k] = (qp_bin_power(first->bins[k]) + qp_bin_power(second->bins[k])) / 2;
    for (unsigned set = 0; set < MIN(2, session->n_channels); set++)
        for (unsigned t = 0; t < analysis->sets[set].n_tones; t++) {
            size_t k = analysis->sets[set].bins[t], low = k > NOISE_REACH ? k - NOISE_REACH : 1;
            analysis->tones[c][set][t] = (first->bins[k] + second->bins[k]) / 2;
            if (set != c % 2)
                analysis->unsteady[c][t] = qp_bin_power(first->bins[k] - second->bins[k]) / 4;
            power[k] = analysis->noise[c][t] = 0;
            for (size_t odd = low; odd <= low + 2 * (size_t)NOISE_REACH; odd += 2)
                analysis->noise[c][t] += power[odd] / (NOISE_REACH + 1) / 2;
        }
    const QpMultitone *own = &analysis->sets[c % 2];
    double sums[2] = {0};
    size_t top = own->bins[n_in_band(session, own) - 1];
    for (size_t k = 1; k <= top; k++)
        sums[k % 2] += power[k];
    gboolean is_bound = analysis->has_skirts[c] = has_skirts(session, own, power, top, sums[1]);
    gboolean hides_distortion = sums[0] < (is_bound ? skirt_ratio : 2) * sums[1];
    qp_finding_set(qp_session_finding(session, "mtd", c), qp_power_db(sums[0]), hides_distortion);
    qp_finding_set(qp_session_finding(session, "mtn", c), qp_power_db(2 * sums[1]), is_bound);
    qp_finding_set(qp_session_finding(session, "mtdn", c), qp_power_db(sums[0] + sums[1]),
                   is_bound && hides_distortion);
}

static double delay_of(const double *radians, const double complex *response, unsigned n, int skew)
{
    double best = 0, delay = 0;
    for (int tenth = 10 * skew - SKEW_TENTHS; tenth <= 10 * skew + SKEW_TENTHS; tenth++) {
        double sum = 0;
        for (unsigned t = 0; t < n; t++)
            sum += creal(response[t] * cexp(I * radians[t] * tenth / 10));
        delay = fabs(sum) > best ? tenth / 10.0 : delay;
        best = fmax(best, fabs(sum));
    }
    return qp_correlation_peak(radians, response, n, delay);
}

/* Returns the gain. */
static double read_response(QpSession *session, const Analysis *analysis, unsigned c)
{
    const QpMultitone *set = &analysis->sets[c % 2];
    unsigned n = n_in_band(session, set), normal = 0;
    double radians[QP_MAX_TONES], normal_hz = session->settings.frequency_hz;
    double complex response[QP_MAX_TONES] = {0};
    for (unsigned t = 0; t < n; t++) {
        radians[t] = 2 * M_PI * set->bins[t] / set->n_record;
        response[t] = analysis->tones[c][c % 2][t] * cexp(-I * set->radians[t]) / analysis->gain;
        normal =
            fabs(hz_of(session, set, t) - normal_hz) < fabs(hz_of(session, set, normal) - normal_hz)
                ? t
                : normal;
    }
    double delay =
        delay_of(radians, response, n, (int)lround(session->sync.skews[c] / session->sync.ratio));
    for (unsigned t = 0; t < n; t++) {
        double complex ratio =
            response[t] / response[normal] * cexp(I * (radians[t] - radians[normal]) * delay);
        QpFinding *levels = qp_session_finding(session, "mtf", c);
        double power = qp_bin_power(analysis->tones[c][c % 2][t]);
        gboolean is_noise = qp_component_of(power, 2 * analysis->noise[c][t]).is_noise ||
                            qp_power_db(power) < QP_FAINTEST_DBFS;
        qp_finding_add_point(levels, hz_of(session, set, t), qp_db(cabs(ratio)), is_noise);
        levels->warnings |= is_noise ? QP_WARNING_NOISE_LIMITED : 0;
        qp_finding_add_point(qp_session_finding(session, "mtp", c), hz_of(session, set, t),
                             is_noise ? NAN : 180 / M_PI * carg(ratio), FALSE);
    }
    return qp_session_finding(session, "mtg", c)->value = qp_db(cabs(response[normal]));
}

/* Against the channel's partner: 1 with 2, 3 with 4, and an odd one out with the one before. */
static void read_crosstalk(QpSession *session, const Analysis *analysis, unsigned c)
{
    unsigned hostile = (c ^ 1) < session->n_channels ? c ^ 1 : c - 1, set = hostile % 2;
    for (unsigned t = 0; t < n_in_band(session, &analysis->sets[set]); t++) {
        double power = qp_bin_power(analysis->tones[c][set][t]), noise = analysis->noise[c][t];
        QpComponent leak =
            qp_sine_component(power, noise, fmax(0, analysis->unsteady[c][t] - 8 * noise));
        leak.is_noise |= analysis->has_skirts[c] && power < skirt_ratio * 2 * NOISE_REACH * noise;
        qp_finding_add_point(
            qp_session_finding(session, "mtx", c), hz_of(session, &analysis->sets[set], t),
            leak.db - qp_db(cabs(analysis->tones[hostile][set][t])), leak.is_noise);
    }
}

/* A.2.2 wants the stimulus stated with each figure. */
static void state_stimulus(QpSession *session, const Analysis *analysis, unsigned c)
{
    for (const QpMethod *method = qp_methods; method < qp_methods + qp_n_methods; method++)
        if (method->procedure == qp_test_multitone)
            qp_finding_add_detail(qp_session_finding(session, method->id, c), "tone_dbfs",
                                  qp_db(analysis->gain));
}

static void read_all(QpSession *session, Analysis *analysis)
{
    analysis->tones = g_malloc0_n(session->n_channels, sizeof *analysis->tones);
    analysis->noise = g_malloc0_n(session->n_channels, sizeof *analysis->noise);
    analysis->unsteady = g_malloc0_n(session->n_channels, sizeof *analysis->unsteady);
    double gains_db[QP_MAX_CHANNELS];
    for (unsigned c = 0; c < session->n_channels; c++) {
        state_stimulus(session, analysis, c);
        read_bins(session, analysis, c);
        gains_db[c] = read_response(session, analysis, c);
    }
    for (unsigned c = 0; c < session->n_channels && session->n_channels > 1; c++) {
        qp_session_finding(session, "mtb", c)->value = qp_range(gains_db, session->n_channels);
        read_crosstalk(session, analysis, c);
    }
    g_free(analysis->tones);
    g_free(analysis->noise);
    g_free(analysis->unsteady);
}

void qp_test_multitone(QpSession *session)
{
    Analysis analysis;
    if (!design(session, analysis.sets))
        return;
    double peaks[2];
    g_autofree double *table_a = qp_multitone_table(&analysis.sets[0], &peaks[0]);
    g_autofree double *table_b = qp_multitone_table(&analysis.sets[1], &peaks[1]);
    analysis.gain = fmin(qp_gain(qp_multitone_default_dbfs(analysis.sets->n_tones)),
                         qp_gain(session->settings.maximal_dbfs) / fmax(peaks[0], peaks[1]));
    QpStep step = qp_periodic_step(
        session,
        (QpDrive){.gain = {analysis.gain}, .table = table_a, .n_table = analysis.sets->n_record});
    for (unsigned c = 1; c < session->n_channels; c += 2)
        step.drives[c].table = table_b;
    if (qp_session_play(session, &step, 1) && session->reply.capture)
        read_all(session, &analysis);
}
