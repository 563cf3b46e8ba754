/* How fast a recording is analysed, and how much memory a longer plan takes. */
#include <glib/gstdio.h>
#include <sys/wait.h>

#include "clock.h"
#include "testset/links/links.h"
#include "testset/plan/plan.h"

static const QpLinkOptions options = {48000, 2, 24, NULL};
static const double least_speed = 50, most_growth = 1.1;

enum {
    N_ROUNDS = 4 /* of the plan, in the long run */
};

static void check_result(void *data, size_t item, QpResult *result)
{
    if (result->status == QP_INVALID)
        g_error("%s: %s", result->method->id, result->reason);
    qp_result_free(result);
}

/* Each round differs in a level, so that no two share a stimulus. */
static GArray *repeat_plan(const char *name, unsigned n_rounds)
{
    g_autoptr(QpPlan) plan = qp_plan_open(name, NULL);
    GArray *all = g_array_new(FALSE, FALSE, sizeof(QpRunItem));
    for (unsigned round = 0; round < n_rounds; round++) {
        g_autofree QpRunItem *items = qp_plan_items(plan, -18);
        for (unsigned i = 0; i < plan->steps->len; i++)
            items[i].settings.normal_dbfs -= 0.1 * round;
        g_array_append_vals(all, items, plan->steps->len);
    }
    return all;
}

/* In a process of its own, whose time and memory are then known. */
static struct rusage run_apart(const GArray *items, const char *path, gboolean is_analysis)
{
    pid_t child = fork();
    if (child == 0) {
        g_autoptr(GError) error = NULL;
        QpLink *link = is_analysis
                           ? qp_link_recording(&options, qp_source_open_file(path, NULL), &error)
                           : qp_link_stimulus(&options, path, &error);
        if (!link || !qp_run(&(QpRun){link, .found = check_result},
                             &g_array_index(items, QpRunItem, 0), items->len, &error))
            g_error("%s", error->message);
        _exit(0);
    }
    int status = -1;
    struct rusage usage = {0};
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0)
        g_error("The run failed");
    return usage;
}

typedef struct {
    double speed, peak_mb;
} Cost;

static Cost measure(const char *name, unsigned n_rounds, const char *path)
{
    g_autoptr(GArray) items = repeat_plan(name, n_rounds);
    run_apart(items, path, FALSE);
    struct rusage usage = run_apart(items, path, TRUE);
    g_autoptr(QpSource) source = qp_source_open_file(path, NULL);
    g_remove(path);
    double audio_s = (double)source->n_expected / source->rate_hz;
    Cost cost = {audio_s / processor_s_of(&usage), (double)usage.ru_maxrss / 1024};
    g_print("%-10s x%u  %5.0f s of audio  %4.0f times faster  %5.1f MB\n", name, n_rounds, audio_s,
            cost.speed, cost.peak_mb);
    return cost;
}

static gboolean judge(const char *name, Cost once, Cost often)
{
    double speed = MIN(once.speed, often.speed), growth = often.peak_mb / once.peak_mb;
    if (speed < least_speed)
        g_printerr("FAILED %s: %.0f times faster, and the least is %.0f\n", name, speed,
                   least_speed);
    if (growth > most_growth)
        g_printerr("FAILED %s: memory grows by %.0f %%, and the most is %.0f %%\n", name,
                   100 * (growth - 1), 100 * (most_growth - 1));
    return speed >= least_speed && growth <= most_growth;
}

int main(void)
{
    g_autofree char *folder = g_dir_make_tmp("quasipeak-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "stimulus.wav", NULL);
    gboolean ok = TRUE;
    for (size_t i = 0; i < qp_n_shipped_plans; i++) {
        Cost once = measure(qp_shipped_plans[i].id, 1, path);
        Cost often = measure(qp_shipped_plans[i].id, N_ROUNDS, path);
        ok &= judge(qp_shipped_plans[i].id, once, often);
    }
    g_rmdir(folder);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
