/*
 * Appends lines to a file on a thread of its own, so that no disk or pipe can hold the caller up.
 * Lines that cannot be written are counted. Call everything here from one thread.
 */
#pragma once

#include <glib.h>

enum {
    QP_LOG_BACKLOG_BYTES = 4 << 20 /* further lines are lost */
};

/** Makes the line that stands for lost ones, with no line break. It runs on the log's thread. */
typedef char *(*QpLostLineWriter)(guint64 n_lost);

typedef struct QpLog QpLog;

/** "-" is standard output. A file that cannot be opened is tried again for each line. */
QpLog *qp_log_new(const char *path, QpLostLineWriter write_lost_line);

/** The same, but it waits for the disk, and fails if the path can never serve. */
QpLog *qp_log_open(const char *path, QpLostLineWriter write_lost_line, GError **error);

/** Waits for the backlog for a second at most. Returns the lost lines that the file does not
 * report. */
guint64 qp_log_close(QpLog *log);

/** The line has no line break. */
void qp_log_write(QpLog *log, const char *line);

/** Lines from now on go to whatever file then has the path. */
void qp_log_reopen(QpLog *log);

/** NULL while all is well; otherwise a translated message, which stays the same until it is. */
char *qp_log_trouble(QpLog *log);
