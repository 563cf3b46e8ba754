/*
 * Every shipped plan, through seeded variations of the demo's analogue loop. No figure may be
 * outside its tolerance without a warning, no bound may be untrue, and no result may be invalid
 * or unsettled. Most figures must be unmarked, so that warning of everything does not pass.
 */
#include <stdio.h>

#include "base/warning.h"
#include "equipment.h"
#include "loop_theory.h"
#include "support/suite.h"
#include "testset/plan/plan.h"

static const struct {
    const char *plan;
    unsigned n_seeds;
} runs[] = {{"quick", 12}, {"circuit", 3}, {"tape", 2}, {"converter", 2}};

static void vary_stage(QpStage *stage, GRand *random, double loss_db)
{
    QpStageFunc *kind = stage->process;
    if (kind == qp_stage_gain)
        stage->db = g_rand_double_range(random, -0.8, 0) - loss_db;
    else if (kind == qp_stage_coupling || kind == qp_stage_offset)
        stage->hz *= exp2(g_rand_double_range(random, -1, 1));
    else if (kind == qp_stage_wander)
        stage->percent *= g_rand_double_range(random, 0, 2);
    else if (kind == qp_stage_hum)
        stage->hz = (g_rand_boolean(random) ? 50 : 60) + g_rand_double_range(random, -0.1, 0.1);
    if (kind != qp_stage_gain)
        stage->db += g_rand_double_range(random, -6, 12);
}

/* The first is the demo's own. Every third has a pad. */
static QpEquipmentType vary(guint32 seed, GRand *random)
{
    QpEquipmentType type = *qp_equipment_type_find("analogue-loop", NULL);
    double loss_db = seed % 3 == 2 ? g_rand_double_range(random, 3, 20) : 0;
    for (unsigned s = 0; seed > 0 && s < QP_MAX_STAGES; s++)
        vary_stage(&type.stages[s], random, loss_db);
    return type;
}

static const QpStage *stage_of(const QpEquipmentType *type, QpStageFunc *kind, unsigned channel,
                               unsigned n_before)
{
    const QpStage *stage = type->stages;
    while (stage->process != kind || !(stage->channels >> channel & 1) || n_before-- > 0)
        stage++;
    return stage;
}

static Loop describe(const QpEquipmentType *type, const QpBench *bench)
{
    const QpStage *hum = stage_of(type, qp_stage_hum, 0, 0);
    const QpStage *rumble = stage_of(type, qp_stage_rumble, 0, 0);
    Loop loop = {bench->rate_hz,
                 stage_of(type, qp_stage_square_law, 0, 0)->db,
                 stage_of(type, qp_stage_cube_law, 0, 0)->db,
                 stage_of(type, qp_stage_capacitive_crosstalk, 0, 0)->db,
                 .latency_frames = bench->faults.delay_frames + QP_WANDER_FRAMES,
                 hum->db,
                 hum->hz,
                 rumble->db,
                 rumble->hz,
                 stage_of(type, qp_stage_hiss, 0, 0)->db};
    for (unsigned c = 0; c < 2; c++) {
        loop.gain_db[c] = stage_of(type, qp_stage_gain, c, 0)->db;
        for (unsigned p = 0; p < 2; p++)
            loop.poles_hz[c][p] = stage_of(type, qp_stage_coupling, c, p)->hz;
    }
    return loop;
}

typedef struct {
    guint32 seed; /* of the loop in hand */
    unsigned n_figures, n_marked, n_wrong, n_invalid, n_unsettled;
} Tally;

/* A bound says that the truth is no worse. */
static gboolean holds(QpPoint figure, Truth truth, QpWorst worst)
{
    if (!figure.is_bound)
        return fabs(figure.y - truth.value) <= truth.tolerance;
    return worst == QP_WORST_HIGHEST  ? truth.value <= figure.y + truth.tolerance
           : worst == QP_WORST_LOWEST ? truth.value >= figure.y - truth.tolerance
                                      : TRUE;
}

