/* A file that takes the place of another atomically, once it is whole. */
#pragma once

#include <glib.h>
#include <stdio.h>

typedef struct QpAtomicFile QpAtomicFile;

/**
 * Opens a temporary file beside `path`, following a symbolic link. A device, a pipe and "-"
 * (standard output) are written directly.
 */
QpAtomicFile *qp_atomic_file_open(const char *path, GError **error);

/** Borrowed. Write to the stream or to its descriptor, but not to both. */
FILE *qp_atomic_file_stream(QpAtomicFile *atomic_file);

/** Whether the stream is a device, a pipe or standard output, where there is no going back. */
gboolean qp_atomic_file_is_direct(const QpAtomicFile *atomic_file);

/** For a file that need not outlast a power cut. */
void qp_atomic_file_forgo_sync(QpAtomicFile *atomic_file);

/** Fails if any write to the stream failed. Otherwise syncs the file and renames it. */
gboolean qp_atomic_file_commit(QpAtomicFile *atomic_file, GError **error);

/** Removes the temporary file if it was not committed. */
void qp_atomic_file_free(QpAtomicFile *atomic_file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpAtomicFile, qp_atomic_file_free)

/** All those steps, for a text. */
gboolean qp_replace_file(const char *path, const char *text, GError **error);
