/* Raises and ends the alarms: a latch for each alarm on each channel. */
#include "monitor/alarms.h"

#include <math.h>

enum {
    LOOKS_PER_S = 10
};

typedef struct {
    gboolean active;
    unsigned n_faulty; /* looks past the threshold, towards the hold-off */
    unsigned n_sound;  /* looks in a row with no sign of the fault */
} Latch;

struct QpAlarms {
    QpAlarmSettings settings;
    QpAlarmListener listener;
    void *data;
    QpAlarmInputs *inputs;
    unsigned n_channels;
    size_t n_unjudged;
    guint64 spare;
    Latch latches[QP_N_ALARMS][QP_MAX_CHANNELS];
    guint64 announced[QP_N_ALARMS];
};

QpAlarms *qp_alarms_new(QpAlarmInputs *inputs, const QpAlarmSettings *settings,
                        QpAlarmListener listener, void *data)
{
    return g_memdup2(&(QpAlarms){*settings, listener, data, .inputs = inputs}, sizeof(QpAlarms));
}

/* How far a reading is on the wrong side of the threshold. */
static double excess(const QpAlarms *alarms, QpAlarm alarm, double reading)
{
    double threshold = alarms->settings.rules[alarm].figures[QP_THRESHOLD];
    QpFaultSide side = qp_alarm_types[alarm].side;
    if (side == QP_FAULT_BELOW)
        return threshold - reading;
    return (side == QP_FAULT_ABOVE ? reading : fabs(reading)) - threshold;
}

/* From both sides at once, more than this would leave no reading that ends the alarm. */
static double hysteresis(const QpAlarms *alarms, QpAlarm alarm)
{
    const double *figures = alarms->settings.rules[alarm].figures;
    gboolean is_band = qp_alarm_types[alarm].side == QP_FAULT_EITHER_SIDE;
    return fmin(figures[QP_HYSTERESIS], is_band ? figures[QP_THRESHOLD] / 2 : INFINITY);
}

static gboolean have_lasted(unsigned n_looks, double time_s)
{
    return (double)n_looks / LOOKS_PER_S >= time_s;
}

/* Within the hysteresis, and in a short pause with nothing to judge, the hold-off only waits. */
static void advance(const QpAlarms *alarms, QpAlarm alarm, Latch *latch, double reading)
{
    double over = excess(alarms, alarm, reading);
    gboolean is_sound = over <= -hysteresis(alarms, alarm);
    latch->n_sound = is_sound || isnan(over) ? latch->n_sound + 1 : 0;
    if (over > 0 && !latch->active)
        latch->active =
            have_lasted(++latch->n_faulty, alarms->settings.rules[alarm].figures[QP_HOLD_OFF_TIME]);
    if ((is_sound && !latch->active) ||
        have_lasted(latch->n_sound, qp_alarm_types[alarm].release_s))
        *latch = (Latch){0};
}

static gboolean is_watched(const QpAlarms *alarms, QpAlarm alarm, unsigned channel)
{
    return qp_alarm_inputs_cover(alarms->inputs, alarm, channel) &&
           !(alarm == QP_ALARM_SILENCE && alarms->spare >> channel & 1);
}

static void announce(QpAlarms *alarms, QpAlarm alarm, guint64 inputs, double reading)
{
    QpAlarmChange change = {alarm, inputs != 0, inputs ? inputs : alarms->announced[alarm],
                            reading};
    if (inputs != alarms->announced[alarm])
        alarms->listener(alarms->data, &change);
    alarms->announced[alarm] = inputs;
}

static void judge(QpAlarms *alarms, QpAlarm alarm, const double *readings)
{
    guint64 inputs = 0;
    double worst = NAN;
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++) {
        Latch *latch = &alarms->latches[alarm][c];
        if (is_watched(alarms, alarm, c))
            advance(alarms, alarm, latch, readings[c]);
        else
            *latch = (Latch){0};
        if (!latch->active)
            continue;
        inputs |= G_GUINT64_CONSTANT(1) << c;
        if (isnan(worst) || excess(alarms, alarm, readings[c]) > excess(alarms, alarm, worst))
            worst = readings[c];
    }
    announce(alarms, alarm, inputs, worst);
}

static void look(QpAlarms *alarms)
{
    double readings[QP_N_ALARMS][QP_MAX_CHANNELS];
    qp_alarm_inputs_take(alarms->inputs, readings);
    for (unsigned a = 0; a < QP_N_ALARMS; a++)
        judge(alarms, a, readings[a]);
    alarms->n_unjudged = 0;
}

void qp_alarms_adjust(QpAlarms *alarms, const QpAlarmSettings *settings)
{
    static const double unread[QP_MAX_CHANNELS];
    alarms->settings = *settings;
    qp_alarm_inputs_set_up(alarms->inputs, settings, alarms->n_channels);
    for (unsigned a = 0; a < QP_N_ALARMS; a++)
        if (!settings->rules[a].on)
            judge(alarms, a, unread);
}

void qp_alarms_set_spare(QpAlarms *alarms, guint64 inputs)
{
    alarms->spare = inputs;
}

size_t qp_alarms_observe(QpAlarms *alarms, const QpSource *source, size_t n_metered)
{
    alarms->n_unjudged += n_metered;
    if (source->n_channels != alarms->n_channels)
        qp_alarm_inputs_set_up(alarms->inputs, &alarms->settings, source->n_channels);
    alarms->n_channels = source->n_channels;
    size_t n_in_look = source->rate_hz / LOOKS_PER_S;
    if (alarms->n_unjudged >= n_in_look && n_metered > 0)
        look(alarms);
    return alarms->n_unjudged < n_in_look ? n_in_look - alarms->n_unjudged : 1;
}
