/* A file that only ever grows by whole lines. These calls wait for the disk. One thread. */
#pragma once

#include <glib.h>

typedef struct {
    const char *path; /* borrowed; "-" is standard output */
    int fd;           /* -1 while it is closed */
    gboolean is_torn; /* it ends in the middle of a line */
} QpAppendFile;

/** Opens it for appending, if it is closed. Returns 0 or an errno. */
int qp_append_file_open(QpAppendFile *file);
void qp_append_file_close(QpAppendFile *file);

/**
 * Appends text that ends in a line break, in one write, after ending any torn line. Returns 0 or an
 * errno. After a failure, what was written is cut off again, and the next call opens the file anew.
 */
int qp_append_file_append(QpAppendFile *file, const char *lines);
