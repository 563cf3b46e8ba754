/* What each type of signal provides. For src/signal alone. */
#pragma once

#include "dsp/phase.h"
#include "signal/pattern.h"
#include "signal/signal.h"

struct QpSignal {
    QpSignalSettings settings;
    unsigned rate_hz;
    unsigned n_channels;
    guint64 frame; /* the first of the block that is being made */

    /* A maker may set these as it prepares. */
    void *state; /* one allocation, or NULL */
    double peak; /* at a level of 0 dBFS; 1 unless set */
    guint64 n_cycle;
    gboolean is_single;

    double gain[QP_MAX_CHANNELS];
    double earlier_gain[QP_MAX_CHANNELS];
    guint64 n_glided; /* frames since the gains changed */
};

struct QpSignalMaker {
    /** Checks what is peculiar to the type. May be NULL. */
    gboolean (*prepare)(QpSignal *signal, GError **error);

    /** The sample at this frame, at 0 dBFS, for a signal that is the same on every channel. */
    double (*sample)(const QpSignal *signal, guint64 frame);

    /** For any other signal, fills every channel of the block, at 0 dBFS. */
    void (*render)(QpSignal *signal, QpBlock *block);
    QpPatternKind pattern; /* of a line-up sequence */
};

extern const QpSignalMaker qp_maker_sine, qp_maker_asymmetric, qp_maker_twin_tone,
    qp_maker_spread_tone, qp_maker_flutter, qp_maker_dither, qp_maker_silence, qp_maker_burst,
    qp_maker_polarity, qp_maker_impulse, qp_maker_three_level, qp_maker_ebu_ident, qp_maker_glits,
    qp_maker_blits, qp_maker_ebu_multichannel, qp_maker_multitone, qp_maker_sweep, qp_maker_white,
    qp_maker_pink, qp_maker_programme;

/** Fails unless the signal's rate can carry this frequency. */
gboolean qp_signal_check_hz(const QpSignal *signal, double hz, GError **error);
