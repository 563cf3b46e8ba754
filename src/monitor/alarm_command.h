/* Runs the user's command, with no shell, one run at a time. Call everything from one thread. */
#pragma once

#include <glib.h>

enum {
    QP_COMMAND_TIMEOUT_S = 30, /* a run that lasts longer is killed, with its children */
    QP_COMMAND_GRACE_S = 2     /* what a run has left once this program ends */
};

typedef struct QpAlarmCommand QpAlarmCommand;

/** The text is split as a shell would split it. Fails if it names no program that exists. */
QpAlarmCommand *qp_alarm_command_new(const char *text, GError **error);

/** Waits for a run that has begun, for the grace at most. Then kills all that any run has left. */
void qp_alarm_command_free(QpAlarmCommand *command);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpAlarmCommand, qp_alarm_command_free)

/** Never waits: the main loop frees it once nothing is left. Runs that wait are dropped. */
void qp_alarm_command_release(QpAlarmCommand *command);

/**
 * Queues a run with these variables, each "NAME=value", added to the environment. A run with the
 * same key that still waits is dropped, so no more can wait than there are keys.
 */
void qp_alarm_command_queue(QpAlarmCommand *command, const char *key, const char *const *variables);

/** Call a few times a second, with the monotonic time. It starts, reaps and kills; never waits. */
void qp_alarm_command_poll(QpAlarmCommand *command, gint64 now_us);

gboolean qp_alarm_command_is_idle(const QpAlarmCommand *command);

/** Why the last run failed, or NULL. Valid until the next poll. */
const char *qp_alarm_command_trouble(const QpAlarmCommand *command);
