/* A bank runs any set of meters over one stream. It belongs to one thread at a time. */
#pragma once

#include "dsp/block.h"
#include "meter/loudness.h"
#include "meter/types.h"

enum {
    QP_MAX_PROBES = 1024,
    QP_MAX_PAIRS = QP_MAX_CHANNELS / 2,
    QP_SCOPE_POINTS = 2048,
};

typedef enum {
    QP_MIX_NONE,
    QP_MIX_SUM,        /* M: channel + partner */
    QP_MIX_DIFFERENCE, /* S: channel - partner */
} QpMix;

/** One meter and what it listens to. Channels count from 0; one that is absent is silent. */
typedef struct {
    const QpMeterType *type;
    unsigned channel;
    QpMix mix;
    unsigned partner;
    double gain_db; /* -6 for M6, -3 for M3, and 20 more for S + 20 */
} QpProbe;

/** Two channels for a correlation meter and a goniometer. */
typedef struct {
    unsigned left;
    unsigned right;
} QpPair;

/** Only what is listed here is computed. */
typedef struct {
    QpProbe probes[QP_MAX_PROBES];
    unsigned n_probes;
    QpPair pairs[QP_MAX_PAIRS];
    unsigned n_pairs;
    double loudness_weights[QP_MAX_CHANNELS]; /* all 0 for no loudness */
} QpBankSetup;

/** Levels are those of the steady 1 kHz sine that indicates the same; -INFINITY for silence. */
typedef struct {
    double now_dbfs;
    double recent_dbfs; /* the highest since the last snapshot */
    double max_dbfs;    /* the highest since the holds were reset */
    guint64 n_overs;    /* since the holds were reset; only `peak` counts them */
} QpReading;

/** From -1 to +1; NAN while either channel is silent. */
typedef struct {
    double now;     /* over the last 300 ms or so */
    double overall; /* since the holds were reset */
} QpCorrelation;

/** Readings and correlations are in the order of the set-up. */
typedef struct {
    QpReading readings[QP_MAX_PROBES];
    QpCorrelation correlations[QP_MAX_PAIRS];
    QpLoudnessReading loudness;
    double input_peak[QP_MAX_CHANNELS]; /* the largest magnitude since the last snapshot */
    gboolean clipped; /* some input has had a flat top at full scale since the holds were reset */
} QpSnapshot;

typedef struct {
    float left;
    float right;
} QpScopePoint;

typedef struct QpBank QpBank;

QpBank *qp_bank_new(double rate_hz);
void qp_bank_free(QpBank *bank);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpBank, qp_bank_free)

/** A probe or pair that was in the last set-up carries on where it was. */
void qp_bank_set_up(QpBank *bank, const QpBankSetup *setup);

/**
 * Says that the next frame is cut out of a running stream, at this rate. The cut is not taken for
 * an edge in the signal, so it makes no false peak. Holds and integrated loudness are kept.
 * Without this call, the stream is taken to begin out of silence, as a file does.
 */
void qp_bank_join(QpBank *bank, double rate_hz);

/**
 * Shows the bank the stream's first fifth of a second or so, before it is processed. A DC offset
 * found there is taken to have always been there, and so does not kick the meters.
 */
void qp_bank_settle(QpBank *bank, const QpBlock *opening);

/** The block must have been repaired. Results do not depend on its length. */
void qp_bank_process(QpBank *bank, const QpBlock *block);

/**
 * Ends the stream, and lets each maximum take in the swing that has begun. `into_silence` is true
 * of a file, and false of a cut in a running stream. Take the last readings before this call.
 */
void qp_bank_finish(QpBank *bank, gboolean into_silence);

/** Forgets maxima, those of loudness too, and overs. No filter is touched. */
void qp_bank_reset_maxima(QpBank *bank);

/** The same, and forgets clipping and overall correlation. */
void qp_bank_reset_holds(QpBank *bank);

void qp_bank_take_snapshot(QpBank *bank, QpSnapshot *snapshot);

/** The largest magnitude on any metered input since the last snapshot. */
double qp_bank_unseen_peak(const QpBank *bank);

/** Copies QP_SCOPE_POINTS frames of a pair, oldest first, up to the last whole hop but one. */
void qp_bank_read_scope(const QpBank *bank, unsigned pair, QpScopePoint *points);

QpLoudness *qp_bank_loudness(QpBank *bank);
