/* Appends lines to a file on a thread of its own. */
#include "monitor/log.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <signal.h>
#include <string.h>

#include "base/append_file.h"
#include "base/error.h"
#include "base/lock.h"

static const gint64 closing_us = G_USEC_PER_SEC;

typedef struct {
    guint64 n_lost_before; /* for want of room in the backlog */
    gboolean reopens;
    char *line;
} Entry;

/* Its owner and its thread each hold a reference, for the thread may be stuck in a write. */
struct QpLog {
    char *path;
    QpLostLineWriter write_lost_line;
    QpAppendFile file; /* the thread's */

    GMutex lock; /* guards all that follows, and is never held during a write */
    GCond changed;
    GQueue backlog;
    size_t n_backlog_bytes;
    Entry next;            /* what the next entry must carry */
    guint64 n_lost;        /* by the thread, since the last line that it wrote */
    guint64 n_outstanding; /* given to the log, and neither in the file nor counted there */
    size_t n_proof_bytes;  /* to be written before the trouble counts as over */
    char *trouble;
    gboolean closing, closed;
};

static void free_entry(gpointer entry)
{
    g_free(((Entry *)entry)->line);
    g_free(entry);
}

static void clear_log(gpointer data)
{
    QpLog *log = data;
    qp_append_file_close(&log->file);
    g_queue_clear_full(&log->backlog, free_entry);
    g_mutex_clear(&log->lock);
    g_cond_clear(&log->changed);
    g_free(log->trouble);
    g_free(log->path);
}

static void complain(QpLog *log, const char *cause, size_t n_proof_bytes)
{
    g_autofree char *name = g_filename_display_name(log->path);
    if (!log->trouble)
        log->trouble = g_strdup_printf(_("Cannot write the log “%s”: %s. Metering goes on, and "
                                         "logging will resume when it can."),
                                       name, cause);
    log->n_proof_bytes = MAX(log->n_proof_bytes, n_proof_bytes);
}

/* A short line may fit where a long one did not, and that is no recovery. */
static void note_success(QpLog *log, size_t n_bytes)
{
    log->n_proof_bytes -= MIN(log->n_proof_bytes, n_bytes);
    if (log->n_proof_bytes == 0 && log->next.n_lost_before == 0)
        g_clear_pointer(&log->trouble, g_free);
}

/* Under the lock, which it lets go meanwhile. With no line, it only reports lost ones. */
static void append(QpLog *log, const Entry *entry)
{
    guint64 n_lost = log->n_lost + entry->n_lost_before, n_lines = entry->line != NULL;
    g_mutex_unlock(&log->lock);
    g_autofree char *lost_line = n_lost ? log->write_lost_line(n_lost) : NULL;
    g_autofree char *text =
        g_strconcat(lost_line ? lost_line : "", lost_line ? "\n" : "", entry->line, NULL);
    if (entry->reopens)
        qp_append_file_close(&log->file);
    int cause = *text ? qp_append_file_append(&log->file, text) : qp_append_file_open(&log->file);
    g_mutex_lock(&log->lock);
    log->n_lost = cause ? n_lost + n_lines : 0;
    log->n_outstanding -= cause ? 0 : n_lost + n_lines;
    if (cause)
        complain(log, g_strerror(cause), strlen(text));
    else
        note_success(log, strlen(text));
}

/* A closed pipe or a limit on the file's size is then an error like any other. */
static void block_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
}

static gpointer run(gpointer data)
{
    QpLog *log = data;
    block_signals();
    g_mutex_lock(&log->lock);
    while (!log->closing || log->backlog.length > 0) {
        Entry *entry = g_queue_pop_head(&log->backlog);
        if (!entry) {
            g_cond_wait(&log->changed, &log->lock);
            continue;
        }
        log->n_backlog_bytes -= entry->line ? strlen(entry->line) : 0;
        append(log, entry);
        free_entry(entry);
    }
    log->closed = TRUE;
    g_cond_broadcast(&log->changed);
    g_mutex_unlock(&log->lock);
    g_atomic_rc_box_release_full(log, clear_log);
    return NULL;
}

static QpLog *start(QpAppendFile file, QpLostLineWriter write_lost_line)
{
    QpLog *log = g_atomic_rc_box_new0(QpLog);
    log->file = file;
    log->file.path = log->path = g_strdup(file.path);
    log->write_lost_line = write_lost_line;
    g_mutex_init(&log->lock);
    g_cond_init(&log->changed);
    g_thread_unref(g_thread_new("log", run, g_atomic_rc_box_acquire(log)));
    return log;
}

QpLog *qp_log_new(const char *path, QpLostLineWriter write_lost_line)
{
    return start((QpAppendFile){.path = path, .fd = -1}, write_lost_line);
}

QpLog *qp_log_open(const char *path, QpLostLineWriter write_lost_line, GError **error)
{
    QpAppendFile file = {.path = path, .fd = -1};
    int cause = qp_append_file_open(&file);
    /* A disk may be cleared, and a named pipe may get its reader. */
    if (cause == 0 || cause == ENOSPC || cause == EDQUOT || cause == ENXIO)
        return start(file, write_lost_line);
    g_autofree char *name = g_filename_display_name(path);
    qp_fail(error, QP_ERROR_FILE,
            _("Cannot open the log “%s”: %s. Check its folder and its permissions."), name,
            g_strerror(cause));
    return NULL;
}

static void enqueue(QpLog *log, char *line)
{
    log->next.line = line;
    g_queue_push_tail(&log->backlog, g_memdup2(&log->next, sizeof log->next));
    log->next = (Entry){0};
    g_cond_broadcast(&log->changed);
}

void qp_log_write(QpLog *log, const char *line)
{
    QP_LOCK(&log->lock);
    size_t n_bytes = strlen(line) + 1;
    log->n_outstanding++;
    if (log->n_backlog_bytes + n_bytes > QP_LOG_BACKLOG_BYTES) {
        log->next.n_lost_before++;
        complain(log, _("it is not keeping up"), log->n_backlog_bytes);
        return;
    }
    log->n_backlog_bytes += n_bytes;
    enqueue(log, g_strconcat(line, "\n", NULL));
}

void qp_log_reopen(QpLog *log)
{
    QP_LOCK(&log->lock);
    log->next.reopens = TRUE;
    if (log->backlog.length == 0)
        enqueue(log, NULL);
}

char *qp_log_trouble(QpLog *log)
{
    QP_LOCK(&log->lock);
    return g_strdup(log->trouble);
}

guint64 qp_log_close(QpLog *log)
{
    gint64 deadline_us = g_get_monotonic_time() + closing_us;
    g_mutex_lock(&log->lock);
    enqueue(log, NULL);
    log->closing = TRUE;
    for (gboolean in_time = TRUE; in_time && !log->closed;)
        in_time = g_cond_wait_until(&log->changed, &log->lock, deadline_us);
    guint64 n_outstanding = log->n_outstanding;
    g_mutex_unlock(&log->lock);
    g_atomic_rc_box_release_full(log, clear_log);
    return n_outstanding;
}
