/* The terminal during a run of `test`: its progress, its questions and Ctrl+C. */
#pragma once

#include <gio/gio.h>

#include "testset/job.h"

typedef struct QpConsole QpConsole;

/** From now on, a signal cancels `cancellable`, which it borrows. */
QpConsole *qp_console_new(GCancellable *cancellable);
void qp_console_free(QpConsole *console);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpConsole, qp_console_free)

/** Sets the job's callbacks. It asks only if someone is at a terminal. */
void qp_console_attend(QpConsole *console, QpJob *job);

/** Takes the progress line away. */
void qp_console_clear_progress(QpConsole *console);

/** Asks whether to go on, if someone is at a terminal. Fails unless the answer is yes. */
gboolean qp_console_confirm(GError **error);
