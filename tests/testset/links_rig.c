/* What the tests of the links share. */
#include "links_rig.h"

static void count_take(void *data, double seconds)
{
    RigRun *run = data;
    if (run->before_take)
        run->before_take(run->n_takes, run->data);
    run->n_takes++;
}

static void keep(void *data, size_t item, QpResult *result)
{
    ((RigRun *)data)->results[item] = result;
}

gboolean rig_run(RigRun *run, QpLink *link, const char *methods)
{
    ck_assert_ptr_nonnull(link);
    g_auto(GStrv) names = g_strsplit(methods, " ", -1);
    QpRunItem items[G_N_ELEMENTS(run->results)];
    size_t n_items = 0;
    for (; names[n_items]; n_items++) {
        items[n_items] =
            (QpRunItem){qp_method_find(names[n_items]), qp_test_settings_default(), NULL};
        items[n_items].settings.duration_s = run->duration_s;
        ck_assert_ptr_nonnull(items[n_items].method);
    }
    gboolean ok = qp_run(&(QpRun){link, .playing = count_take, .found = keep, .data = run}, items,
                         n_items, &run->error);
    qp_link_free(link);
    return ok;
}

void rig_run_clear(RigRun *run)
{
    for (size_t i = 0; i < G_N_ELEMENTS(run->results); i++)
        qp_result_free(run->results[i]);
    g_clear_error(&run->error);
}

double rig_value(const RigRun *run, size_t item)
{
    const QpResult *result = run->results[item];
    ck_assert_msg(result, "%s", run->error ? run->error->message : "no result");
    ck_assert_msg(result->status == QP_MEASURED, "%s: %s", result->method->id, result->reason);
    return result->channels[0].value;
}

void rig_assert_invalid(const RigRun *run, size_t item, const char *words)
{
    const QpResult *result = run->results[item];
    ck_assert_ptr_nonnull(result);
    ck_assert_int_eq(result->status, QP_INVALID);
    ck_assert_msg(strstr(result->reason, words), "%s", result->reason);
}
