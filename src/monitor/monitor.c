/* Watches an engine's inputs. It is the engine's observer, so its events come in order. */
#include "monitor/monitor.h"

#include <math.h>
#include <string.h>

#include "base/lock.h"

/* A server that gives no audio for this long counts as gone. */
static const double longest_stall_s = 5;

struct QpMonitor {
    QpEngine *engine;

    GMutex lock; /* guards all that follows */
    GQueue events;
    QpMonitorSettings settings;
    QpAlarmInputs *inputs;
    QpAlarms *alarms;
    QpAnalysisThread *tones; /* NULL while the tone alarm is off */
    QpIntervals *intervals;
    unsigned n_channels;
    guint64 used_inputs;
    gboolean is_connected, was_connected, is_resuming, has_ended;
    double elapsed_s, next_dropout_s;
    guint64 n_untold_dropouts;
};

void qp_event_free(QpEvent *event)
{
    g_free(event->interval);
    g_free(event);
}

static void post(QpMonitor *monitor, QpEvent event)
{
    event.time_us = g_get_real_time();
    g_queue_push_tail(&monitor->events, g_memdup2(&event, sizeof event));
}

static void on_alarm(void *monitor, const QpAlarmChange *change)
{
    post(monitor, (QpEvent){QP_EVENT_ALARM, .change = *change});
}

static void on_interval(void *monitor, QpInterval *interval)
{
    post(monitor, (QpEvent){QP_EVENT_INTERVAL, .interval = interval});
}

static void tell_dropouts(QpMonitor *monitor)
{
    if (monitor->n_untold_dropouts == 0)
        return;
    post(monitor, (QpEvent){QP_EVENT_DROPOUT, .n_dropouts = monitor->n_untold_dropouts});
    monitor->n_untold_dropouts = 0;
    monitor->next_dropout_s = monitor->elapsed_s + 1;
}

static void follow_server(QpMonitor *monitor, const QpSource *source)
{
    gboolean connects = source && source->idle_s < longest_stall_s;
    monitor->is_resuming |=
        monitor->elapsed_s > 0 && (!source || source->n_channels != monitor->n_channels);
    if (connects == monitor->is_connected)
        return;
    tell_dropouts(monitor);
    if (monitor->intervals)
        qp_intervals_flush(monitor->intervals);
    post(monitor, connects ? (QpEvent){QP_EVENT_CONNECTED, .rate_hz = source->rate_hz,
                                       .is_return = monitor->was_connected}
                           : (QpEvent){QP_EVENT_DISCONNECTED, .is_stall = source != NULL});
    monitor->is_connected = connects;
    monitor->was_connected = TRUE;
}

/* Audio that resumes on a new client does not follow on from that of the old. */
static void follow_dropouts(QpMonitor *monitor, const QpSource *source, size_t n_metered)
{
    monitor->n_untold_dropouts += source->n_dropouts;
    if (n_metered == 0)
        return;
    monitor->n_untold_dropouts += monitor->is_resuming;
    monitor->is_resuming = FALSE;
    if (monitor->elapsed_s >= monitor->next_dropout_s)
        tell_dropouts(monitor);
}

/* An input that has had a source stays in use, for a connection that is pulled out is a fault. */
static size_t observe_alarms(QpMonitor *monitor, const QpSource *source, size_t n_metered)
{
    g_autofree double *tones =
        monitor->tones ? qp_analysis_thread_take(monitor->tones, &(QpAnalysisStatus){0}) : NULL;
    if (tones)
        qp_alarm_inputs_set_tones(monitor->inputs, tones);
    monitor->used_inputs |= qp_engine_assigned_inputs(monitor->engine);
    qp_alarms_set_spare(monitor->alarms, monitor->used_inputs ? ~monitor->used_inputs : 0);
    return qp_alarms_observe(monitor->alarms, source, n_metered);
}

static size_t observe_intervals(QpMonitor *monitor, const QpSource *source, size_t n_metered)
{
    const QpMonitorSettings *settings = &monitor->settings;
    if (source->n_channels != monitor->n_channels)
        g_clear_pointer(&monitor->intervals, qp_intervals_free);
    monitor->n_channels = source->n_channels;
    if (settings->interval_s == 0)
        return G_MAXSIZE;
    if (!monitor->intervals) {
        QpSource inputs = {.n_channels = source->n_channels, .is_live = TRUE};
        inputs.is_layout_assumed =
            !qp_alarm_roles(&settings->alarms, inputs.n_channels, inputs.roles);
        monitor->intervals = qp_intervals_new(qp_engine_bank(monitor->engine), &settings->meters,
                                              &inputs, on_interval, monitor);
        n_metered = 0;
    }
    return qp_intervals_observe(monitor->intervals, source->rate_hz, n_metered,
                                settings->interval_s);
}

