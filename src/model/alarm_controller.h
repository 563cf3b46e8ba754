/* The monitor as the window sees it: run by the settings, and polled. Main thread only. */
#pragma once

#include <gio/gio.h>

#include "model/instrument.h"

/** The application has this action only while a log is open. */
#define QP_REOPEN_LOG_ACTION "reopen-log"

enum {
    QP_EVENTS_KEPT = 500
};

/** One line of the list of events. */
typedef struct {
    char *clock;
    char *text;
    gboolean is_fault;
} QpListedEvent;

/** Emits "changed" () when anything below has. */
#define QP_TYPE_ALARM_CONTROLLER (qp_alarm_controller_get_type())
G_DECLARE_FINAL_TYPE(QpAlarmController, qp_alarm_controller, QP, ALARM_CONTROLLER, GObject)

QpAlarmController *qp_alarm_controller_new(QpInstrument *instrument);

/** Ends the watch and closes the log. Call it while the instrument still stands. */
void qp_alarm_controller_close(QpAlarmController *self);

GSettings *qp_alarm_controller_settings(QpAlarmController *self);
gboolean qp_alarm_controller_is_on(QpAlarmController *self);

/** The active alarms in words, or "". */
char *qp_alarm_controller_faults(QpAlarmController *self);

/** Why the log or the command is failing, or "". */
char *qp_alarm_controller_troubles(QpAlarmController *self);

/** The newest first, and no more than QP_EVENTS_KEPT. */
GListModel *qp_alarm_controller_events(QpAlarmController *self);
const QpListedEvent *qp_listed_event(GObject *item);
void qp_alarm_controller_clear_events(QpAlarmController *self);

/** How many faults have been listed since the call below. */
unsigned qp_alarm_controller_n_unseen(QpAlarmController *self);
void qp_alarm_controller_mark_seen(QpAlarmController *self);
