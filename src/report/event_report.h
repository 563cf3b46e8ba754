/* What the monitor saw, as a line of the log and in words. */
#pragma once

#include "monitor/monitor.h"

enum {
    QP_LOG_VERSION = 1
};

/** One JSON object, with no line break. */
char *qp_event_line(const QpEvent *event, double alignment_dbfs);

/** The line that stands for lost ones. Any thread. */
char *qp_event_loss_line(guint64 n_lost);

/** The log's word for it, such as "connected" or "silence". Not for an interval. */
const char *qp_event_id(const QpEvent *event);

/** Whether it tells of a fault that lasts: an active alarm, or no server. */
gboolean qp_event_is_fault(const QpEvent *event);

/** "Silence on inputs 1, 2". Not for an interval. */
char *qp_event_headline(const QpEvent *event);

/** The headline, with the reading if there is one. */
char *qp_event_text(const QpEvent *event);

/** The local date and time, to the second. */
char *qp_event_clock(const QpEvent *event);

/** What the alarm command is given, each as "NAME=value". */
GStrv qp_event_variables(const QpEvent *event);
