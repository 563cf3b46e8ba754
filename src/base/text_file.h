/* Reads a small text file as any editor may have saved it. */
#pragma once

#include <glib.h>

enum {
    QP_MAX_TEXT_BYTES = 256000
};

/**
 * The text as UTF-8 with "\n" line ends, no byte-order mark, and no blanks around its lines. The
 * file may be UTF-8, UTF-16 or UTF-32. A G_FILE_ERROR is from qp_read_file(), and a
 * G_CONVERT_ERROR means that it is not such text. No message names the file.
 */
char *qp_read_text_file(const char *path, GError **error);
