/* Calls that wait for the server's answer, made in order on one thread. */
#include "audio/jack/timed_call.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <pthread.h>
#include <signal.h>

#include "audio/jack/open_lock.h"
#include "base/error.h"
#include "base/lock.h"

enum {
    LONGEST_LOCK_S = 1
};

typedef struct {
    QpCall call;
    enum {
        AWAITED,
        DONE,
        ABANDONED, /* this and the next are the thread's to free */
        DETACHED,
    } state;
    int result;
} Request;

static GMutex lock; /* guards all that follows, and the requests */
static GCond changed;
static GQueue requests;
static unsigned n_abandoned;
static gboolean has_thread;

static void free_request(Request *request)
{
    g_free((char *)request->call.first);
    g_free((char *)request->call.second);
    g_free(request);
}

/* JACK's threads descend from this one, and leave these signals to the program as it does. */
static void block_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    sigset_t signals;
    sigemptyset(&signals);
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
        sigaddset(&signals, numbers[i]);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
}

static Request *wait_for_request(void)
{
    QP_LOCK(&lock);
    while (g_queue_is_empty(&requests))
        g_cond_wait(&changed, &lock);
    return g_queue_pop_head(&requests);
}

static void answer(Request *request, int result)
{
    QP_LOCK(&lock);
    request->result = result;
    n_abandoned -= request->state == ABANDONED;
    if (request->state == AWAITED)
        request->state = DONE;
    else
        free_request(request);
    g_cond_broadcast(&changed);
}

static void *run(void *unused)
{
    block_signals();
    for (Request *request; (request = wait_for_request());) {
        QpCall call = request->call;
        answer(request, call.function(call.data, call.first, call.second));
    }
    return NULL;
}

static Request *queue(QpCall call)
{
    if (!has_thread) {
        pthread_t thread;
        if (pthread_create(&thread, NULL, run, NULL) != 0)
            g_error("Cannot start the thread that calls the server");
        pthread_detach(thread);
        has_thread = TRUE;
    }
    Request *request = g_new(Request, 1);
    *request = (Request){{call.function, call.data, g_strdup(call.first), g_strdup(call.second)},
                         AWAITED,
                         ETIMEDOUT};
    g_queue_push_tail(&requests, request);
    g_cond_broadcast(&changed);
    return request;
}

/* Seconds are counted one by one, so that time for which this process was stopped is left out. */
static void wait_for_answer(const Request *request, int timeout_s)
{
    while (request->state != DONE && timeout_s > 0)
        timeout_s -= !g_cond_wait_until(&changed, &lock, g_get_monotonic_time() + G_USEC_PER_SEC);
}

static int call_and_wait(QpCall call, int timeout_s, int open_lock)
{
    QP_LOCK(&lock);
    Request *request = queue(call);
    if (n_abandoned > 0)
        timeout_s = 0;
    wait_for_answer(request, MIN(timeout_s, LONGEST_LOCK_S));
    qp_unlock_file(open_lock);
    wait_for_answer(request, timeout_s - LONGEST_LOCK_S);
    int result = request->result;
    if (request->state == DONE) {
        free_request(request);
    } else {
        request->state = ABANDONED;
        n_abandoned++;
    }
    return result;
}

int qp_timed_call(QpCall call, int timeout_s)
{
    return call_and_wait(call, timeout_s, -1);
}

int qp_timed_call_to_open(QpCall call, int timeout_s)
{
    return call_and_wait(call, timeout_s, qp_lock_file(QP_OPEN_LOCK_PATH));
}

void qp_call_later(QpCall call)
{
    QP_LOCK(&lock);
    queue(call)->state = DETACHED;
}

gboolean qp_jack_fail_hung(GError **error)
{
    return qp_fail(error, QP_ERROR_NO_SERVER,
                   _("The JACK server has hung: it does not answer. Restart it."));
}

gboolean qp_jack_check_answering(GError **error)
{
    QP_LOCK(&lock);
    return n_abandoned == 0 || qp_jack_fail_hung(error);
}
