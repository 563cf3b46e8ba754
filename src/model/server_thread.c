/* The thread that makes all of the window's JACK calls. */
#include "model/server_thread.h"

#include "base/lock.h"

static const gint64 poll_interval_us = 250000;

struct QpServerThread {
    QpAnswerListener listener;
    void *owner;
    GSource *source; /* ready while there are answers */
    GThread *thread;

    QpServer server; /* the thread's, down to the lock */
    QpEngineStatus told;
    char *told_message;
    gboolean was_changing;

    GMutex lock; /* guards all that follows */
    GCond submitted;
    GQueue requests, answers; /* both of QpAnswer */
    gboolean is_ending;
};

QpServerView *qp_server_view_new(void)
{
    QpServerView *view = g_new0(QpServerView, 1);
    view->status.state = QP_SERVER_CONNECTING;
    for (QpDirection side = QP_INPUT; side <= QP_OUTPUT; side++) {
        view->ports[side] = g_ptr_array_new();
        view->faults[side] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    }
    return view;
}

void qp_server_view_free(QpServerView *view)
{
    for (QpDirection side = QP_INPUT; side <= QP_OUTPUT; side++) {
        g_ptr_array_unref(view->ports[side]);
        g_hash_table_unref(view->faults[side]);
        for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
            g_strfreev(view->peers[side][c]);
    }
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        g_strfreev(view->sources[c]);
    g_strfreev(view->connections);
    g_clear_error(&view->failure);
    g_free((char *)view->status.client_name);
    g_free(view->demo_name);
    g_free(view);
}

static void read_side(QpServerView *view, QpJack *jack, QpDirection side, GHashTable *checked)
{
    g_ptr_array_unref(view->ports[side]);
    view->ports[side] = qp_ports_list(jack, side);
    unsigned n_ports = side == QP_INPUT ? qp_jack_n_inputs(jack) : qp_jack_n_outputs(jack);
    for (unsigned c = 0; c < n_ports; c++)
        view->peers[side][c] = qp_ports_peers(jack, side, c);
    GHashTableIter names;
    g_hash_table_iter_init(&names, checked);
    for (void *name; g_hash_table_iter_next(&names, &name, NULL);) {
        g_autoptr(GError) error = NULL;
        if (!qp_ports_check(jack, side, name, &error))
            g_hash_table_insert(view->faults[side], g_strdup(name), g_strdup(error->message));
    }
}

static QpServerView *read_view(const QpServer *server)
{
    QpEngine *engine = server->engine;
    QpServerView *view = qp_server_view_new();
    view->status = qp_engine_status(engine);
    view->failure = qp_engine_failure(engine) ? g_error_copy(qp_engine_failure(engine)) : NULL;
    view->status.message = view->failure ? view->failure->message : NULL;
    view->status.client_name = g_strdup(view->status.client_name);
    view->demo_name = server->demo ? g_strdup(qp_demo_server_name(server->demo)) : NULL;
    view->connections =
        server->demo ? g_strdupv(server->users_connections) : qp_engine_connections(engine);
    for (unsigned c = 0; c < view->status.n_inputs; c++)
        view->sources[c] = qp_engine_sources(engine, c);
    for (QpDirection side = QP_INPUT; qp_engine_jack(engine) && side <= QP_OUTPUT; side++)
        read_side(view, qp_engine_jack(engine), side, server->checked[side]);
    return view;
}

static gboolean is_same_status(const QpEngineStatus *a, const QpEngineStatus *b)
{
    return a->state == b->state && a->stalled == b->stalled && a->rate_hz == b->rate_hz &&
           a->period_frames == b->period_frames && a->connected_inputs == b->connected_inputs &&
           a->n_xruns == b->n_xruns && a->graph_serial == b->graph_serial;
}

/* A server may tell of a change to its graph before that shows, so the next poll reads it again. */
static QpServerView *poll_server(QpServerThread *self, gboolean needs_view)
{
    if (!self->server.is_wanted)
        return NULL;
    qp_engine_poll(self->server.engine);
    QpEngineStatus status = qp_engine_status(self->server.engine);
    needs_view |= self->was_changing || !is_same_status(&status, &self->told) ||
                  g_strcmp0(status.message, self->told_message) != 0;
    self->was_changing = status.graph_serial != self->told.graph_serial;
    self->told = status;
    g_free(self->told_message);
    self->told_message = g_strdup(status.message);
    return needs_view ? read_view(&self->server) : NULL;
}

