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
#define QP_TYPE_WATCHER (qp_watcher_get_type())
G_DECLARE_FINAL_TYPE(QpWatcher, qp_watcher, QP, WATCHER, GObject)

QpWatcher *qp_watcher_new(QpInstrument *instrument);

/** Ends the watch and closes the log. Call it while the instrument still stands. */
void qp_watcher_close(QpWatcher *self);

GSettings *qp_watcher_settings(QpWatcher *self);
gboolean qp_watcher_is_on(QpWatcher *self);

/** The active alarms in words, or "". */
char *qp_watcher_faults(QpWatcher *self);

/** Why the log or the command is failing, or "". */
char *qp_watcher_troubles(QpWatcher *self);

/** The newest first, and no more than QP_EVENTS_KEPT. */
GListModel *qp_watcher_events(QpWatcher *self);
const QpListedEvent *qp_listed_event(GObject *item);
void qp_watcher_clear_events(QpWatcher *self);

/** How many faults have been listed since the call below. */
unsigned qp_watcher_n_unseen(QpWatcher *self);
void qp_watcher_mark_seen(QpWatcher *self);
