/* What a source gave, kept in a nameless temporary file so that it can be read in any order. */
#pragma once

#include <gio/gio.h>

#include "audio/source.h"

typedef struct QpTape QpTape;

/** Takes the source over, even on failure. It is read only as far as is needed. */
QpTape *qp_tape_new(QpSource *source, GCancellable *cancellable, GError **error);
void qp_tape_free(QpTape *tape);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpTape, qp_tape_free)

const QpSource *qp_tape_source(const QpTape *tape);

/** Reads on until the tape has this many frames or the source ends. Returns whether it has. */
gboolean qp_tape_reach(QpTape *tape, gint64 n_frames);

/** Frames before the start, beyond the end, or forgotten read as zero. */
void qp_tape_read(QpTape *tape, unsigned channel, gint64 first, size_t n_frames, double *samples);

/** Whether the source lost audio or had invalid samples between these frames. */
gboolean qp_tape_is_broken(const QpTape *tape, gint64 first, gint64 end);

/** Frees the disk space of the frames before this one. */
void qp_tape_forget(QpTape *tape, gint64 first);

/** What ended the source early, or NULL. It belongs to the tape. */
const GError *qp_tape_error(const QpTape *tape);
