/* Work on another thread. A GTask may drop its references there, and so dispose of a widget. */
#include "model/background.h"

typedef struct {
    QpWork work;
    QpWorkDone done;
    gpointer data;
    gboolean writes;
    GThread *thread;
    GError *error; /* the thread's until it is joined */
} Job;

static GSList *jobs;

static gboolean on_worked(gpointer data)
{
    g_autofree Job *job = data;
    g_thread_join(job->thread);
    jobs = g_slist_remove(jobs, job);
    job->done(job->data, job->error);
    g_clear_error(&job->error);
    return G_SOURCE_REMOVE;
}

static gpointer run(gpointer data)
{
    Job *job = data;
    job->work(job->data, &job->error);
    g_idle_add_full(G_PRIORITY_DEFAULT, on_worked, job, NULL);
    return NULL;
}

static void start(Job plan)
{
    Job *job = g_memdup2(&plan, sizeof plan);
    jobs = g_slist_prepend(jobs, job);
    job->thread = g_thread_new("background", run, job);
}

void qp_background_run(QpWork work, QpWorkDone done, gpointer data)
{
    start((Job){work, done, data, .writes = FALSE});
}

void qp_background_write(QpWork work, QpWorkDone done, gpointer data)
{
    start((Job){work, done, data, .writes = TRUE});
}

gboolean qp_background_finish(GError **error)
{
    gboolean ok = TRUE;
    for (GSList *link = jobs; link; link = link->next) {
        Job *job = link->data;
        if (!job->writes)
            continue;
        g_thread_join(job->thread);
        g_idle_remove_by_data(job);
        if (ok && job->error) {
            g_propagate_error(error, g_steal_pointer(&job->error));
            ok = FALSE;
        }
    }
    return ok;
}
