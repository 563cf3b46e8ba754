/* Files that are read whole, and that may be anything. Any thread may call. */
#pragma once

#include <gio/gio.h>

/**
 * The bytes, with a zero after them. It never waits. The error is a G_FILE_ERROR, whose message is
 * the cause alone, with no full stop: G_FILE_ERROR_INVAL for a pipe, a device, or a file above
 * `most_bytes`.
 */
char *qp_read_file(const char *path, size_t most_bytes, size_t *n_bytes, GError **error);

enum {
    QP_MAX_TEXT_BYTES = 256000
};

/**
 * The text as UTF-8 with "\n" line ends, no byte-order mark, and no blanks around its lines. The
 * file may be UTF-8, UTF-16 or UTF-32. A G_FILE_ERROR is from qp_read_file(), and a
 * G_CONVERT_ERROR means that it is not such text. No message names the file.
 */
char *qp_read_text_file(const char *path, GError **error);

/** Renames it to PATH.damaged-1, or the first such name that is free. NULL, with errno, if not. */
char *qp_set_file_aside(const char *path);

/** A file with no path is given by its address, so that the failure to open it names it. */
char *qp_path_of(GFile *file);

/** Whether the last dot and what follows it are `extension`, in any letter case. */
gboolean qp_path_ends_in(const char *path, const char *extension);
