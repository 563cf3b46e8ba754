/* What every form of report draws from a record. */
#include "report/results/digest.h"

#include <glib/gi18n.h>

#define AT(member) G_STRUCT_OFFSET(QpRecord, member)

const QpRecordText qp_record_texts[] = {
    {"equipment", N_("Equipment"), AT(equipment)},
    {"date", N_("Date"), AT(date)},
    {"program", N_("Program"), AT(program)},
    {"plan", N_("Plan"), AT(plan)},
    {"link", N_("Link"), AT(link)},
    {"reference", N_("Reference run"), AT(reference)},
    {"notes", N_("Notes"), AT(notes)},
};

const size_t qp_n_record_texts = G_N_ELEMENTS(qp_record_texts);

const char *qp_record_text(const QpRecord *record, size_t row)
{
    return G_STRUCT_MEMBER(char *, record, qp_record_texts[row].offset);
}

QpStatus qp_record_verdict(const QpRecord *record)
{
    static const QpStatus order[] = {QP_FAIL, QP_INVALID, QP_PASS, QP_MEASURED};
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++)
        if (qp_record_count(record, order[i]) > 0 ||
            (order[i] == QP_INVALID && record->is_incomplete))
            return order[i];
    return QP_SKIPPED;
}

static double setting_in(const QpRecord *record, unsigned result, size_t row)
{
    return qp_test_setting_of(&qp_record_result(record, result)->settings, &qp_test_settings[row]);
}

static double commonest(const QpRecord *record, size_t row)
{
    double found = qp_test_settings[row].usual;
    unsigned most = 0;
    for (unsigned i = 0; i + most < record->results->len; i++) {
        unsigned n = 0;
        for (unsigned j = i; j < record->results->len; j++)
            n += setting_in(record, j, row) == setting_in(record, i, row);
        found = n > most ? setting_in(record, i, row) : found;
        most = MAX(most, n);
    }
    return found;
}

QpTestSettings qp_record_common_settings(const QpRecord *record)
{
    QpTestSettings settings = {0};
    for (size_t i = 0; i < qp_n_test_settings; i++)
        *qp_test_setting_at(&settings, &qp_test_settings[i]) = commonest(record, i);
    return settings;
}

/* The channels are judged as the points of a curve are. */
unsigned qp_result_worst_channel(const QpResult *result, QpWorst worst)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(QpPoint));
    QpFinding all = {.value = NAN, .points = points};
    for (unsigned c = 0; c < result->n_channels; c++)
        qp_finding_add_point(&all, c, result->channels[c].value, FALSE);
    qp_finding_take_worst(&all, worst);
    for (unsigned c = 0; c < result->n_channels; c++)
        if (result->channels[c].value == all.value)
            return c;
    return 0;
}

unsigned qp_result_warnings(const QpResult *result)
{
    unsigned warnings = 0;
    for (unsigned c = 0; c < result->n_channels; c++)
        warnings |= result->channels[c].warnings;
    return warnings;
}
