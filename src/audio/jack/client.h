/* The JACK client. Its callback copies between the ports and two rings, and does nothing else. */
#pragma once

#include "audio/ring.h"

/** What the playback ring holds: a third of a second at the highest rate. */
enum {
    QP_PLAYBACK_FRAMES = 1 << 17
};

typedef struct {
    const char *client_name; /* NULL for "quasipeak", or a variant if that is taken */
    const char *server_name; /* NULL for the default server */
    unsigned n_inputs;       /* in_1... */
    unsigned n_outputs;      /* out_1... */
} QpJackOptions;

/** What the callback and the notifications have recorded. Counts only ever rise. */
typedef struct {
    unsigned rate_hz;
    unsigned period_frames;
    guint64 n_gaps;      /* frames were missed, the capture ring was full or the rate changed */
    guint64 n_xruns;     /* the server was late, changed its period or freewheeled */
    guint64 n_underruns; /* times that the playback ring ran dry while it was in use */
    guint64 n_period_changes;
    guint64 n_graph_changes; /* ports or wires have come or gone */
    gboolean freewheeling;
    gboolean stalled; /* the reader or the writer has waited 1.5 s for a cycle, and still does */
    gboolean hung;    /* or has waited QP_JACK_TIMEOUT_S; what was queued will never be played */
    gboolean lost;    /* the server has gone, or has thrown the client out */
} QpJackStatus;

typedef struct QpJack QpJack;

/**
 * Opens and activates a client with no wires. Never starts a server. JACK's library serves one
 * server at a time, so this fails while the process has a live client on another.
 */
QpJack *qp_jack_open(const QpJackOptions *options, GError **error);
void qp_jack_close(QpJack *jack);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpJack, qp_jack_close)

/** With no cycle for this long it has stalled. The longest period is 8192 frames at 8 kHz. */
#define QP_JACK_STALL_MS 1500

/** A server that gives no cycle or no answer for this long has hung. No call waits longer. */
#define QP_JACK_TIMEOUT_S 10

/** Fails while a hung server owes this process an answer. Till then, no server can be reached. */
gboolean qp_jack_check_answering(GError **error);

/** Fails unless a client could have this name. NULL passes. */
gboolean qp_jack_check_name(const char *client_name, GError **error);

/** Makes every client of this process lost, so that another server can be used. */
void qp_jack_leave_server(void);

/** Whether the JACK library in use is PipeWire's. */
gboolean qp_jack_is_pipewire(void);

/** The name that the server gave the client. */
const char *qp_jack_name(const QpJack *jack);
unsigned qp_jack_n_inputs(const QpJack *jack);
unsigned qp_jack_n_outputs(const QpJack *jack);

/** Any thread. */
QpJackStatus qp_jack_status(QpJack *jack);

/** Waits until new wires carry audio, and what was last played has passed along them. */
void qp_jack_settle(QpJack *jack);

/** The inputs are ignored until this call, so that wires can be made first. */
void qp_jack_start_capture(QpJack *jack);

/**
 * Waits up to 100 ms for captured frames, and reads at most `most`. One thread only. A block never
 * spans a gap or a change of rate; the result is true of the first block after either.
 */
gboolean qp_jack_read(QpJack *jack, QpBlock *block, size_t most);

/**
 * Lets the reader be woken less often, until an input reaches this magnitude. Waking it is most of
 * what silence costs. 0 ends the doze. The reading thread only.
 */
void qp_jack_doze(QpJack *jack, double waking_peak);

/** The frames read since the client was opened. The reading thread only. */
guint64 qp_jack_n_read(const QpJack *jack);

/** Whether the block last read begins where a wire cut into a signal. The reading thread only. */
gboolean qp_jack_read_at_seam(const QpJack *jack);

/** The rate of the block that was last read. The reading thread only. */
unsigned qp_jack_read_rate_hz(const QpJack *jack);

/** The frames that are written and not yet played. The writing thread only. */
size_t qp_jack_n_queued(QpJack *jack);

/** Queues a block for the outputs; false if there is no room for it. One thread only. */
gboolean qp_jack_write(QpJack *jack, const QpBlock *block);

/** While this is set, nothing queued is played: fill an empty ring under it. Writing thread. */
void qp_jack_set_held(QpJack *jack, gboolean held);

/**
 * The captured frame that came in with the first frame played since the last hold, or -1 until
 * then. Captured frames are counted as qp_jack_n_read() counts them. The writing thread only.
 */
gint64 qp_jack_onset(QpJack *jack);

/** While this is set, the playback ring running dry is an underrun. The writing thread only. */
void qp_jack_set_playing(QpJack *jack, gboolean playing);

/** Waits up to 100 ms for the next cycle; false if none came. The writing thread only. */
gboolean qp_jack_wait_for_room(QpJack *jack);
