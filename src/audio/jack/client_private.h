/* The inside of a JACK client, for the files of this folder alone. */
#pragma once

#include "audio/jack/client.h"
#include "audio/jack/periods.h"
#include "audio/jack/timed_call.h"

#include <jack/jack.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

enum {
    QP_WAITS_PER_S = 10,
    QP_SETTLING_CYCLES = 3, /* for a change in the graph to show in the audio */
};

/** What only the process callback touches. */
typedef struct {
    jack_nframes_t time;
    jack_nframes_t n_frames; /* 0 before the first cycle */
    gboolean freewheeling;
    gboolean overflowing;
    QpRingMark mark; /* the last that was made, but with the flags that are due for the next */
    guint64 n_captured;
    guint64 marked_xrun_at;
    guint64 n_xruns;
    unsigned n_reconnections;
    unsigned n_since_waking;
} QpLastCycle;

/** What only the reading thread touches. */
typedef struct {
    guint64 n_read;
    QpRingMark format;
    size_t n_judged; /* the frames before the first period that has not been judged */
    unsigned found;  /* the flags that were found for the next frame */
    QpPeriods periods;
} QpCapture;

struct QpJack {
    jack_client_t *_Atomic client; /* under qp_client_lock(), and only until it is lost */
    jack_status_t refusal;         /* why there is none */
    char *name;
    char *server_name;
    unsigned n_ports[2]; /* by QpDirection */
    jack_port_t *ports[2][QP_MAX_CHANNELS];

    QpRing *capture;
    QpRing *playback;
    sem_t captured;
    sem_t played;
    QpLastCycle last;
    QpCapture reader;

    atomic_bool capturing;
    atomic_bool playing;
    atomic_bool held;
    atomic_bool freewheeling;
    atomic_bool reaches_hardware; /* as last found */
    atomic_bool had_hardware;     /* a sound card has been connected at some time */
    atomic_bool is_tracing;       /* a new search for one is queued */
    atomic_bool lost;
    atomic_uint rate_hz;
    atomic_uint period_frames;
    atomic_uint n_cycles;
    atomic_uint n_idle_waits[2]; /* of the reader and the writer, since the last cycle */
    atomic_uint n_reconnections; /* of the inputs */
    _Atomic guint64 n_dropouts;
    _Atomic guint64 n_xruns;
    _Atomic guint64 n_underruns;
    _Atomic guint64 n_period_changes;
    _Atomic gint64 onset;
    _Atomic guint64 n_graph_changes;

    pthread_mutex_t arrivals_lock;
    GHashTable *arrivals; /* NULL until someone asks for them */
};

/**
 * Keeps every client's handle valid until it is released. It may be taken again while held. Opening
 * a client holds it for seconds, so no thread that carries audio takes it. A timed call needs none.
 */
typedef pthread_mutex_t QpClientLock;
QpClientLock *qp_client_lock(void);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpClientLock, pthread_mutex_unlock)

#define QP_LOCK_CLIENTS() G_GNUC_UNUSED g_autoptr(QpClientLock) client_lock = qp_client_lock()

/** A timed call with the client as its data. It waits only briefly for a stalled server. */
int qp_client_call(QpJack *jack, int (*function)(void *, const char *, const char *),
                   const char *first, const char *second);

/** Brings `reaches_hardware` up to date on another thread, and waits for nothing. */
void qp_client_trace_hardware_later(QpJack *jack);

/** Sets every callback, the process callback too. Call it before the client is activated. */
void qp_callbacks_set(QpJack *jack);

/** Marks one client as lost, and wakes its reader and writer. */
void qp_callbacks_mark_lost(QpJack *jack);

/** Whether any client has been told that the server has stopped, since the last call. */
gboolean qp_callbacks_take_shutdown(void);

/** Sets the error that says that the server has gone, and returns false. */
gboolean qp_client_fail_lost(GError **error);

/** Fails unless the meters work at this rate of the server's. */
gboolean qp_client_check_rate(unsigned rate_hz, GError **error);

/** Makes the rings, once the rate and the numbers of ports are known. */
void qp_rings_init(QpJack *jack);
void qp_rings_clear(QpJack *jack);

/** The process callback. */
int qp_process_callback(jack_nframes_t n_frames, void *data);

/** Waits a tenth of a second at most for the next cycle; false if none came. */
gboolean qp_rings_wait(QpJack *jack, QpDirection side);

/** The waits in vain since the last cycle. A clock would also count this process being stopped. */
double qp_rings_idle_s(QpJack *jack);

/** Ends any wait of the reading and writing threads. Safe in any callback. */
void qp_rings_wake(QpJack *jack);
