/* IEC 61606-3 §6.3.3.2 and §6.3.4.2, and bit transparency: what a digital path does to words. */
#include "signal/random.h"
#include "testset/methods/procedures.h"

/* A float holds 24 bits at any level. */
enum {
    FIRST_BIT = 8,
    FLOAT_BITS = 24,
    MOST_BITS = 32,
    N_WORDS = 8191,
    N_LAGS = 4
};

static const double bit_within_db = 3;

static gboolean has_whole_words(QpSession *session)
{
    return session->settings.headroom_db == 0 ||
           qp_session_void(session, QP_SKIPPED,
                           _("It needs the equipment's own words, so “headroom” must be 0."));
}

static unsigned stimulus_bits(const QpSession *session)
{
    return session->bits ? session->bits : FLOAT_BITS;
}

/* A bit counts while it gives half of what the bit above it gave. */
static void read_input_word(QpSession *session, const GArray *steps, unsigned c)
{
    QpFinding *finding = qp_session_finding(session, "input-word-length", c);
    double hz = session->rate_hz / 4.0;
    QpComponent first = qp_response_selective(session, 0, c, hz);
    if (first.is_noise || !isfinite(first.db)) {
        qp_session_void_channel(session, c, QP_INVALID,
                                _("Bit %d did not come back on channel %u."), FIRST_BIT, c + 1);
        return;
    }
    unsigned i = 1;
    for (; i < steps->len; i++) {
        g_autofree QpPower *power = qp_response_power(session, i, c, 1);
        double wanted_dbfs = first.db - qp_db(2) * i;
        double excess_db = qp_selective(power, hz).db - wanted_dbfs;
        /* Buzz in the filter makes a bit seem too strong, as rounding does. */
        if (qp_component_of(qp_gain(2 * wanted_dbfs), qp_power_lobe_noise(power, hz)).is_noise ||
            (excess_db >= bit_within_db && qp_response_selective(session, i, c, hz).is_noise)) {
            qp_finding_set(finding, FIRST_BIT + i - 1, TRUE);
            return;
        }
        if (!(fabs(excess_db) < bit_within_db))
            break;
    }
    finding->value = FIRST_BIT + i - 1;
    finding->is_bound = i == steps->len;
}

void qp_test_input_word(QpSession *session)
{
    static const double pattern[] = {1, 1, 0, 0};
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(QpStep));
    for (unsigned bit = FIRST_BIT; bit <= stimulus_bits(session); bit++) {
        QpStep step = qp_step_of(
            session, (QpDrive){.gain = {ldexp(2, -(int)bit)}, .table = pattern, .n_table = 4},
            0.15);
        step.flags = QP_STEP_UNDITHERED;
        g_array_append_val(steps, step);
    }
    if (has_whole_words(session) && qp_play_all(session, steps) && session->reply.capture)
        for (unsigned c = 0; c < session->n_channels; c++)
            read_input_word(session, steps, c);
}

void qp_test_output_word(QpSession *session)
{
    QpStep step =
        qp_tone_step(session, session->settings.frequency_hz, session->settings.normal_dbfs, 0.3);
    if (!qp_session_play(session, &step, 1))
        return;
    for (unsigned c = 0; c < session->n_channels; c++) {
        size_t n = 0;
        g_autofree double *samples = qp_response_samples(session, 0, c, &n);
        int bits = 1;
        for (size_t i = 0; i < n; i++)
            while (bits <= MOST_BITS &&
                   ldexp(samples[i], bits - 1) != rint(ldexp(samples[i], bits - 1)))
                bits++;
        QpFinding *finding = qp_session_finding(session, "output-word-length", c);
        finding->value = bits;
        finding->is_bound = bits == (int)session->bits;
        if (bits > MOST_BITS)
            qp_session_void_channel(
                session, c, QP_SKIPPED,
                _("What came back is in floating point, which has no fixed word length."));
    }
}

static void read_transparency(QpSession *session, unsigned c, const double *words)
{
    size_t n = 0, fewest = G_MAXSIZE;
    g_autofree double *samples = qp_response_samples(session, 0, c, &n);
    double error = NAN;
    for (size_t lag = N_WORDS - N_LAGS; lag <= N_WORDS + N_LAGS; lag++) {
        size_t n_altered = 0;
        double sum = 0;
        for (size_t i = 0; i < n; i++) {
            double difference = samples[i] - words[(i + lag) % N_WORDS];
            n_altered += difference != 0;
            sum += difference * difference;
        }
        fewest = !(sum >= error) ? n_altered : fewest;
        error = fmin(error, sum);
    }
    QpFinding *finding = qp_session_finding(session, "transparency", c);
    finding->value = 100.0 * (double)fewest / (double)n;
    qp_finding_add_detail(finding, "difference_dbfs", qp_mean_square_dbfs(error / (double)n));
}

void qp_test_transparency(QpSession *session)
{
    double n_steps = ldexp(0.5, (int)stimulus_bits(session)),
           peak = qp_gain(session->settings.maximal_dbfs) * (n_steps - 1);
    g_autofree double *words = g_new(double, (size_t)N_WORDS * session->n_channels);
    QpStep step = qp_step_of(session, (QpDrive){0}, 0.4);
    step.flags = QP_STEP_UNDITHERED | QP_STEP_MAY_CLIP;
    for (unsigned c = 0; c < session->n_channels; c++) {
        double *table = words + (size_t)c * N_WORDS;
        for (size_t i = 0; i < N_WORDS; i++)
            table[i] = trunc(peak * (2 * qp_random_at(QP_RANDOM_NOISE, c, i).first - 1)) / n_steps;
        step.drives[c] = (QpDrive){.gain = {1}, .table = table, .n_table = N_WORDS};
    }
    if (has_whole_words(session) && qp_session_play(session, &step, 1))
        for (unsigned c = 0; c < session->n_channels; c++)
            read_transparency(session, c, step.drives[c].table);
}
