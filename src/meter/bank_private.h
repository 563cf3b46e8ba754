/* The inside of a bank, for bank.c and reader.c alone. */
#pragma once

#include "base/lock.h"
#include "meter/detector.h"
#include "meter/reader.h"

/** A detector at work. Its levels are amplitudes, and its probe's gain is not used. */
typedef struct {
    QpProbe probe;
    unsigned n_users;
    double now;
    double highest; /* these two since the readers were last brought up to date */
    guint64 n_overs;
    gboolean at_rest; /* more silence would change nothing */
    double state[];   /* and as much again, to compare it with */
} QpMeter;

typedef struct {
    QpPair pair;
    unsigned n_users;
    QpStereo stereo;
} QpPairMeter;

/** Of one channel's samples. */
typedef struct {
    double plain, of_squares;
} QpSums;

struct QpBank {
    GMutex lock; /* guards all that follows, and the readers */
    double rate_hz;
    unsigned most_channels;
    unsigned n_channels; /* of the last block */
    size_t n_unprimed;   /* frames until the oversamplers hold nothing from before a join */
    gboolean is_stalled;
    QpFrontEnd *fronts;
    GPtrArray *meters, *pairs, *readers;
    QpKWeighting k_weighting;
    gboolean wants_rms;
    QpSums sums[QP_MAX_CHANNELS]; /* these two since the readers were last brought up to date */
    guint64 n_frames;
};

/** What one reader has seen of a meter. */
typedef struct {
    QpMeter *meter;
    double gain_db;
    double recent, max;
    guint64 n_overs;
} QpHold;

struct QpReader {
    QpBank *bank;
    GArray *holds; /* one for each probe, and then those that were given up */
    unsigned n_probes, n_pairs;
    QpPairMeter *pairs[QP_MAX_PAIRS];
    QpStereoTotal totals[QP_MAX_PAIRS];
    QpLoudness *loudness;
    gboolean wants_rms, falls_in_stalls, clipped;
    double peaks[QP_MAX_CHANNELS];
    QpSums sums[QP_MAX_CHANNELS];
    guint64 n_frames;
    QpLosses losses;
};

/** The bank's meter for a probe or a pair, with one more user. It is made if there is none. */
QpMeter *qp_bank_use_meter(QpBank *bank, const QpProbe *probe);
QpPairMeter *qp_bank_use_pair(QpBank *bank, QpPair pair);

/** Computes from now on just what the readers need. */
void qp_bank_prune(QpBank *bank);
