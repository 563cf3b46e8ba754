/*
 * One consumer's view of a bank: the meters that it asks for, with its own peaks since it last
 * looked, its own holds and its own integration of loudness. Any thread may call anything here.
 */
#pragma once

#include "meter/bank.h"
#include "meter/loudness.h"
#include "meter/stereo.h"
#include "meter/types.h"

enum {
    QP_MAX_PROBES = 1024,
    QP_MAX_PAIRS = QP_MAX_CHANNELS / 2,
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
    gboolean wants_rms;
} QpReaderSetup;

/** Levels are those of the steady 1 kHz sine that indicates the same; -INFINITY for silence. */
typedef struct {
    double now_dbfs;
    double recent_dbfs; /* the highest since the last snapshot */
    double max_dbfs;    /* the highest since the holds were reset */
    guint64 n_overs;    /* since the holds were reset; only `peak` counts them */
} QpReading;

/** Since the holds were reset. */
typedef struct {
    guint64 n_dropouts;
    guint64 n_invalid; /* samples that were replaced */
} QpLosses;

/** Readings and correlations are in the order of the set-up. */
typedef struct {
    QpReading readings[QP_MAX_PROBES];
    QpCorrelation correlations[QP_MAX_PAIRS];
    QpLoudnessReading loudness;
    double input_peak[QP_MAX_CHANNELS]; /* the largest magnitude since the last snapshot */
    gboolean clipped; /* some input has had a flat top at full scale since the holds were reset */
    double input_rms_dbfs[QP_MAX_CHANNELS]; /* without DC, since the last snapshot, if wanted */
    guint64 n_frames;                       /* since the last snapshot */
    QpLosses losses;
} QpSnapshot;

typedef struct QpReader QpReader;

/** It reads what is processed from now on. `setup` may be NULL. The bank frees any that is left. */
QpReader *qp_reader_new(QpBank *bank, const QpReaderSetup *setup);
void qp_reader_free(QpReader *reader);

/**
 * A meter that any reader already has carries on where it was. One that this reader gives up runs
 * on until the holds are reset, so that its maximum is still true if it is asked for again.
 */
void qp_reader_set_up(QpReader *reader, const QpReaderSetup *setup);

/** For a display: while no audio arrives, the last readings do not pass for present ones. */
void qp_reader_fall_in_stalls(QpReader *reader);

void qp_reader_take_snapshot(QpReader *reader, QpSnapshot *snapshot);

/** Parts of what the next snapshot will hold. The peak is that of any input. */
double qp_reader_unread_peak(QpReader *reader);
QpLosses qp_reader_losses(QpReader *reader);

/** Forgets maxima, those of loudness too, and overs. No filter is touched. */
void qp_reader_reset_maxima(QpReader *reader);

/** The same, and forgets clipping, losses and overall correlation. */
void qp_reader_reset_holds(QpReader *reader);

/** Copies QP_SCOPE_POINTS frames of a pair, oldest first, up to the last whole hop but one. */
void qp_reader_read_scope(QpReader *reader, unsigned pair, QpScopePoint *points);

/* See meter/loudness.h. */
void qp_reader_pause_loudness(QpReader *reader, gboolean paused);
void qp_reader_reset_loudness(QpReader *reader);
size_t qp_reader_loudness_history(QpReader *reader, QpLoudnessPoint *points, size_t most);
