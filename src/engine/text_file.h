/* Reads a small text file as any editor may have saved it. */
#pragma once

#include <glib.h>

/**
 * The text as UTF-8 with "\n" line ends, no byte-order mark, and no blanks around its lines. The
 * file may be UTF-8, UTF-16 or UTF-32. A G_FILE_ERROR means that it could not be read, and a
 * G_CONVERT_ERROR that it is not such text; that message names the line but not the file.
 */
char *qp_text_file_read(const char *path, GError **error);
