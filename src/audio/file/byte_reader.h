/* The bytes of a file or a pipe, read by position, in constant memory. */
#pragma once

#include <glib.h>
#include <sndfile.h>

/** The length of a pipe. */
#define QP_UNKNOWN_LENGTH (G_MAXINT64 / 4)

/** Others may read the first three members. */
typedef struct {
    gint64 length;
    gboolean is_piped; /* it was opened on a pipe, even if that has since been spooled */
    int failure; /* the errno of the first failed read, or 0; EINTR if a signal ended a wait */
    int fd;
    gboolean streaming;
    GByteArray *window; /* what is kept of a pipe; NULL for a file */
    gint64 window_start;
} QpByteReader;

/** "-" is standard input. Returns NULL and sets errno on failure. */
QpByteReader *qp_byte_reader_open(const char *path);
void qp_byte_reader_free(QpByteReader *reader);

/** Returns the number of bytes read. Of a pipe, only the first 16 MB can be reached at first. */
size_t qp_byte_reader_read(QpByteReader *reader, gint64 position, void *bytes, size_t n_bytes);

/** From now on a pipe can be read to its end, and forgets what lies well behind each read. */
void qp_byte_reader_start_streaming(QpByteReader *reader);

/** Copies a pipe to a nameless temporary file, for formats that are not read in order. */
void qp_byte_reader_spool(QpByteReader *reader);

/** Why libsndfile would not open a file. It keeps one reason for the whole process. */
typedef struct {
    int code;
    char text[256];
} QpSndfileError;

/** Every opening is made under this lock. */
void qp_sndfile_lock(void);

/** Copies the reason first, unless `cause` is NULL. */
void qp_sndfile_unlock(QpSndfileError *cause);

/** A stretch of an input that libsndfile takes for a whole file. */
typedef struct {
    QpByteReader *reader;
    gint64 start;
    gint64 length;
    gint64 position;
    gint64 blank_start; /* these bytes of the view read as zero */
    gint64 blank_end;
    gboolean hides_end; /* it cannot be sought, as a pipe's cannot */
    gboolean is_opening;
} QpByteView;

/** The view must outlive the result. */
SNDFILE *qp_byte_reader_decode(QpByteView *view, SF_INFO *info, QpSndfileError *cause);
