/* What each type of signal provides. For src/signal alone. */
#pragma once

#include "signal/signal.h"

struct QpSignal {
    QpSignalSettings settings;
    unsigned rate_hz;
    unsigned n_channels;
    guint64 frame; /* the first of the block that is being made */
    void *state;   /* the maker's; one allocation, or NULL */
};

struct QpSignalMaker {
    /** Checks what is peculiar to the type, and sets `state`. May be NULL. */
    gboolean (*prepare)(QpSignal *signal, GError **error);

    /** Fills every channel of the block. */
    void (*render)(QpSignal *signal, QpBlock *block);
};

extern const QpSignalMaker qp_maker_sine, qp_maker_programme;

/** sin(2 pi hz frame / rate), with a phase that is exact however large `frame` grows. */
double qp_sine_at(double hz, guint64 frame, unsigned rate_hz);

/** Copies the first channel to all the others. */
void qp_block_spread(QpBlock *block);
