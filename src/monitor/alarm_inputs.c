/* The readings that the alarms judge. */
#include "monitor/alarm_inputs.h"

#include <string.h>

#include "analysis/lineup/detector.h"
#include "dsp/decibels.h"

/* Below this, in dBFS or LUFS, there is no programme whose phase or loudness could be wrong. */
static const double faintest_programme_db = -60;

struct QpAlarmInputs {
    unsigned n_channels;
    double target_lufs;
    gboolean covered[QP_N_ALARMS][QP_MAX_CHANNELS];
    unsigned pairs[QP_MAX_CHANNELS]; /* each channel's place among those of the set-up */
    double tones_dbfs[QP_MAX_CHANNELS];
    QpReader *reader;
    QpReaderSetup setup;
    QpSnapshot snapshot;
};

static gpointer make_detector(QpSource *source, unsigned n_channels, gconstpointer settings,
                              GError **error)
{
    return qp_lineup_detector_new(source->rate_hz, n_channels);
}

/* The detector rides over a click, and so a dropout does not end a tone alarm. */
static void ignore_discontinuity(gpointer detector)
{
}

static gpointer report_tones(gpointer detector)
{
    const QpLineup *lineup = qp_lineup_detector_now(detector);
    gboolean is_lineup =
        lineup->signal == QP_LINEUP_TONE ? lineup->stands_out : lineup->signal != QP_LINEUP_NONE;
    double *levels_dbfs = g_new(double, QP_MAX_CHANNELS);
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        levels_dbfs[c] =
            is_lineup && c < lineup->n_channels && lineup->channels[c].leg != QP_LEG_NONE
                ? lineup->channels[c].level_dbfs
                : NAN;
    return levels_dbfs;
}

const QpAnalysis qp_tone_alarm_analysis = {
    .make = make_detector,
    .feed = (QpFeedFunc)qp_lineup_detector_feed,
    .discontinuity = ignore_discontinuity,
    .report = report_tones,
    .free_state = (GDestroyNotify)qp_lineup_detector_free,
    .free_result = g_free,
    .report_interval_s = 0.05,
};

QpAlarmInputs *qp_alarm_inputs_new(QpBank *bank)
{
    QpAlarmInputs *self = g_new0(QpAlarmInputs, 1);
    self->reader = qp_reader_new(bank, NULL);
    qp_alarm_inputs_set_tones(self, NULL);
    return self;
}

void qp_alarm_inputs_free(QpAlarmInputs *self)
{
    qp_reader_free(self->reader);
    g_free(self);
}

void qp_alarm_inputs_set_tones(QpAlarmInputs *self, const double *levels_dbfs)
{
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        self->tones_dbfs[c] = levels_dbfs ? levels_dbfs[c] : NAN;
}

static void find_pairs(QpAlarmInputs *self, const QpRole *roles)
{
    gboolean *paired = self->covered[QP_ALARM_ANTIPHASE];
    QpReaderSetup *setup = &self->setup;
    for (unsigned left = 0; left < self->n_channels; left++) {
        for (unsigned right = left + 1; !paired[left] && right < self->n_channels; right++) {
            if (paired[right] || roles[right] == QP_ROLE_UNUSED ||
                roles[right] != qp_role_partner(roles[left]))
                continue;
            paired[left] = paired[right] = TRUE;
            self->pairs[left] = self->pairs[right] = setup->n_pairs;
            setup->pairs[setup->n_pairs++] = (QpPair){left, right};
        }
    }
}

static void cover(QpAlarmInputs *self, const QpAlarmRule *rules, unsigned c, QpRole role)
{
    QpReaderSetup *setup = &self->setup;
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

void qp_alarm_inputs_set_up(QpAlarmInputs *self, const QpAlarmSettings *settings,
                            unsigned n_channels)
{
    QpRole roles[QP_MAX_CHANNELS];
    qp_alarm_roles(settings, n_channels, roles);
    memset(self->covered, 0, sizeof self->covered);
    self->setup = (QpReaderSetup){.wants_rms = TRUE};
    self->n_channels = n_channels;
    self->target_lufs = settings->target_lufs;
    for (unsigned c = 0; c < n_channels; c++)
        cover(self, settings->rules, c, roles[c]);
    if (settings->rules[QP_ALARM_ANTIPHASE].on)
        find_pairs(self, roles);
    qp_reader_set_up(self->reader, &self->setup);
    if (!settings->rules[QP_ALARM_OVER].on)
        qp_reader_reset_holds(self->reader); /* which ends the meters that it has given up */
}

gboolean qp_alarm_inputs_cover(const QpAlarmInputs *self, QpAlarm alarm, unsigned channel)
{
    return self->covered[alarm][channel];
}

static double read_level(const QpAlarmInputs *self, unsigned c)
{
    return self->snapshot.input_rms_dbfs[c];
}

static double read_true_peak(const QpAlarmInputs *self, unsigned c)
{
    return self->snapshot.readings[c].recent_dbfs;
}

static double read_correlation(const QpAlarmInputs *self, unsigned c)
{
    unsigned index = self->pairs[c];
    QpPair pair = self->setup.pairs[index];
    double weaker_dbfs = fmin(read_level(self, pair.left), read_level(self, pair.right));
    return weaker_dbfs < faintest_programme_db ? NAN : self->snapshot.correlations[index].now;
}

static double read_tone(const QpAlarmInputs *self, unsigned c)
{
    return self->tones_dbfs[c];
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
    qp_reader_take_snapshot(self->reader, &self->snapshot);
    for (unsigned a = 0; a < QP_N_ALARMS; a++)
        for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
            readings[a][c] = self->covered[a][c] ? readers[a](self, c) : NAN;
}
