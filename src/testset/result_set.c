/* The results of a run, with their conditions. */
#include "testset/result_set.h"

QpResultSet *qp_result_set_new(unsigned rate_hz, unsigned n_channels, unsigned bits)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    QpResultSet *result_set = g_new(QpResultSet, 1);
    *result_set =
        (QpResultSet){.date = g_date_time_format(now, "%Y-%m-%dT%H:%M:%SZ"),
                      .program = g_strdup("Quasipeak " QP_VERSION),
                      .rate_hz = rate_hz,
                      .n_channels = n_channels,
                      .bits = bits,
                      .results = g_ptr_array_new_with_free_func((GDestroyNotify)qp_result_free)};
    return result_set;
}

void qp_result_set_free(QpResultSet *result_set)
{
    if (!result_set)
        return;
    char *texts[] = {result_set->date,     result_set->program, result_set->equipment,
                     result_set->notes,    result_set->plan,    result_set->link,
                     result_set->reference};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    g_ptr_array_unref(result_set->results);
    g_free(result_set);
}

unsigned qp_result_set_count(const QpResultSet *result_set, QpStatus status)
{
    unsigned n = 0;
    for (unsigned i = 0; i < result_set->results->len; i++)
        n += qp_result_set_result(result_set, i)->status == status;
    return n;
}