/* With no request in the time between two polls, it is an empty one. NULL at the end. */
static QpAnswer *wait_for_request(QpServerThread *self)
{
    QP_LOCK(&self->lock);
    gint64 end_us = g_get_monotonic_time() + poll_interval_us;
    while (g_queue_is_empty(&self->requests) && !self->is_ending)
        if (!g_cond_wait_until(&self->submitted, &self->lock, end_us))
            return g_new0(QpAnswer, 1);
    return g_queue_pop_head(&self->requests);
}

static gboolean has_requests(QpServerThread *self)
{
    QP_LOCK(&self->lock);
    return !g_queue_is_empty(&self->requests);
}

static void carry_out(QpServerThread *self, QpAnswer *answer)
{
    const QpRequest *request = &answer->request;
    if (request->run)
        request->run(&self->server, request, &answer->error);
    if (!has_requests(self))
        answer->view = poll_server(self, request->run != NULL);
    if (!request->run && !answer->view) {
        g_free(answer);
        return;
    }
    QP_LOCK(&self->lock);
    g_queue_push_tail(&self->answers, answer);
    g_source_set_ready_time(self->source, 0);
}

static gpointer run(gpointer data)
{
    QpServerThread *self = data;
    for (QpAnswer *answer; (answer = wait_for_request(self));)
        carry_out(self, answer);
    qp_engine_set_server(self->server.engine, self->server.name);
    g_clear_pointer(&self->server.demo, qp_demo_stop);
    return NULL;
}

static QpAnswer *take_answer(QpServerThread *self)
{
    QP_LOCK(&self->lock);
    g_source_set_ready_time(self->source, -1);
    return g_queue_pop_head(&self->answers);
}

static gboolean pass_on_answers(gpointer data)
{
    QpServerThread *self = data;
    for (QpAnswer *answer; (answer = take_answer(self)); g_free(answer)) {
        self->listener(self->owner, answer);
        g_strfreev((GStrv)answer->request.ports);
        g_clear_error(&answer->error);
    }
    return G_SOURCE_CONTINUE;
}

QpServerThread *qp_server_thread_new(QpEngine *engine, const char *server_name,
                                     QpAnswerListener listener, void *owner)
{
    QpServerThread *self = g_new(QpServerThread, 1);
    *self = (QpServerThread){listener, owner, qp_waking_source_new(),
                             .server = {.engine = engine, .name = server_name}};
    for (QpDirection side = QP_INPUT; side <= QP_OUTPUT; side++)
        self->server.checked[side] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_mutex_init(&self->lock);
    g_cond_init(&self->submitted);
    g_source_set_callback(self->source, pass_on_answers, self, NULL);
    g_source_attach(self->source, NULL);
    self->thread = g_thread_new("server", run, self);
    return self;
}

void qp_server_thread_free(QpServerThread *self)
{
    g_mutex_lock(&self->lock);
    self->is_ending = TRUE;
    g_cond_signal(&self->submitted);
    g_mutex_unlock(&self->lock);
    g_thread_join(self->thread);
    pass_on_answers(self);
    g_source_destroy(self->source);
    g_source_unref(self->source);
    for (QpDirection side = QP_INPUT; side <= QP_OUTPUT; side++)
        g_hash_table_unref(self->server.checked[side]);
    g_mutex_clear(&self->lock);
    g_cond_clear(&self->submitted);
    g_strfreev(self->server.users_connections);
    g_free(self->told_message);
    g_free(self);
}

void qp_server_thread_submit(QpServerThread *self, QpRequest request)
{
    QpAnswer *answer = g_new0(QpAnswer, 1);
    answer->request = request;
    answer->request.ports = (const char *const *)g_strdupv((GStrv)request.ports);
    QP_LOCK(&self->lock);
    g_queue_push_tail(&self->requests, answer);
    g_cond_signal(&self->submitted);
}
