/* A line-up signal as it was received. Plain data. */
#pragma once

#include <math.h>

#include "dsp/block.h"
#include "dsp/roles.h"

typedef enum {
    QP_LINEUP_NONE,
    QP_LINEUP_TONE,
    QP_LINEUP_THREE_LEVEL,
    QP_LINEUP_EBU_IDENT,
    QP_LINEUP_GLITS,
    QP_LINEUP_BLITS,
    QP_LINEUP_EBU_MULTICHANNEL,
    QP_N_LINEUP_SIGNALS,
} QpLineupSignal;

enum {
    QP_LEG_NONE = -1, /* the channel lacks the signal */
    QP_LEG_SUM = -2,  /* it has all of an ident's legs, summed */
};

/** NAN stands for no value. */
typedef struct {
    int leg;              /* which of an ident's legs it carries, from 0; 0 for other signals */
    double level_dbfs;    /* of the tone that was sent at alignment level */
    double frequency_hz;  /* for BLITS, of the channel's own note */
    double phase_degrees; /* against the first channel that has the same tone; a lag is negative */
    double low_step_db;   /* the three-level signal's other steps, from the middle one */
    double high_step_db;
    gboolean is_clipped; /* at full scale, in a tone that was measured */
} QpLineupChannel;

#define QP_NO_LEG ((QpLineupChannel){QP_LEG_NONE, NAN, NAN, NAN, NAN, NAN, FALSE})

typedef struct {
    QpLineupSignal signal;
    unsigned n_channels;
    unsigned n_legs;         /* of an ident; otherwise 1 */
    gboolean is_provisional; /* a tone so brief that it may yet prove to be part of an ident */
    gboolean stands_out; /* a tone that has lasted long enough to be told from a note in music */
    /* QpWarning bits: clipped, and unsettled if it changed and this is its longest stretch. */
    unsigned warnings;
    QpLineupChannel channels[QP_MAX_CHANNELS];
    gboolean has_layout; /* without one, the channels are in the order of the signal's legs */
    QpRole roles[QP_MAX_CHANNELS];
} QpLineup;

/** Which channel this would be in the order of the signal's legs, or -1 if it has no part in it. */
int qp_lineup_place(const QpLineup *lineup, unsigned channel);

/** No signal, with no values. */
static inline void qp_lineup_init(QpLineup *lineup, unsigned n_channels)
{
    *lineup = (QpLineup){.n_channels = n_channels, .n_legs = 1};
    for (unsigned c = 0; c < n_channels; c++)
        lineup->channels[c] = QP_NO_LEG;
}
