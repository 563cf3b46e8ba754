/* The JACK client. Its callback copies between the ports and two rings, and counts. */
#pragma once

#include <stdatomic.h>

#include "audio/ring.h"
#include "audio/source.h"

/** What the playback ring holds: a third of a second at the highest rate. */
enum {
    QP_PLAYBACK_FRAMES = 1 << 17
};

/** Our side of a connection. Ports that send are connected to QP_INPUT, and the reverse. */
typedef enum {
    QP_INPUT,
    QP_OUTPUT
} QpDirection;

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
    guint64 n_dropouts;  /* frames were missed or repeated, the ring was full or the rate changed */
    guint64 n_xruns;     /* the server was late, changed its period or freewheeled */
    guint64 n_underruns; /* times that the playback ring ran dry while it was in use */
    guint64 n_period_changes;
    guint64 n_graph_changes; /* ports or connections have come or gone */
    gboolean freewheeling;
    double idle_s; /* for which the reader or the writer has waited for a cycle, and still does */
    gboolean stalled; /* that is QP_STALL_S or more */
    gboolean hung;    /* or QP_JACK_TIMEOUT_S; what was queued will never be played */
    gboolean lost;    /* the server has gone, or has thrown the client out */
} QpJackStatus;

typedef struct QpJack QpJack;

/**
 * Opens and activates a client with no connections. Never starts a server. JACK's library serves
 * one server at a time, so this fails while the process has a live client on another.
 */
QpJack *qp_jack_open(const QpJackOptions *options, GError **error);
void qp_jack_close(QpJack *jack);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpJack, qp_jack_close)

/** A server that gives no cycle or no answer for this long has hung. No call waits longer. */
#define QP_JACK_TIMEOUT_S 10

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

/** Waits until new connections carry audio, and what was last played has passed along them. */
void qp_jack_settle(QpJack *jack);

/** The inputs are ignored until this call, so that connections can be made first. */
void qp_jack_start_capture(QpJack *jack);

/**
 * Waits up to 100 ms for captured frames, and reads at most `most`. One thread only. A block never
 * spans a dropout or a discontinuity: the result has the QpRingMarkFlags of its first frame.
 */
unsigned qp_jack_read(QpJack *jack, QpBlock *block, size_t most);

/** The frames that are captured and not yet read. The reading thread only. */
size_t qp_jack_n_unread(QpJack *jack);

/** The frames read since the client was opened. The reading thread only. */
guint64 qp_jack_n_read(const QpJack *jack);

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

typedef struct {
    double lead_s;                                         /* how much is kept queued */
    gboolean (*queue_block)(void *data, unsigned rate_hz); /* returns whether more is to come */
    void *data;
    const atomic_bool *ends_at_stall; /* may be NULL; another thread may set it */
} QpPlayback;

/** Returns once all has left the outputs, or false if the server has gone or hung. Writing thread.
 */
gboolean qp_jack_play(QpJack *jack, const QpPlayback *playback);
