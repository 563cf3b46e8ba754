/* The inside of a JACK client, for the files of this folder alone. */
#pragma once

#include "audio/jack/client.h"
#include "audio/jack/repeated_period.h"

#include <jack/jack.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

enum {
    QP_MAX_CUTS = 64,
    QP_WAITS_PER_S = 10,
    QP_WAITS_IN_A_STALL = QP_JACK_STALL_MS * QP_WAITS_PER_S / 1000,
    QP_WAITS_IN_A_HANG = QP_JACK_TIMEOUT_S * QP_WAITS_PER_S,
};

/** A place in the captured stream that does not follow on from the frame before. */
typedef struct {
    guint64 frame;
    unsigned rate_hz;
    gboolean is_seam; /* a wire was made or broken here, and no frames were lost */
} QpCut;

/** What only the process callback touches. */
typedef struct {
    jack_nframes_t time;
    jack_nframes_t n_frames; /* 0 before the first cycle */
    gboolean freewheeling;
    gboolean cut_is_due;
    gboolean overflowing;
    guint64 n_captured;
    unsigned n_since_waking;
    unsigned n_dozed_wakings;
    unsigned n_reconnections;
    gint64 n_watched_frames; /* for so much longer, the last rewiring may yet be heard */
    guint64 silent_inputs;   /* bit i is set if input i ended in digital silence */
    QpEchoes echoes;
} QpLastCycle;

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
    QpCut cuts[QP_MAX_CUTS];
    atomic_uint n_cuts_made;
    atomic_uint n_cuts_passed;
    QpLastCycle last;

    guint64 n_read; /* these three belong to the reading thread */
    unsigned read_rate_hz;
    gboolean read_at_seam;

    atomic_bool capturing;
    atomic_bool playing;
    atomic_bool held;
    atomic_bool freewheeling;
    atomic_bool heard_hardware; /* a sound card has been wired in at some time */
    atomic_bool lost;
    _Atomic float waking_peak; /* 0 unless the reader dozes */
    atomic_uint rate_hz;
    atomic_uint period_frames;
    atomic_uint n_cycles;
    atomic_uint n_idle_waits[2]; /* of the reader and the writer, since the last cycle */
    atomic_uint n_reconnections; /* of the inputs */
    _Atomic guint64 n_gaps;
    _Atomic guint64 n_xruns;
    _Atomic guint64 n_underruns;
    _Atomic guint64 n_period_changes;
    _Atomic gint64 onset;
    _Atomic guint64 n_graph_changes;

    pthread_mutex_t arrivals_lock;
    GHashTable *arrivals; /* NULL until someone asks for them */
};

/** Keeps every client's handle valid until it is released. It may be taken again while held. */
typedef pthread_mutex_t QpClientLock;
QpClientLock *qp_client_lock(void);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpClientLock, pthread_mutex_unlock)

#define QP_LOCK_CLIENTS() G_GNUC_UNUSED g_autoptr(QpClientLock) client_lock = qp_client_lock()

/** Sets the error that says that the server has gone, and returns false. */
gboolean qp_client_fail_lost(GError **error);

/** Fails unless the meters work at this rate of the server's. */
gboolean qp_client_check_rate(unsigned rate_hz, GError **error);

/** Makes the rings, once the rate and the numbers of ports are known. */
void qp_process_init(QpJack *jack);
void qp_process_clear(QpJack *jack);

/** The process callback. */
int qp_process_callback(jack_nframes_t n_frames, void *data);

/** The waits in vain since the last cycle. A clock would also count this process being stopped. */
unsigned qp_process_n_idle_waits(QpJack *jack);

/** Ends any wait of the reading and writing threads. Safe in any callback. */
void qp_process_wake(QpJack *jack);
