/* A link is the way to the equipment and back: "play this, and give me what came back". */
#pragma once

#include "testset/capture_buffer.h"
#include "testset/method.h"
#include "testset/take.h"

typedef struct QpLink QpLink;

typedef struct {
    QpCaptureBuffer
        *capture;  /* the link's, until its next exchange. NULL if nothing comes back this way. */
    gint64 first;  /* the take is sought from this frame of the capture on... */
    gint64 last;   /* ...and has begun by this one */
    double origin; /* the capture's frame at the instant that the take was begun, or NAN */
    gboolean is_invalid; /* the link knows that audio was lost on the way out */
    gint64 previous_end; /* with no origin: where the last take that was found ended */
} QpReply;

struct QpLink {
    unsigned rate_hz, n_channels; /* of the stimulus */
    unsigned bits;                /* its word; 0 for floats */
    unsigned offers;           /* QpNeeds bits: answers, timing, and live equipment for a person */
    gboolean carries_overs;    /* floats above full scale reach the equipment */
    gboolean keeps_latency;    /* a change in the round trip between takes is a fault */
    unsigned n_attempts;       /* at a take that comes back invalid; at least 1 */
    GCancellable *cancellable; /* borrowed, or NULL */
    unsigned kept_rate_hz; /* of a kept capture, which lacks the takes that its run skipped; or 0 */

    /** A failure ends the whole run. A live link may return while the take is still sounding. */
    gboolean (*exchange)(QpLink *link, const QpTake *take, QpReply *reply, GError **error);

    /**
     * Called after each exchange, once the take has been sought, with the capture's frame at which
     * it ended, or -1. The link must not use the take after this. It may update `is_invalid`. May
     * be NULL.
     */
    void (*conclude)(QpLink *link, gint64 end, QpReply *reply);

    /** Called when a procedure gives up before takes that a far end still sends. May be NULL. */
    void (*pass_over)(QpLink *link, double seconds);

    /** Called after the last take, as to put a file in its place. May be NULL. */
    gboolean (*finish)(QpLink *link, GError **error);
    void (*clear)(QpLink *link); /* frees what the link holds; may be NULL */
};

static inline void qp_link_free(QpLink *link)
{
    if (link && link->clear)
        link->clear(link);
    g_free(link);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpLink, qp_link_free)
