/* The results of a run, with their conditions. */
#include "testset/result_set.h"

#include <glib/gi18n.h>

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
    for (size_t i = 0; i < qp_n_result_set_texts; i++)
        g_free((char *)qp_result_set_text(result_set, i));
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

#define AT(member) G_STRUCT_OFFSET(QpResultSet, member)

const QpResultSetText qp_result_set_texts[] = {
    {"equipment", N_("Equipment"), AT(equipment)},
    {"date", N_("Date"), AT(date)},
    {"program", N_("Program"), AT(program)},
    {"plan", N_("Plan"), AT(plan)},
    {"link", N_("Link"), AT(link)},
    {"reference", N_("Reference run"), AT(reference)},
    {"notes", N_("Notes"), AT(notes)},
};

const size_t qp_n_result_set_texts = G_N_ELEMENTS(qp_result_set_texts);

const char *qp_result_set_text(const QpResultSet *result_set, size_t row)
{
    return G_STRUCT_MEMBER(char *, result_set, qp_result_set_texts[row].offset);
}

QpStatus qp_result_set_verdict(const QpResultSet *result_set)
{
    static const QpStatus order[] = {QP_FAIL, QP_INVALID, QP_PASS, QP_MEASURED};
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++)
        if (qp_result_set_count(result_set, order[i]) > 0 ||
            (order[i] == QP_INVALID && result_set->is_incomplete))
            return order[i];
    return QP_SKIPPED;
}

static double setting_in(const QpResultSet *result_set, unsigned result, size_t row)
{
    return qp_test_setting_of(&qp_result_set_result(result_set, result)->settings,
                              &qp_test_settings[row]);
}

static double commonest(const QpResultSet *result_set, size_t row)
{
    double found = qp_test_settings[row].by_default;
    unsigned most = 0;
    for (unsigned i = 0; i + most < result_set->results->len; i++) {
        unsigned n = 0;
        for (unsigned j = i; j < result_set->results->len; j++)
            n += setting_in(result_set, j, row) == setting_in(result_set, i, row);
        found = n > most ? setting_in(result_set, i, row) : found;
        most = MAX(most, n);
    }
    return found;
}

QpTestSettings qp_result_set_common_settings(const QpResultSet *result_set)
{
    QpTestSettings settings = {0};
    for (size_t i = 0; i < qp_n_test_settings; i++)
        *qp_test_setting_at(&settings, &qp_test_settings[i]) = commonest(result_set, i);
    return settings;
}
