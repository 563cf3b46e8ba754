/* What a source gave, kept in a nameless temporary file so that it can be read in any order. */
#pragma once

#include <gio/gio.h>

#include "audio/source.h"

typedef struct QpCaptureBuffer QpCaptureBuffer;

/**
 * Takes the source over, even on failure. A file is read only as far as is needed. A live source is
 * read all the time, by a thread of the capture's own. One thread at a time may use the capture.
 */
QpCaptureBuffer *qp_capture_new(QpSource *source, GCancellable *cancellable, GError **error);
void qp_capture_free(QpCaptureBuffer *capture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpCaptureBuffer, qp_capture_free)

/** Of a live source, this is how it began. */
const QpSource *qp_capture_source(const QpCaptureBuffer *capture);

/** Reads on until the capture has this many frames or the source ends. Returns whether it has. */
gboolean qp_capture_reach(QpCaptureBuffer *capture, gint64 n_frames);

/** The frames that can be read without waiting: G_MAXINT64 unless the source is live. */
gint64 qp_capture_n_ready(QpCaptureBuffer *capture);

/** Frames before the start, beyond the end, or forgotten read as zero. */
void qp_capture_read(QpCaptureBuffer *capture, unsigned channel, gint64 first, size_t n_frames,
                     double *samples);

/** Whether the source lost audio or had invalid samples between these frames. */
gboolean qp_capture_has_discontinuity(QpCaptureBuffer *capture, gint64 first, gint64 end);

/** Where the last block began that swung as a tone of -60 dBFS does, on any channel; or -1. */
gint64 qp_capture_last_sound(QpCaptureBuffer *capture);

/** Frees the disk space of the frames before this one. */
void qp_capture_forget(QpCaptureBuffer *capture, gint64 first);

/** Frames from this one on are counted, but need not be kept. G_MAXINT64 keeps them again. */
void qp_capture_keep_until(QpCaptureBuffer *capture, gint64 end);

/** What ended the source early, or NULL. It belongs to the capture. */
const GError *qp_capture_error(QpCaptureBuffer *capture);
