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

struct QpSensors {
    unsigned rate_hz, n_channels;
    double target_lufs;
    gboolean covered[QP_N_ALARMS][QP_MAX_CHANNELS];
    Channel channels[QP_MAX_CHANNELS];
    size_t n_summed;
    QpReceiver *receiver; /* NULL while the tone alarm is off */
    QpBank *bank;
    QpBankSetup setup;
    QpSnapshot snapshot;
};

QpSensors *qp_sensors_new(unsigned rate_hz, unsigned n_channels)
{
    QpSensors *sensors = g_new0(QpSensors, 1);
    sensors->rate_hz = rate_hz;
    sensors->n_channels = n_channels;
    sensors->bank = qp_bank_new(rate_hz);
    return sensors;
}

void qp_sensors_free(QpSensors *sensors)
{
    g_clear_pointer(&sensors->receiver, qp_receiver_free);
    qp_bank_free(sensors->bank);
    g_free(sensors);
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

static void find_pairs(QpSensors *sensors, const QpRole *roles)
{
    gboolean *paired = sensors->covered[QP_ALARM_ANTIPHASE];
    QpBankSetup *setup = &sensors->setup;
    for (unsigned left = 0; left < sensors->n_channels; left++) {
        for (unsigned right = left + 1; !paired[left] && right < sensors->n_channels; right++) {
            if (paired[right] || !are_partners(roles[left], roles[right]))
                continue;
            paired[left] = paired[right] = TRUE;
            sensors->channels[left].pair = sensors->channels[right].pair = setup->n_pairs;
            setup->pairs[setup->n_pairs++] = (QpPair){left, right};
        }
    }
}

static void cover(QpSensors *sensors, const QpAlarmRule *rules, unsigned c, QpRole role)
{
    QpBankSetup *setup = &sensors->setup;
    gboolean used = role != QP_ROLE_UNUSED;
    sensors->covered[QP_ALARM_SILENCE][c] =
        rules[QP_ALARM_SILENCE].on && used && role != QP_ROLE_LFE;
    sensors->covered[QP_ALARM_OVER][c] = rules[QP_ALARM_OVER].on && used;
    sensors->covered[QP_ALARM_TONE][c] = rules[QP_ALARM_TONE].on && used;
    setup->loudness_weights[c] = rules[QP_ALARM_LOUDNESS].on ? qp_loudness_weight(role) : 0;
    sensors->covered[QP_ALARM_LOUDNESS][c] = setup->loudness_weights[c] > 0;
    if (rules[QP_ALARM_OVER].on)
        setup->probes[setup->n_probes++] =
            (QpProbe){.type = qp_meter_type_find("true-peak"), .channel = c};
}

void qp_sensors_set_up(QpSensors *sensors, const QpAlarmSettings *settings)
{
    QpRole roles[QP_MAX_CHANNELS];
    qp_alarm_roles(settings, sensors->n_channels, roles);
    memset(sensors->covered, 0, sizeof sensors->covered);
    sensors->setup.n_probes = sensors->setup.n_pairs = 0;
    sensors->target_lufs = settings->target_lufs;
    for (unsigned c = 0; c < sensors->n_channels; c++)
        cover(sensors, settings->rules, c, roles[c]);
    if (settings->rules[QP_ALARM_ANTIPHASE].on)
        find_pairs(sensors, roles);
    qp_bank_set_up(sensors->bank, &sensors->setup);
    qp_sensors_cut(sensors);
    if (!settings->rules[QP_ALARM_TONE].on)
        g_clear_pointer(&sensors->receiver, qp_receiver_free);
    else if (!sensors->receiver)
        sensors->receiver = qp_receiver_new(sensors->rate_hz, sensors->n_channels);
}

/* The receiver is not told. It rides over a click, and so a dropout does not end a tone alarm. */
void qp_sensors_cut(QpSensors *sensors)
{
    qp_bank_join(sensors->bank, sensors->rate_hz);
}

void qp_sensors_feed(QpSensors *sensors, const QpBlock *block)
{
    for (unsigned c = 0; c < sensors->n_channels; c++) {
        double sum = sensors->channels[c].sum, squares = sensors->channels[c].sum_of_squares;
        for (size_t i = 0; i < block->n_frames; i++) {
            sum += block->channel[c][i];
            squares += block->channel[c][i] * block->channel[c][i];
        }
        sensors->channels[c].sum = sum;
        sensors->channels[c].sum_of_squares = squares;
    }
    sensors->n_summed += block->n_frames;
    qp_bank_process(sensors->bank, block);
    if (sensors->receiver)
        qp_receiver_feed(sensors->receiver, block);
}

gboolean qp_sensors_cover(const QpSensors *sensors, QpAlarm alarm, unsigned channel)
{
    return sensors->covered[alarm][channel];
}

/* The mean is left out, so that a dead converter's offset does not pass for programme. */
static void take_level(Channel *channel, size_t n_frames)
{
    double mean = channel->sum / (double)n_frames;
    double variance = channel->sum_of_squares / (double)n_frames - mean * mean;
    channel->level_dbfs = qp_mean_square_dbfs(fmax(variance, 0));
    channel->sum = channel->sum_of_squares = 0;
}

static double read_level(const QpSensors *sensors, unsigned c)
{
    return sensors->channels[c].level_dbfs;
}

static double read_true_peak(const QpSensors *sensors, unsigned c)
{
    return sensors->snapshot.readings[c].recent_dbfs;
}

static double read_correlation(const QpSensors *sensors, unsigned c)
{
    unsigned index = sensors->channels[c].pair;
    QpPair pair = sensors->setup.pairs[index];
    double weaker_dbfs = fmin(read_level(sensors, pair.left), read_level(sensors, pair.right));
    return weaker_dbfs < faintest_programme_db ? NAN : sensors->snapshot.correlations[index].now;
}

static double read_tone(const QpSensors *sensors, unsigned c)
{
    const QpLineup *lineup = qp_receiver_now(sensors->receiver);
    gboolean is_lineup =
        lineup->signal == QP_LINEUP_TONE ? lineup->stands_out : lineup->signal != QP_LINEUP_NONE;
    return is_lineup && lineup->channels[c].leg != QP_LEG_NONE ? lineup->channels[c].level_dbfs
                                                               : NAN;
}

static double read_loudness(const QpSensors *sensors, unsigned c)
{
    double lufs = sensors->snapshot.loudness.short_term_lufs;
    return lufs < faintest_programme_db ? NAN : lufs - sensors->target_lufs;
}

void qp_sensors_take(QpSensors *sensors, double readings[QP_N_ALARMS][QP_MAX_CHANNELS])
{
    static double (*const readers[QP_N_ALARMS])(const QpSensors *, unsigned) = {
        read_level, read_true_peak, read_correlation, read_tone, read_loudness};
    qp_bank_take_snapshot(sensors->bank, &sensors->snapshot);
    for (unsigned c = 0; c < sensors->n_channels; c++)
        take_level(&sensors->channels[c], sensors->n_summed);
    sensors->n_summed = 0;
    for (unsigned a = 0; a < QP_N_ALARMS; a++)
        for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
            readings[a][c] = sensors->covered[a][c] ? readers[a](sensors, c) : NAN;
}
