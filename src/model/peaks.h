/* Shares the engine's snapshots between the page and the silence detector: neither loses a peak. */
#pragma once

#include "engine/engine.h"

/* An input counts as silent once it has stayed below this level for this long. */
enum {
    QP_SILENCE_DBFS = -80,
    QP_SILENCE_S = 3,
    QP_INTERVALS_PER_S = 4
};

typedef enum {
    QP_NO_SIGNAL, /* below QP_SILENCE_DBFS */
    QP_NO_NOISE,  /* every sample is zero */
    QP_N_SILENCES
} QpSilence;

/** All zero is the state at the start. */
typedef struct {
    QpSnapshot for_page;
    QpSnapshot unseen; /* what was taken while the page did not look */
    QpSnapshot scratch;
    gboolean has_unseen;
    gboolean page_has_looked; /* in this interval */
    double running_peak[QP_MAX_CHANNELS];
    double interval_peak[QP_MAX_CHANNELS];
    unsigned n_silent_intervals[QP_N_SILENCES][QP_MAX_CHANNELS];
} QpPeaks;

/** A snapshot with the highest readings since the last call of this function. */
const QpSnapshot *qp_peaks_take_snapshot(QpPeaks *peaks, QpEngine *engine);

/** Call it QP_INTERVALS_PER_S times a second. True if one of the first inputs fell silent, or woke.
 */
gboolean qp_peaks_end_interval(QpPeaks *peaks, QpEngine *engine, unsigned n_inputs);

gboolean qp_peaks_is_silent(const QpPeaks *peaks, unsigned channel, QpSilence kind);
void qp_peaks_forget_silence(QpPeaks *peaks, unsigned channel);

/** One input's largest magnitude in the last whole interval; 0 for silence. */
double qp_peaks_input(const QpPeaks *peaks, unsigned channel);
