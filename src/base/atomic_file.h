/* A file that takes the place of another atomically, once it is whole. */
#pragma once

#include <glib.h>
#include <stdio.h>

typedef struct QpReplacement QpReplacement;

/**
 * Opens a temporary file beside `path`, following a symbolic link. A device, a pipe and "-"
 * (standard output) are written directly.
 */
QpReplacement *qp_replacement_open(const char *path, GError **error);

/** Borrowed. Write to the stream or to its descriptor, but not to both. */
FILE *qp_replacement_stream(QpReplacement *replacement);

/** Whether the stream is a device, a pipe or standard output, where there is no going back. */
gboolean qp_replacement_is_direct(const QpReplacement *replacement);

/** For a file that need not outlast a power cut. */
void qp_replacement_forgo_sync(QpReplacement *replacement);

/** Fails if any write to the stream failed. Otherwise syncs the file and renames it. */
gboolean qp_replacement_commit(QpReplacement *replacement, GError **error);

/** Removes the temporary file if it was not committed. */
void qp_replacement_free(QpReplacement *replacement);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpReplacement, qp_replacement_free)
