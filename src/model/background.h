/* Work on another thread. All else, every reference among it, stays on the main thread. */
#pragma once

#include <glib.h>

typedef gboolean (*QpWork)(gpointer data, GError **error);

/** On the main thread, where it frees `data`. `error` is NULL if all went well. */
typedef void (*QpWorkDone)(gpointer data, const GError *error);

/** If the program ends first, the work is abandoned. */
void qp_background_run(QpWork work, QpWorkDone done, gpointer data);

/** For work that writes a file, which is never abandoned. */
void qp_background_write(QpWork work, QpWorkDone done, gpointer data);

/** Once the main loop has ended: waits for every file. False, with the cause, if one failed. */
gboolean qp_background_finish(GError **error);
