/* Watches an engine's inputs. Every event passes through its thread, so they come in order. */
#include "monitor/monitor.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

enum {
    /* Each waits a tenth of a second. */
    EMPTY_READS_IN_A_STALL = 50
};

struct QpMonitor {
    QpEngine *engine;
    gboolean has_server;
    guint64 n_losses_seen;
    guint64 used_inputs;

    GThread *thread;
    GAsyncQueue *news;        /* of the server, for the thread */
    GAsyncQueue *adjustments; /* for the thread */
    GAsyncQueue *events;      /* from the thread */
    _Atomic guint64 spare_inputs;
    atomic_bool stopping, ended;

    QpMonitorSettings settings; /* the thread's, from here on */
    QpSource *source;
    QpAlarms *alarms;
    QpIntervals *intervals;
    unsigned n_channels;
    gboolean is_connected, was_connected, is_stalled;
    unsigned n_empty_reads;
    double elapsed_s, next_dropout_s;
    guint64 n_dropouts_told;
};

void qp_event_free(QpEvent *event)
{
    g_free(event->interval);
    g_free(event);
}

static void post(GAsyncQueue *queue, QpEvent event)
{
    event.time_us = g_get_real_time();
    g_async_queue_push(queue, g_memdup2(&event, sizeof event));
}

static void on_alarm(void *data, const QpAlarmChange *change)
{
    post(((QpMonitor *)data)->events, (QpEvent){QP_EVENT_ALARM, .change = *change});
}

static void on_interval(void *data, QpInterval *interval)
{
    post(((QpMonitor *)data)->events, (QpEvent){QP_EVENT_INTERVAL, .interval = interval});
}

static void tell_dropouts(QpMonitor *monitor)
{
    guint64 n_new = monitor->source->n_dropouts - monitor->n_dropouts_told;
    if (n_new == 0)
        return;
    post(monitor->events, (QpEvent){QP_EVENT_DROPOUT, .n_dropouts = n_new});
    monitor->n_dropouts_told += n_new;
    monitor->next_dropout_s = monitor->elapsed_s + 1;
}

static void tell_of_server(QpMonitor *monitor, QpEvent event)
{
    gboolean connects = event.kind == QP_EVENT_CONNECTED;
    monitor->is_stalled = event.is_stall;
    monitor->n_empty_reads = 0;
    if (connects == monitor->is_connected)
        return;
    tell_dropouts(monitor);
    if (monitor->intervals && !connects)
        qp_intervals_flush(monitor->intervals);
    event.is_return = connects && monitor->was_connected;
    monitor->is_connected = connects;
    monitor->was_connected = TRUE;
    post(monitor->events, event);
}

static void heed_news(QpMonitor *monitor)
{
    for (QpEvent *event; (event = g_async_queue_try_pop(monitor->news)); qp_event_free(event))
        tell_of_server(monitor, *event);
}

static void adopt(QpMonitor *monitor, const QpMonitorSettings *settings)
{
    const QpAlarmSettings *old = &monitor->settings.alarms, *new = &settings->alarms;
    if (settings->interval_s == 0 || old->n_roles != new->n_roles ||
        memcmp(old->roles, new->roles, new->n_roles * sizeof *new->roles) != 0)
        g_clear_pointer(&monitor->intervals, qp_intervals_free);
    monitor->settings.alarms = *new;
    monitor->settings.interval_s = settings->interval_s;
    qp_alarms_adjust(monitor->alarms, new);
}

static void heed_adjustments(QpMonitor *monitor)
{
    for (void *settings; (settings = g_async_queue_try_pop(monitor->adjustments)); g_free(settings))
        adopt(monitor, settings);
}

static void meter(QpMonitor *monitor, const QpBlock *block)
{
    const QpMonitorSettings *settings = &monitor->settings;
    if (block->n_channels != monitor->n_channels)
        g_clear_pointer(&monitor->intervals, qp_intervals_free);
    monitor->n_channels = block->n_channels;
    if (!monitor->intervals) {
        QpRole roles[QP_MAX_CHANNELS];
        qp_alarm_roles(&settings->alarms, block->n_channels, roles);
        monitor->intervals =
            qp_intervals_new(&settings->meters, roles, block->n_channels, on_interval, monitor);
    }
    qp_intervals_feed(monitor->intervals, block, monitor->source, settings->interval_s);
}

static void keep_to_duration(QpMonitor *monitor, QpBlock *block)
{
    double left_s = monitor->settings.duration_s - monitor->elapsed_s;
    double n_left = fmax(0, round(left_s * monitor->source->rate_hz));
    if (monitor->settings.duration_s > 0 && n_left <= (double)block->n_frames) {
        block->n_frames = (size_t)n_left;
        monitor->ended = TRUE;
    }
}

