/* What a source gave, kept in a nameless temporary file so that it can be read in any order. */
#pragma once

#include <gio/gio.h>

#include "audio/source.h"

typedef struct QpTape QpTape;

/**
 * Takes the source over, even on failure. A file is read only as far as is needed. A live source is
 * read all the time, by a thread of the tape's own. One thread at a time may use the tape.
 */
QpTape *qp_tape_new(QpSource *source, GCancellable *cancellable, GError **error);
void qp_tape_free(QpTape *tape);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpTape, qp_tape_free)

/** Of a live source, this is how it began. */
const QpSource *qp_tape_source(const QpTape *tape);

/** Reads on until the tape has this many frames or the source ends. Returns whether it has. */
gboolean qp_tape_reach(QpTape *tape, gint64 n_frames);

/** The frames that can be read without waiting: G_MAXINT64 unless the source is live. */
gint64 qp_tape_n_ready(QpTape *tape);

/** Frames before the start, beyond the end, or forgotten read as zero. */
void qp_tape_read(QpTape *tape, unsigned channel, gint64 first, size_t n_frames, double *samples);

/** Whether the source lost audio or had invalid samples between these frames. */
gboolean qp_tape_is_broken(QpTape *tape, gint64 first, gint64 end);

/** Frees the disk space of the frames before this one. */
void qp_tape_forget(QpTape *tape, gint64 first);

/** Frames from this one on are counted, but need not be kept. G_MAXINT64 keeps them again. */
void qp_tape_keep_until(QpTape *tape, gint64 end);

/** What ended the source early, or NULL. It belongs to the tape. */
const GError *qp_tape_error(QpTape *tape);
