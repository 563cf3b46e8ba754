/* Files that are read whole, and that may be anything. Any thread may call. */
#pragma once

#include <gio/gio.h>

/**
 * The bytes, with a zero after them. It never waits. The error is a G_FILE_ERROR, whose message is
 * the cause alone, with no full stop: G_FILE_ERROR_INVAL for a pipe, a device, or a file above
 * `most_bytes`.
 */
char *qp_read_file(const char *path, size_t most_bytes, size_t *n_bytes, GError **error);

/** Renames it to PATH.damaged-1, or the first such name that is free. NULL, with errno, if not. */
char *qp_set_file_aside(const char *path);

/** A file with no path is given by its address, so that the failure to open it names it. */
char *qp_path_of(GFile *file);