static void watch(QpMonitor *monitor, QpBlock *block)
{
    const QpSource *source = monitor->source;
    monitor->n_empty_reads = 0;
    if (monitor->is_stalled)
        tell_of_server(monitor, (QpEvent){QP_EVENT_CONNECTED, .rate_hz = source->rate_hz});
    if (monitor->elapsed_s >= monitor->next_dropout_s)
        tell_dropouts(monitor);
    keep_to_duration(monitor, block);
    qp_alarms_set_spare(monitor->alarms, monitor->spare_inputs);
    qp_alarms_feed(monitor->alarms, block, source->rate_hz, source->after_discontinuity);
    if (monitor->settings.interval_s > 0)
        meter(monitor, block);
    monitor->elapsed_s += (double)block->n_frames / source->rate_hz;
}

static gpointer run(gpointer data)
{
    QpMonitor *monitor = data;
    g_autoptr(QpBlock) block = qp_block_new(QP_MAX_CHANNELS);
    while (!monitor->stopping && !monitor->ended &&
           qp_source_read(monitor->source, block, QP_BLOCK_FRAMES, NULL)) {
        heed_adjustments(monitor);
        heed_news(monitor);
        if (block->n_frames > 0)
            watch(monitor, block);
        else if (monitor->is_connected && ++monitor->n_empty_reads >= EMPTY_READS_IN_A_STALL)
            tell_of_server(monitor, (QpEvent){QP_EVENT_DISCONNECTED, .is_stall = TRUE});
    }
    heed_news(monitor);
    tell_dropouts(monitor);
    g_clear_pointer(&monitor->intervals, qp_intervals_free);
    g_clear_pointer(&monitor->source, qp_source_free);
    return NULL;
}

QpMonitor *qp_monitor_new(QpEngine *engine, const QpMonitorSettings *settings)
{
    QpMonitor *monitor = g_new0(QpMonitor, 1);
    monitor->engine = engine;
    monitor->settings = *settings;
    monitor->news = g_async_queue_new_full((GDestroyNotify)qp_event_free);
    monitor->adjustments = g_async_queue_new_full(g_free);
    monitor->events = g_async_queue_new_full((GDestroyNotify)qp_event_free);
    monitor->source = qp_taps_open(qp_engine_taps(engine), QP_ALL_CHANNELS);
    monitor->alarms = qp_alarms_new(&settings->alarms, on_alarm, monitor);
    qp_monitor_poll(monitor);
    monitor->thread = g_thread_new("monitor", run, monitor);
    return monitor;
}

void qp_monitor_stop(QpMonitor *monitor)
{
    monitor->stopping = TRUE;
    if (monitor->thread)
        g_thread_join(g_steal_pointer(&monitor->thread));
}

void qp_monitor_free(QpMonitor *monitor)
{
    qp_monitor_stop(monitor);
    qp_alarms_free(monitor->alarms);
    g_async_queue_unref(monitor->news);
    g_async_queue_unref(monitor->adjustments);
    g_async_queue_unref(monitor->events);
    g_free(monitor);
}

void qp_monitor_adjust(QpMonitor *monitor, const QpMonitorSettings *settings)
{
    g_async_queue_push(monitor->adjustments, g_memdup2(settings, sizeof *settings));
}

/* An input that has had a wire stays in use, for a wire that is pulled out is a fault. */
static void note_inputs(QpMonitor *monitor, unsigned n_inputs)
{
    for (unsigned c = 0; c < n_inputs; c++) {
        g_auto(GStrv) sources = qp_engine_sources(monitor->engine, c);
        monitor->used_inputs |= (guint64)(sources[0] != NULL) << c;
    }
    monitor->spare_inputs = monitor->used_inputs ? ~monitor->used_inputs : 0;
}

void qp_monitor_poll(QpMonitor *monitor)
{
    QpEngineStatus status = qp_engine_status(monitor->engine);
    gboolean has_server = status.state == QP_SERVER_RUNNING;
    gboolean went = !has_server || status.n_losses != monitor->n_losses_seen;
    note_inputs(monitor, status.n_inputs);
    if (monitor->has_server && went)
        post(monitor->news, (QpEvent){.kind = QP_EVENT_DISCONNECTED});
    if (has_server && (went || !monitor->has_server))
        post(monitor->news, (QpEvent){QP_EVENT_CONNECTED, .rate_hz = status.rate_hz});
    monitor->has_server = has_server;
    monitor->n_losses_seen = status.n_losses;
}

QpEvent *qp_monitor_take(QpMonitor *monitor)
{
    return g_async_queue_try_pop(monitor->events);
}

gboolean qp_monitor_has_ended(QpMonitor *monitor)
{
    return monitor->ended;
}