static void judge(Tally *tally, const Loop *loop, const QpResult *result, unsigned c,
                  QpPoint figure)
{
    Truth truth = loop_truth(loop, result, c, figure.x);
    if (isnan(truth.value))
        return;
    /* A phase has no bounds. Elsewhere the warning excuses only the points that are marked. */
    gboolean is_phase = g_str_has_prefix(result->method->clause, "6.2.1.2.");
    unsigned excuses = ~(QP_WARNING_LOOP_GAIN | (is_phase ? 0 : QP_WARNING_NOISE_LIMITED));
    gboolean is_doubted = (result->channels[c].warnings & excuses) != 0;
    tally->n_figures++;
    tally->n_marked += is_doubted || figure.is_bound;
    if (is_doubted || holds(figure, truth, result->method->worst))
        return;
    tally->n_wrong++;
    printf("%s, loop %u, channel %u, at %g: %g%s, and not %g within %g\n", result->method->id,
           tally->seed, c + 1, figure.x, figure.y, figure.is_bound ? " as a bound" : "",
           truth.value, truth.tolerance);
}

static void judge_result(Tally *tally, const Loop *loop, const QpResult *result)
{
    if (qp_result_warnings(result) & QP_WARNING_UNSETTLED) {
        tally->n_unsettled++;
        printf("%s is unsettled on loop %u\n", result->method->id, tally->seed);
    }
    if (result->status == QP_INVALID) {
        tally->n_invalid++;
        printf("%s is invalid on loop %u: %s\n", result->method->id, tally->seed, result->reason);
    }
    for (unsigned c = 0; result->status < QP_INVALID && c < result->n_channels; c++) {
        const QpFinding *finding = &result->channels[c];
        judge(tally, loop, result, c, (QpPoint){NAN, finding->value, finding->is_bound});
        for (unsigned p = 0; p < finding->points->len; p++)
            judge(tally, loop, result, c, g_array_index(finding->points, QpPoint, p));
    }
}

static void run_plan(Tally *tally, const QpPlan *plan, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    QpEquipmentType type = vary(seed, random);
    QpBench bench = {seed % 2 ? 44100 : 48000, 2, 24, .n_attempts = 1,
                     .faults = {.delay_frames = g_rand_int_range(random, 64, 2000)}};
    g_autoptr(QpEquipment) equipment = bench.equipment =
        qp_equipment_new(&type, -18, bench.rate_hz);
    g_autofree QpRunItem *items = qp_plan_items(plan, -18);
    g_autoptr(GPtrArray) results = qp_bench_run_items(&bench, items, plan->steps->len);
    Loop loop = describe(&type, &bench);
    tally->seed = seed;
    for (unsigned i = 0; i < results->len; i++)
        judge_result(tally, &loop, results->pdata[i]);
}

START_TEST(no_figure_is_wrong_and_no_result_invalid)
{
    ck_assert_uint_eq(G_N_ELEMENTS(runs), qp_n_shipped_plans);
    g_autoptr(QpPlan) plan = qp_plan_open(runs[_i].plan, NULL);
    Tally tally = {0};
    unsigned n_seeds = runs[_i].n_seeds * (g_getenv("QP_TEST_MANY_LOOPS") ? 10 : 1);
    for (guint32 seed = 0; seed < n_seeds; seed++)
        run_plan(&tally, plan, 100 * (seed > 0) * (guint32)_i + seed);
    printf("%s: %u loops, %u figures, %u marked, %u wrong, %u results invalid\n", runs[_i].plan,
           n_seeds, tally.n_figures, tally.n_marked, tally.n_wrong, tally.n_invalid);
    ck_assert_int_eq(fflush(stdout), 0);
    ck_assert_uint_eq(tally.n_wrong + tally.n_invalid, 0);
    ck_assert_uint_eq(tally.n_unsettled, 0);
    ck_assert_uint_lt(tally.n_marked, tally.n_figures / 2);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    if (g_getenv("QP_TEST_MANY_LOOPS"))
        tcase_set_timeout(tests, 600);
    tcase_add_loop_test(tests, no_figure_is_wrong_and_no_result_invalid, 0, G_N_ELEMENTS(runs));
}
