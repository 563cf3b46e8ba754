/* Calls that wait for the server's answer, made in order on one thread. */
#include "audio/jack/timed_call.h"

#include "audio/jack/open_lock.h"
#include "base/error.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <pthread.h>
#include <signal.h>

enum {
    STALLED_TIMEOUT_S = 1,
    LONGEST_TURN_S = 1,
};

typedef struct {
    QpRequest request;
    QpJack *jack;
    char *first, *second;
    gboolean is_done;
    gboolean is_abandoned; /* and so the thread's to free */
    int result;
} Errand;

static GMutex lock; /* guards all that follows, and the errands */
static GCond changed;
static GQueue errands;
static unsigned n_abandoned;
static gboolean has_thread;

static void free_errand(Errand *errand)
{
    g_free(errand->first);
    g_free(errand->second);
    g_free(errand);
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

static Errand *wait_for_errand(void)
{
    g_mutex_lock(&lock);
    while (g_queue_is_empty(&errands))
        g_cond_wait(&changed, &lock);
    Errand *errand = g_queue_pop_head(&errands);
    g_mutex_unlock(&lock);
    return errand;
}

static void answer(Errand *errand, int result)
{
    g_mutex_lock(&lock);
    errand->result = result;
    errand->is_done = TRUE;
    if (errand->is_abandoned) {
        n_abandoned--;
        free_errand(errand);
    }
    g_cond_broadcast(&changed);
    g_mutex_unlock(&lock);
}

static void *run_errands(void *unused)
{
    block_signals();
    for (Errand *errand; (errand = wait_for_errand());)
        answer(errand, errand->request(errand->jack, errand->first, errand->second));
    return NULL;
}

static void start_thread(void)
{
    pthread_t thread;
    if (pthread_create(&thread, NULL, run_errands, NULL) != 0)
        g_error("Cannot start the thread that calls the server");
    pthread_detach(thread);
    has_thread = TRUE;
}

/* Seconds are counted one by one, so that time for which this process was stopped is left out. */
static void wait_for_answer(const Errand *errand, int timeout_s)
{
    while (!errand->is_done && timeout_s > 0)
        timeout_s -= !g_cond_wait_until(&changed, &lock, g_get_monotonic_time() + G_USEC_PER_SEC);
}

static int make(QpRequest request, QpJack *jack, const char *first, const char *second, int turn)
{
    int timeout_s = qp_jack_status(jack).stalled ? STALLED_TIMEOUT_S : QP_JACK_TIMEOUT_S;
    Errand *errand = g_new(Errand, 1);
    *errand = (Errand){request, jack, g_strdup(first), g_strdup(second), .result = ETIMEDOUT};
    g_mutex_lock(&lock);
    if (!has_thread)
        start_thread();
    g_queue_push_tail(&errands, errand);
    g_cond_broadcast(&changed);
    if (n_abandoned > 0)
        timeout_s = 0;
    wait_for_answer(errand, MIN(timeout_s, LONGEST_TURN_S));
    qp_unlock_file(turn);
    wait_for_answer(errand, timeout_s - LONGEST_TURN_S);
    int result = errand->result;
    if (errand->is_done) {
        free_errand(errand);
    } else {
        errand->is_abandoned = TRUE;
        n_abandoned++;
    }
    g_mutex_unlock(&lock);
    return result;
}

int qp_request(QpRequest request, QpJack *jack, const char *first, const char *second)
{
    return make(request, jack, first, second, -1);
}

int qp_request_in_turn(QpRequest request, QpJack *jack, const char *first, const char *second)
{
    return make(request, jack, first, second, qp_lock_file(QP_OPEN_LOCK_PATH));
}

gboolean qp_request_fail(GError **error)
{
    g_set_error_literal(error, QP_ERROR, QP_ERROR_NO_SERVER,
                        _("The JACK server has hung: it does not answer. Restart it."));
    return FALSE;
}

gboolean qp_jack_check_answering(GError **error)
{
    g_mutex_lock(&lock);
    gboolean is_answering = n_abandoned == 0;
    g_mutex_unlock(&lock);
    return is_answering || qp_request_fail(error);
}
