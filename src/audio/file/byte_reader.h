/* The bytes of a file or a pipe, read by position, in constant memory. */
#pragma once

#include "audio/file/refusal.h"

#include <sndfile.h>

#include <glib.h>

/** The length of a pipe. */
#define QP_UNKNOWN_LENGTH (G_MAXINT64 / 4)

typedef struct QpInput QpInput;

/** "-" is standard input. Returns NULL and sets errno on failure. */
QpInput *qp_input_open(const char *path);
void qp_input_free(QpInput *input);

gint64 qp_input_length(const QpInput *input);

/** Whether it was opened on a pipe, even if that has since been spooled. */
gboolean qp_input_is_piped(const QpInput *input);

/** The errno of the first read that failed, or 0. EINTR if a signal ended the wait for a pipe. */
int qp_input_failure(const QpInput *input);

/** Returns the number of bytes read. Of a pipe, only the first 16 MB can be reached at first. */
size_t qp_input_read(QpInput *input, gint64 position, void *bytes, size_t n_bytes);

/** From now on a pipe can be read to its end, and forgets what lies well behind each read. */
void qp_input_start_streaming(QpInput *input);

/** Copies a pipe to a nameless temporary file, for formats that are not read in order. */
void qp_input_spool(QpInput *input);

/** A stretch of an input that libsndfile takes for a whole file. */
typedef struct {
    QpInput *input;
    gint64 start;
    gint64 length;
    gint64 position;
    gint64 blank_start; /* these bytes of the view read as zero */
    gint64 blank_end;
    gboolean hides_end; /* it cannot be sought, as a pipe's cannot */
    gboolean is_opening;
} QpInputView;

/** The view must outlive the result. */
SNDFILE *qp_input_decode(QpInputView *view, SF_INFO *info, QpRefusal *refusal);
