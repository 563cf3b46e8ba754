/*
 * Watches an engine's inputs as readers of its bank, and queues what happens. Call everything here
 * from one thread.
 */
#pragma once

#include "engine/engine.h"
#include "monitor/alarms.h"
#include "monitor/intervals.h"

#define QP_SHORTEST_INTERVAL_S 0.01
#define QP_LONGEST_INTERVAL_S 86400.0

/** Plain data. */
typedef struct {
    QpAlarmSettings alarms;
    QpMeterRequest meters; /* for the intervals; qp_monitor_adjust() leaves them as they are */
    double interval_s;     /* 0 for no intervals */
    double duration_s;     /* of audio; 0 for no end */
} QpMonitorSettings;

typedef enum {
    QP_EVENT_INTERVAL,
    QP_EVENT_CONNECTED,
    QP_EVENT_DISCONNECTED,
    QP_EVENT_DROPOUT,
    QP_EVENT_ALARM,
} QpEventKind;

typedef struct {
    QpEventKind kind;
    gint64 time_us;       /* as g_get_real_time() */
    QpInterval *interval; /* INTERVAL */
    unsigned rate_hz;     /* CONNECTED */
    gboolean is_return;   /* CONNECTED: it follows a DISCONNECTED */
    gboolean is_stall;    /* DISCONNECTED: the server is there, but gives no audio */
    guint64 n_dropouts;   /* DROPOUT: there is at most one such event in a second of audio */
    QpAlarmChange change; /* ALARM */
} QpEvent;

void qp_event_free(QpEvent *event);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpEvent, qp_event_free)

typedef struct QpMonitor QpMonitor;

/** The engine must outlast it. */
QpMonitor *qp_monitor_new(QpEngine *engine, const QpMonitorSettings *settings);
void qp_monitor_free(QpMonitor *monitor);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpMonitor, qp_monitor_free)

void qp_monitor_adjust(QpMonitor *monitor, const QpMonitorSettings *settings);

/** The oldest event that has not been taken, or NULL. */
QpEvent *qp_monitor_take(QpMonitor *monitor);

/** Whether the duration has passed. */
gboolean qp_monitor_has_ended(QpMonitor *monitor);

/** Ends the watch and its last interval. What is queued can still be taken. */
void qp_monitor_stop(QpMonitor *monitor);
