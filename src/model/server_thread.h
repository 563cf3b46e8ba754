/*
 * The thread that makes all of the window's JACK calls, any of which may take seconds. It polls the
 * engine, carries out requests in order, and sends back copies of what it knows. Main thread only.
 */
#pragma once

#include "demo/demo.h"
#include "engine/engine.h"

/** What requests act on. It belongs to the thread. */
typedef struct {
    QpEngine *engine;
    const char *name; /* the user's server; NULL for the default one */
    QpDemo *demo;
    GStrv users_connections; /* kept while the engine is on the demo's server */
    GHashTable *checked[2];  /* by QpDirection: the set of names whose faults each view tells */
    gboolean is_wanted;      /* until a request sets this, no server is looked for */
} QpServer;

typedef struct QpRequest QpRequest;

/** The fields after the first three are for `run` to read, as it needs them. */
struct QpRequest {
    gboolean (*run)(QpServer *server, const QpRequest *request, GError **error);
    void (*done)(void *owner, const GError *error); /* on the main thread; may be NULL */
    gboolean is_patch;                              /* its outcome is shown in a patchbay */
    QpDirection direction;
    unsigned channel, n_channels;
    const char *const *ports; /* copied */
    const QpEquipmentType *equipment;
    double alignment_dbfs;
};

/** The server at one moment. It owns everything in it, the status's texts too. */
typedef struct {
    QpEngineStatus status;
    GError *failure;                 /* why there is no server, or NULL */
    char *demo_name;                 /* of the demo's server; NULL outside the demo */
    GPtrArray *ports[2];             /* as qp_ports_list(), by QpDirection */
    GStrv peers[2][QP_MAX_CHANNELS]; /* NULL for a channel with no port */
    GStrv sources[QP_MAX_CHANNELS];  /* as qp_engine_sources(), for each input */
    GStrv connections;               /* as qp_engine_connections(), on the user's server */
    GHashTable *faults[2]; /* for each checked name that is wrong, qp_ports_check()'s message */
} QpServerView;

/** The view of a server that has not answered yet. */
QpServerView *qp_server_view_new(void);
void qp_server_view_free(QpServerView *view);

/** `request.run` is NULL if it is only news. `view` is NULL if a later answer will have one. */
typedef struct {
    QpRequest request;
    GError *error;
    QpServerView *view;
} QpAnswer;

typedef struct QpServerThread QpServerThread;

/** Takes the answer's view over, and nothing else of it. */
typedef void (*QpAnswerListener)(void *owner, const QpAnswer *answer);

/** Borrows the engine and the name. The listener is called from the main loop. */
QpServerThread *qp_server_thread_new(QpEngine *engine, const char *server_name,
                                     QpAnswerListener listener, void *owner);

/** Waits for the requests, passes on their answers, leaves the server and ends any demo. */
void qp_server_thread_free(QpServerThread *self);

void qp_server_thread_submit(QpServerThread *self, QpRequest request);
