/* The multitone of IEC 61606-3 Annex A: tones on even bins of one record, with a low peak. */
#pragma once

#include "signal/types.h"

#define QP_TABLE_A1_DBFS (-20.0)

enum {
    QP_TABLE_A1_FRAMES = 16384,
    QP_MIN_RECORD_FRAMES = 1 << 10,
    QP_MAX_RECORD_FRAMES = 1 << 18,
    QP_MAX_TONES = 1000,
};

/** Tone i is cos(2 pi bins[i] n / n_record + radians[i]). The bins rise. */
typedef struct {
    unsigned n_record;
    unsigned n_tones;
    unsigned bins[QP_MAX_TONES];
    double radians[QP_MAX_TONES];
} QpMultitone;

/**
 * Table A.1's bins are the same at every rate, as its clause allows. Any other number of tones or
 * length of record gives tones at equal ratios from 20 Hz to 20 kHz, or as near as there is room.
 */
gboolean qp_multitone_design(QpMultitone *tones, const QpSignalSettings *settings, unsigned rate_hz,
                             GError **error);

/** The level of each tone that gives no more than the total power of Table A.1. 0 tones stands for
 * its twelve. */
double qp_multitone_default_dbfs(unsigned n_tones);

/** One record, with each tone at an amplitude of 1. Free it with g_free(). */
double *qp_multitone_table(const QpMultitone *tones, double *peak);
