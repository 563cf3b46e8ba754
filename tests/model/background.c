/* Jobs work on threads of their own, and end on the main one. */
#include "model/background.h"

#include <stdatomic.h>

#include "base/error.h"
#include "support/suite.h"

enum {
    N_JOBS = 16
};

typedef struct {
    unsigned number, square;
    GThread *worked_on, *done_on;
    char *message;
} Job;

static atomic_bool may_work;

/* The odd ones fail. */
static gboolean work(gpointer data, GError **error)
{
    Job *job = data;
    while (!may_work)
        g_usleep(1000);
    job->worked_on = g_thread_self();
    job->square = job->number * job->number;
    return job->number % 2 == 0 || qp_fail(error, QP_ERROR_FILE, "odd");
}

static void on_done(gpointer data, const GError *error)
{
    Job *job = data;
    job->done_on = g_thread_self();
    job->message = error ? g_strdup(error->message) : NULL;
}

START_TEST(each_job_hands_its_outcome_to_the_main_thread)
{
    Job jobs[N_JOBS];
    for (unsigned i = 0; i < N_JOBS; i++) {
        jobs[i] = (Job){.number = i};
        (i % 4 < 2 ? qp_background_run : qp_background_write)(work, on_done, &jobs[i]);
    }
    may_work = TRUE;
    for (unsigned i = 0; i < N_JOBS; i++) {
        while (!jobs[i].done_on)
            g_main_context_iteration(NULL, TRUE);
        ck_assert(jobs[i].done_on == g_thread_self() && jobs[i].worked_on != g_thread_self());
        ck_assert(jobs[i].square == i * i);
        ck_assert_pstr_eq(jobs[i].message, i % 2 ? "odd" : NULL);
        g_free(jobs[i].message);
    }
    ck_assert(qp_background_finish(NULL));
}
END_TEST

START_TEST(the_end_waits_for_each_file_and_tells_a_failure)
{
    Job sound = {.number = 2}, failing = {.number = 3};
    qp_background_write(work, on_done, &sound);
    qp_background_write(work, on_done, &failing);
    may_work = TRUE;
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_background_finish(&error));
    ck_assert_str_eq(error->message, "odd");
    ck_assert(sound.square == 4 && failing.square == 9);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, each_job_hands_its_outcome_to_the_main_thread);
    tcase_add_test(tests, the_end_waits_for_each_file_and_tells_a_failure);
}
