/* The readings that the alarms judge. */
#include "monitor/alarm_inputs.h"

#include <string.h>

#include "analysis/lineup/detector.h"
#include "dsp/decibels.h"
#include "meter/bank.h"

/* Below this, in dBFS or LUFS, there is no programme whose phase or loudness could be wrong. */
static const double faintest_programme_db = -60;

typedef struct {
    double sum, sum_of_squares;
    double level_dbfs; /* as last taken */
    unsigned pair;     /* its place in the bank's set-up */
} Channel;

struct QpAlarmInputs {
    unsigned rate_hz, n_channels;
    double target_lufs;
    gboolean covered[QP_N_ALARMS][QP_MAX_CHANNELS];
    Channel channels[QP_MAX_CHANNELS];
    size_t n_summed;
    QpLineupDetector *detector; /* NULL while the tone alarm is off */
    QpBank *bank;
    QpBankSetup setup;
    QpSnapshot snapshot;
};

QpAlarmInputs *qp_alarm_inputs_new(unsigned rate_hz, unsigned n_channels)
{
    QpAlarmInputs *self = g_new0(QpAlarmInputs, 1);
    self->rate_hz = rate_hz;
    self->n_channels = n_channels;
    self->bank = qp_bank_new(rate_hz);
    return self;
}

void qp_alarm_inputs_free(QpAlarmInputs *self)
{
    g_clear_pointer(&self->detector, qp_lineup_detector_free);
    qp_bank_free(self->bank);
    g_free(self);
}

static gboolean are_partners(QpRole left, QpRole right)
{
    static const QpRole partners[][2] = {{QP_ROLE_LEFT, QP_ROLE_RIGHT},
                                         {QP_ROLE_LEFT_SURROUND, QP_ROLE_RIGHT_SURROUND},
                                         {QP_ROLE_LEFT_BACK, QP_ROLE_RIGHT_BACK},
                                         {QP_ROLE_OTHER, QP_ROLE_OTHER}};
    for (size_t i = 0; i < G_N_ELEMENTS(partners); i++)
        if ((left == partners[i][0] && right == partners[i][1]) ||
            (left == partners[i][1] && right == partners[i][0]))
            return TRUE;
    return FALSE;
}

static void find_pairs(QpAlarmInputs *self, const QpRole *roles)
{
    gboolean *paired = self->covered[QP_ALARM_ANTIPHASE];
    QpBankSetup *setup = &self->setup;
    for (unsigned left = 0; left < self->n_channels; left++) {
        for (unsigned right = left + 1; !paired[left] && right < self->n_channels; right++) {
            if (paired[right] || !are_partners(roles[left], roles[right]))
                continue;
            paired[left] = paired[right] = TRUE;
            self->channels[left].pair = self->channels[right].pair = setup->n_pairs;
            setup->pairs[setup->n_pairs++] = (QpPair){left, right};
        }
    }
}

static void cover(QpAlarmInputs *self, const QpAlarmRule *rules, unsigned c, QpRole role)
{
    QpBankSetup *setup = &self->setup;
    gboolean used = role != QP_ROLE_UNUSED;
    self->covered[QP_ALARM_SILENCE][c] = rules[QP_ALARM_SILENCE].on && used && role != QP_ROLE_LFE;
    self->covered[QP_ALARM_OVER][c] = rules[QP_ALARM_OVER].on && used;
    self->covered[QP_ALARM_TONE][c] = rules[QP_ALARM_TONE].on && used;
    setup->loudness_weights[c] = rules[QP_ALARM_LOUDNESS].on ? qp_loudness_weight(role) : 0;
    self->covered[QP_ALARM_LOUDNESS][c] = setup->loudness_weights[c] > 0;
    if (rules[QP_ALARM_OVER].on)
        setup->probes[setup->n_probes++] =
            (QpProbe){.type = qp_meter_type_find("true-peak"), .channel = c};
}

