/* Programme loudness: ITU-R BS.1770, EBU Tech 3341 and 3342. */
#pragma once

#include "dsp/roles.h"
#include "meter/k_weighting.h"

#define QP_MOMENTARY_S 0.4
#define QP_SHORT_TERM_S 3.0

/** A value is NAN while there has been too little audio for it, and -INFINITY for silence. */
typedef struct {
    double momentary_lufs;
    double short_term_lufs;
    double max_momentary_lufs;
    double max_short_term_lufs;
    double integrated_lufs; /* NAN until a block has passed the gate */
    double range_lu;
    double integrated_s; /* how long the integration has run */
    gboolean paused;
    gboolean in_doubt; /* the integration spans audio that was lost or replaced */
} QpLoudnessReading;

/** The history has a point every 100 ms, paused or not, and keeps the last hour. */
enum {
    QP_LOUDNESS_POINTS_PER_S = 10,
    QP_LOUDNESS_HISTORY_POINTS = 36000
};

typedef struct {
    float momentary_lufs;
    float short_term_lufs;
} QpLoudnessPoint;

typedef struct QpLoudness QpLoudness;

/** The weight of a channel's power in the sum: 1.41 from 60° to 120° at ear height, 0 for LFE and
 * unused. */
double qp_loudness_weight(QpRole role);

/** Every weight is 0 until it is set. The integration is running. */
QpLoudness *qp_loudness_new(void);
void qp_loudness_free(QpLoudness *loudness);

/**
 * Takes QP_MAX_CHANNELS weights. Other weights mean another programme, so a change resets, and
 * leaves out a hop that has already begun.
 */
void qp_loudness_set_weights(QpLoudness *loudness, const double *weights, gboolean is_in_mid_hop);

/** A bit for each channel that has a weight. */
guint64 qp_loudness_channels(const QpLoudness *loudness);

void qp_loudness_add_hop(QpLoudness *loudness, const QpHop *hop);

/** Stops or resumes the integrated value, the range and both maxima. */
void qp_loudness_set_paused(QpLoudness *loudness, gboolean paused);

/** Says that audio has just been lost or replaced. That does no harm during a pause. */
void qp_loudness_cast_doubt(QpLoudness *loudness);

/** Forgets the integrated value, the range, both maxima, the history and the doubt. */
void qp_loudness_reset(QpLoudness *loudness);

/** Forgets the two maxima alone. */
void qp_loudness_reset_maxima(QpLoudness *loudness);

QpLoudnessReading qp_loudness_read(QpLoudness *loudness);

/** Copies the newest points, at most `most`, oldest first. Returns how many. */
size_t qp_loudness_history(const QpLoudness *loudness, QpLoudnessPoint *points, size_t most);
