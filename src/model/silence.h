/* Which inputs have fallen silent, by a reader of its own. */
#pragma once

#include "meter/reader.h"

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

/** All zeros at the start, but for the reader. */
typedef struct {
    QpReader *reader;
    QpSnapshot snapshot; /* of the last whole interval */
    unsigned n_silent_intervals[QP_N_SILENCES][QP_MAX_CHANNELS];
} QpSilenceDetector;

/** Call it QP_INTERVALS_PER_S times a second. True if one of the first inputs has changed. */
gboolean qp_silence_end_interval(QpSilenceDetector *self, unsigned n_inputs);

gboolean qp_silence_holds(const QpSilenceDetector *self, unsigned channel, QpSilence kind);
void qp_silence_forget(QpSilenceDetector *self, unsigned channel);