void qp_alarm_inputs_set_up(QpAlarmInputs *self, const QpAlarmSettings *settings)
{
    QpRole roles[QP_MAX_CHANNELS];
    qp_alarm_roles(settings, self->n_channels, roles);
    memset(self->covered, 0, sizeof self->covered);
    self->setup.n_probes = self->setup.n_pairs = 0;
    self->target_lufs = settings->target_lufs;
    for (unsigned c = 0; c < self->n_channels; c++)
        cover(self, settings->rules, c, roles[c]);
    if (settings->rules[QP_ALARM_ANTIPHASE].on)
        find_pairs(self, roles);
    qp_bank_set_up(self->bank, &self->setup);
    qp_alarm_inputs_mark_discontinuity(self);
    if (!settings->rules[QP_ALARM_TONE].on)
        g_clear_pointer(&self->detector, qp_lineup_detector_free);
    else if (!self->detector)
        self->detector = qp_lineup_detector_new(self->rate_hz, self->n_channels);
}

/* The receiver is not told. It rides over a click, and so a dropout does not end a tone alarm. */
void qp_alarm_inputs_mark_discontinuity(QpAlarmInputs *self)
{
    qp_bank_join(self->bank, self->rate_hz);
}

void qp_alarm_inputs_feed(QpAlarmInputs *self, const QpBlock *block)
{
    for (unsigned c = 0; c < self->n_channels; c++) {
        double sum = self->channels[c].sum, squares = self->channels[c].sum_of_squares;
        for (size_t i = 0; i < block->n_frames; i++) {
            sum += block->channel[c][i];
            squares += block->channel[c][i] * block->channel[c][i];
        }
        self->channels[c].sum = sum;
        self->channels[c].sum_of_squares = squares;
    }
    self->n_summed += block->n_frames;
    qp_bank_process(self->bank, block);
    if (self->detector)
        qp_lineup_detector_feed(self->detector, block);
}

gboolean qp_alarm_inputs_cover(const QpAlarmInputs *self, QpAlarm alarm, unsigned channel)
{
    return self->covered[alarm][channel];
}

/* The mean is left out, so that a dead converter's offset does not pass for programme. */
static void take_level(Channel *channel, size_t n_frames)
{
    double mean = channel->sum / (double)n_frames;
    double variance = channel->sum_of_squares / (double)n_frames - mean * mean;
    channel->level_dbfs = qp_mean_square_dbfs(fmax(variance, 0));
    channel->sum = channel->sum_of_squares = 0;
}

static double read_level(const QpAlarmInputs *self, unsigned c)
{
    return self->channels[c].level_dbfs;
}

static double read_true_peak(const QpAlarmInputs *self, unsigned c)
{
    return self->snapshot.readings[c].recent_dbfs;
}

static double read_correlation(const QpAlarmInputs *self, unsigned c)
{
    unsigned index = self->channels[c].pair;
    QpPair pair = self->setup.pairs[index];
    double weaker_dbfs = fmin(read_level(self, pair.left), read_level(self, pair.right));
    return weaker_dbfs < faintest_programme_db ? NAN : self->snapshot.correlations[index].now;
}

static double read_tone(const QpAlarmInputs *self, unsigned c)
{
    const QpLineup *lineup = qp_lineup_detector_now(self->detector);
    gboolean is_lineup =
        lineup->signal == QP_LINEUP_TONE ? lineup->stands_out : lineup->signal != QP_LINEUP_NONE;
    return is_lineup && lineup->channels[c].leg != QP_LEG_NONE ? lineup->channels[c].level_dbfs
                                                               : NAN;
}

static double read_loudness(const QpAlarmInputs *self, unsigned c)
{
    double lufs = self->snapshot.loudness.short_term_lufs;
    return lufs < faintest_programme_db ? NAN : lufs - self->target_lufs;
}

void qp_alarm_inputs_take(QpAlarmInputs *self, double readings[QP_N_ALARMS][QP_MAX_CHANNELS])
{
    static double (*const readers[QP_N_ALARMS])(const QpAlarmInputs *, unsigned) = {
        read_level, read_true_peak, read_correlation, read_tone, read_loudness};
    qp_bank_take_snapshot(self->bank, &self->snapshot);
    for (unsigned c = 0; c < self->n_channels; c++)
        take_level(&self->channels[c], self->n_summed);
    self->n_summed = 0;
    for (unsigned a = 0; a < QP_N_ALARMS; a++)
        for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
            readings[a][c] = self->covered[a][c] ? readers[a](self, c) : NAN;
}
