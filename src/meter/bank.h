/*
 * A bank runs, over one stream, every meter that any of its readers asks for, each once. Only
 * set-up allocates. One thread gives it audio, while others read it: see meter/reader.h.
 */
#pragma once

#include "dsp/block.h"

typedef struct QpBank QpBank;

/** No block may have more than `most_channels`. */
QpBank *qp_bank_new(double rate_hz, unsigned most_channels);
void qp_bank_free(QpBank *bank);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpBank, qp_bank_free)

/**
 * Says that the next frame follows a discontinuity in a running stream, at this rate. That is not
 * taken for an edge in the signal, so it makes no false peak. Holds and integrated loudness are
 * kept. Without this call, the stream is taken to begin out of silence, as a file does.
 */
void qp_bank_join(QpBank *bank, double rate_hz);

/**
 * Shows the bank the stream's first fifth of a second or so, before it is processed. A DC offset
 * found there is taken to have always been there, and so does not kick the meters.
 */
void qp_bank_settle(QpBank *bank, const QpBlock *lookahead);

/** Brings every meter to rest, for audio that has nothing to do with what came before. */
void qp_bank_clear(QpBank *bank);

/** The block must have been repaired. Results do not depend on its length. */
void qp_bank_process(QpBank *bank, const QpBlock *block);

/** Audio was lost or replaced, which puts every integration that is running in doubt. */
void qp_bank_note_loss(QpBank *bank, guint64 n_dropouts, guint64 n_invalid);

/** Audio goes unmetered on purpose. That puts in doubt only a programme that has begun. */
void qp_bank_note_pause(QpBank *bank);

/** No audio is arriving: see qp_reader_fall_in_stalls(). */
void qp_bank_note_stall(QpBank *bank);

/**
 * Ends the stream, and lets each maximum take in the swing that has begun. `into_silence` is true
 * of a file, and false of a running stream. Take the last readings before this call.
 */
void qp_bank_finish(QpBank *bank, gboolean into_silence);
