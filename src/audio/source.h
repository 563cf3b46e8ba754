/* A source of audio to be measured: a file or the inputs of a JACK client. */
#pragma once

#include "dsp/block.h"
#include "dsp/roles.h"

/** With no audio for this long a live source has stalled. The longest period is 8192 at 8 kHz. */
#define QP_STALL_S 1.5

typedef struct QpSource QpSource;

struct QpSource {
    unsigned rate_hz;
    unsigned n_channels;
    QpRole roles[QP_MAX_CHANNELS];
    gboolean is_layout_assumed; /* the roles are a guess, and no custom */
    gboolean is_live;           /* both of its ends are discontinuities in a running stream */
    guint64 n_expected;         /* frames; 0 when that is not known */
    guint64 limit;              /* the source ends after this many frames; 0 for no limit */
    gboolean needs_one_rate;    /* a change of rate is an error */
    guint64 n_read;
    guint64 n_invalid;            /* samples that were replaced */
    unsigned warnings;            /* QpWarning bits; complete once the source has ended */
    guint64 n_dropouts;           /* times that audio was lost */
    gboolean after_discontinuity; /* the last block does not follow on from the one before: join the
                                     bank */
    double idle_s;                /* for which a live source has been waited for in vain */
    gboolean ended;

    gboolean (*read)(QpSource *source, QpBlock *block, size_t most, GError **error);
    void (*free)(QpSource *source);
};

/** Opens anything that libsndfile reads. "-" is standard input. */
QpSource *qp_source_open_file(const char *path, GError **error);

/**
 * Reads and repairs at most `most` frames, and never more than QP_BLOCK_FRAMES. A live source
 * waits up to a tenth of a second, and may give none. `ended` is set at the end.
 */
gboolean qp_source_read(QpSource *source, QpBlock *block, size_t most, GError **error);

void qp_source_free(QpSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpSource, qp_source_free)
