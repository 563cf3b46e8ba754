/* Writes a sound file. Whatever had its name is replaced only when the new file is whole. */
#pragma once

#include "dsp/block.h"

enum {
    QP_FLOAT_BITS = 0
};

/**
 * For `n_expected`. A WAV file that two hours would take past 4 GB becomes RF64 if it does pass
 * that. Any other refuses the frames that it has no room for.
 */
#define QP_OPEN_ENDED G_MAXUINT64

typedef struct {
    unsigned rate_hz;
    unsigned n_channels;
    unsigned bits;      /* 16, 20, 24, 32 or QP_FLOAT_BITS; 20 lies in a 24-bit word */
    guint64 n_expected; /* frames; a WAV file that would pass 4 GB is written as RF64 */
} QpSoundFormat;

typedef struct QpWriter QpWriter;

/** The name's ending chooses WAV, FLAC or AIFF; with no ending it is WAV. "-" is standard output.
 */
QpWriter *qp_writer_open(const char *path, const QpSoundFormat *format, GError **error);

/** Rounds to the nearest step of the word, where 1 is 2^(bits-1) steps. Adds no dither. */
gboolean qp_writer_write(QpWriter *writer, const QpBlock *block, GError **error);

/** Puts the file in its place. */
gboolean qp_writer_finish(QpWriter *writer, GError **error);

/** The same without waiting for the disk, for a file that need not outlast a power cut. */
gboolean qp_writer_finish_unsynced(QpWriter *writer, GError **error);

/** Removes the file if it was not finished. */
void qp_writer_free(QpWriter *writer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpWriter, qp_writer_free)
