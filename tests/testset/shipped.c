/* The shipped plans: their lengths, their methods and their levels. */
#include "dsp/decibels.h"
#include "support/suite.h"
#include "testset/job.h"

static QpLink live_link(unsigned rate_hz)
{
    return (QpLink){rate_hz, 2, 24, QP_NEEDS_ANSWERS | QP_NEEDS_TIMING | QP_NEEDS_PERSON,
                    .n_attempts = 1};
}

static double seconds_of(const QpPlan *plan, unsigned rate_hz)
{
    QpLink link = live_link(rate_hz);
    return qp_job_estimate(&(QpJob){.plan = plan, .link = &link}, NULL);
}

static const struct {
    const char *id;
    unsigned rate_hz;
    double most_s;
} lengths[] = {{"quick", 44100, 10},
               {"quick", 48000, 10},
               {"quick", 192000, 10},
               {"circuit", 48000, 60},
               {"tape", 48000, 90}};

START_TEST(a_plan_keeps_to_its_length)
{
    g_autoptr(QpPlan) plan = qp_plan_open(lengths[_i].id, NULL);
    double seconds = seconds_of(plan, lengths[_i].rate_hz);
    ck_assert_double_gt(seconds, 1);
    ck_assert_double_lt(seconds, lengths[_i].most_s);
}
END_TEST

/*
 * The estimate has three rounds of the search for the maximum: at -20, -46 and 0 dBFS. At worst
 * there is one more at -1.2 dBFS, and then 8 halvings bring 18.8 dB down to under 0.08 dB. A
 * compressor takes one or two more rounds below, and none at the top.
 */
START_TEST(the_converter_plan_keeps_to_four_minutes_at_worst)
{
    g_autoptr(QpPlan) plan = qp_plan_open("converter", NULL);
    g_autoptr(QpPlan) search = qp_plan_new();
    qp_plan_add(search, "max-input", NULL);
    ck_assert_double_lt(seconds_of(plan, 48000) + 9 * seconds_of(search, 48000) / 3, 240);
}
END_TEST

START_TEST(the_converter_plan_has_every_unguided_method_but_stability)
{
    g_autoptr(QpPlan) plan = qp_plan_open("converter", NULL);
    for (const QpMethod *method = qp_methods; method < qp_methods + qp_n_methods; method++) {
        unsigned n = 0;
        for (unsigned i = 0; i < plan->steps->len; i++)
            n += qp_plan_step(plan, i)->method == method;
        gboolean belongs = (method->clause[0] == '6' || method->clause[0] == 'A') &&
                           !(method->needs & QP_NEEDS_PERSON) &&
                           !g_str_equal(method->id, "gain-stability");
        ck_assert_msg(n == (unsigned)belongs, "%s", method->id);
    }
}
END_TEST

typedef struct {
    QpLink link;
    double peak;
} PeakLink;

static gboolean note_peak(QpLink *link, const QpTake *take, QpReply *reply, GError **error)
{
    double *peak = &((PeakLink *)link)->peak;
    g_autoptr(QpBlock) block = qp_block_new(link->n_channels);
    for (guint64 first = 0; first < take->n_frames; first += block->n_frames) {
        qp_take_render(take, first, block);
        for (unsigned c = 0; c < block->n_channels; c++)
            for (size_t i = 0; i < block->n_frames; i++)
                *peak = MAX(*peak, fabs(block->channel[c][i]));
    }
    return TRUE;
}

static const double alignments_dbfs[] = {-18, -40};

START_TEST(the_circuit_plan_peaks_at_the_permitted_maximum)
{
    g_autoptr(QpPlan) plan = qp_plan_open("circuit", NULL);
    QpCalibration port = qp_calibration_assume(alignments_dbfs[_i], NULL);
    QpCalibration ports[] = {port, port};
    PeakLink peak = {.link = live_link(32000)};
    peak.link.exchange = note_peak;
    g_autoptr(QpResultSet) result_set = NULL;
    ck_assert(qp_job_run(&(QpJob){plan, &peak.link, .outputs = ports}, &result_set, NULL));
    ck_assert_uint_eq(qp_result_set_count(result_set, QP_SKIPPED), 0);
    qp_assert_near(qp_db(peak.peak), alignments_dbfs[_i] + 9, 0.001);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, a_plan_keeps_to_its_length, lengths);
    tcase_add_test(tests, the_converter_plan_keeps_to_four_minutes_at_worst);
    tcase_add_test(tests, the_converter_plan_has_every_unguided_method_but_stability);
    qp_add_table_test(tests, the_circuit_plan_peaks_at_the_permitted_maximum, alignments_dbfs);
}
