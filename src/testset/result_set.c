/* The results of a run, with their conditions. */
#include "testset/result_set.h"

QpRecord *qp_record_new(unsigned rate_hz, unsigned n_channels, unsigned bits)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    QpRecord *record = g_new(QpRecord, 1);
    *record = (QpRecord){.date = g_date_time_format(now, "%Y-%m-%dT%H:%M:%SZ"),
                         .program = g_strdup("Quasipeak " QP_VERSION),
                         .rate_hz = rate_hz,
                         .n_channels = n_channels,
                         .bits = bits,
                         .results = g_ptr_array_new_with_free_func((GDestroyNotify)qp_result_free)};
    return record;
}

void qp_record_free(QpRecord *record)
{
    if (!record)
        return;
    char *texts[] = {record->date, record->program, record->equipment, record->notes,
                     record->plan, record->link,    record->reference};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    g_ptr_array_unref(record->results);
    g_free(record);
}

unsigned qp_record_count(const QpRecord *record, QpStatus status)
{
    unsigned n = 0;
    for (unsigned i = 0; i < record->results->len; i++)
        n += qp_record_result(record, i)->status == status;
    return n;
}