static void end(QpMonitor *monitor)
{
    tell_dropouts(monitor);
    g_clear_pointer(&monitor->intervals, qp_intervals_free);
    monitor->has_ended = TRUE;
}

static size_t observe_duration(QpMonitor *monitor, const QpSource *source, size_t n_metered)
{
    monitor->elapsed_s += (double)n_metered / source->rate_hz;
    if (monitor->settings.duration_s == 0)
        return G_MAXSIZE;
    double n_left = round((monitor->settings.duration_s - monitor->elapsed_s) * source->rate_hz);
    if (n_left <= 0)
        end(monitor);
    return n_left > 0 ? (size_t)fmin(n_left, G_MAXINT) : G_MAXSIZE;
}

static size_t observe(void *data, const QpSource *source, size_t n_metered)
{
    QpMonitor *monitor = data;
    QP_LOCK(&monitor->lock);
    if (monitor->has_ended)
        return G_MAXSIZE;
    follow_server(monitor, source);
    if (!source)
        return G_MAXSIZE;
    follow_dropouts(monitor, source, n_metered);
    size_t n_to_alarms = observe_alarms(monitor, source, n_metered);
    size_t n_to_interval = observe_intervals(monitor, source, n_metered);
    size_t n_to_end = observe_duration(monitor, source, n_metered);
    return MIN(n_to_alarms, MIN(n_to_interval, n_to_end));
}

QpMonitor *qp_monitor_new(QpEngine *engine, const QpMonitorSettings *settings)
{
    QpMonitor *monitor = g_new0(QpMonitor, 1);
    g_mutex_init(&monitor->lock);
    monitor->engine = engine;
    monitor->settings = *settings;
    monitor->inputs = qp_alarm_inputs_new(qp_engine_bank(engine));
    monitor->alarms = qp_alarms_new(monitor->inputs, &settings->alarms, on_alarm, monitor);
    qp_monitor_adjust(monitor, settings);
    qp_engine_observe(engine, observe, monitor);
    return monitor;
}

void qp_monitor_stop(QpMonitor *monitor)
{
    qp_engine_observe(monitor->engine, NULL, NULL);
    end(monitor);
}

void qp_monitor_free(QpMonitor *monitor)
{
    qp_monitor_stop(monitor);
    g_clear_pointer(&monitor->tones, qp_analysis_thread_free);
    g_free(monitor->alarms);
    qp_alarm_inputs_free(monitor->inputs);
    g_queue_clear_full(&monitor->events, (GDestroyNotify)qp_event_free);
    g_mutex_clear(&monitor->lock);
    g_free(monitor);
}

void qp_monitor_adjust(QpMonitor *monitor, const QpMonitorSettings *settings)
{
    QP_LOCK(&monitor->lock);
    const QpAlarmSettings *old = &monitor->settings.alarms, *new = &settings->alarms;
    if (settings->interval_s == 0 || old->n_roles != new->n_roles ||
        memcmp(old->roles, new->roles, new->n_roles * sizeof *new->roles) != 0)
        g_clear_pointer(&monitor->intervals, qp_intervals_free);
    monitor->settings.alarms = *new;
    monitor->settings.interval_s = settings->interval_s;
    qp_alarms_adjust(monitor->alarms, new);
    if (!new->rules[QP_ALARM_TONE].on) {
        g_clear_pointer(&monitor->tones, qp_analysis_thread_free);
        qp_alarm_inputs_set_tones(monitor->inputs, NULL);
    } else if (!monitor->tones) {
        monitor->tones = qp_analysis_thread_start_live(
            &qp_tone_alarm_analysis, NULL, qp_engine_taps(monitor->engine), QP_ALL_CHANNELS);
    }
}

QpEvent *qp_monitor_take(QpMonitor *monitor)
{
    QP_LOCK(&monitor->lock);
    return g_queue_pop_head(&monitor->events);
}

gboolean qp_monitor_has_ended(QpMonitor *monitor)
{
    QP_LOCK(&monitor->lock);
    return monitor->has_ended;
}
