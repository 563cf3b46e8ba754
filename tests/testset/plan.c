/* Plans: what a file means, however it was saved, and what a mistake is called. */
#include "testset/plan/plan.h"
#include "testset/limit_check.h"

#include "base/error.h"
#include "support/odd_files.h"
#include "support/suite.h"

#define HEAD "[plan]\nversion = 1\n"

static const char example[] = "# For the rack\n" HEAD "name = Rack #2\n"
                              "methods = gain, multitone thdn\n"
                              "band-edge = 15 kHz\noutput = Analog\nemphasis = 50/15 µs\n"
                              "normal-level = -12 dBu0s # the measurement level\n"
                              "[thdn]\nmaximal-level = -3.5 dBFS\nmax = -90.5 dB\n"
                              "[mtf]\nmin-mask = 20 Hz: -0.5 dB; 1k5: -0.25\n"
                              "[multitone]\nsettling = 250 ms\n"
                              "[thdn]\nband-edge = 10k\n"
                              "[gain]\ntolerance = ±0.5\n";

static void assert_is_example(const QpPlan *plan)
{
    ck_assert_uint_eq(plan->steps->len, 11);
    g_autofree QpRunItem *items = qp_plan_items(plan, -20);
    ck_assert_int_eq(g_ascii_strcasecmp(plan->name, "Rack #2"), 0);
    ck_assert_str_eq(items[3].method->id, "mtf");
    ck_assert_str_eq(items[10].method->id, "thdn");
    ck_assert_double_eq(items[0].settings.normal_dbfs, -32);
    ck_assert_double_eq(items[0].settings.settling_s, 0.1);
    ck_assert_double_eq(items[0].settings.output, QP_DOMAIN_ANALOGUE);
    ck_assert_str_eq(qp_test_setting_word(&items[0].settings, qp_test_setting_find("emphasis")),
                     "50/15us");
    ck_assert_double_eq(items[3].settings.settling_s, 0.25);
    ck_assert_double_eq(items[9].settings.maximal_dbfs, -3.5);
    ck_assert_double_eq(items[9].settings.band_edge_hz, 15000);
    ck_assert_double_eq(items[10].settings.maximal_dbfs, -1);
    ck_assert_double_eq(items[10].settings.band_edge_hz, 10000);
    ck_assert_double_eq(qp_plan_step(plan, 0)->limits.low, -0.5);
    ck_assert_double_eq(qp_plan_step(plan, 3)->limits.low_mask.x[1], 1500);
    ck_assert_double_eq(qp_plan_step(plan, 3)->limits.low_mask.y[1], -0.25);
    ck_assert_double_eq(qp_plan_step(plan, 9)->limits.high, -90.5);
    ck_assert(!qp_limits_exist(&qp_plan_step(plan, 10)->limits));
}

static const struct {
    const char *encoding, *mark, *from, *to;
    gboolean is_upper;
} savings[] = {
    {"UTF-8", "", "\n", "\n", FALSE},
    {"UTF-8", "\ufeff", "\n", "\r\n", FALSE},
    {"UTF-16LE", "\ufeff", "\n", "\r\n", FALSE},
    {"UTF-16BE", "", "\n", "\r", FALSE},
    {"UTF-8", "", "-90.5 dB", "\"-90.5 dB\"", FALSE},
    {"UTF-8", "", ".", ",", FALSE},
    {"UTF-8", "", "d-e", "d_e", TRUE},
    {"UTF-8", "", " ", "\u00a0", FALSE},
    {"UTF-8", "", "= -", "=\t−", FALSE},
};

START_TEST(a_plan_means_the_same_however_it_was_saved)
{
    g_autoptr(GString) text = g_string_new(example);
    g_string_replace(text, savings[_i].from, savings[_i].to, 0);
    g_string_prepend(savings[_i].is_upper ? g_string_ascii_up(text) : text, savings[_i].mark);
    size_t n_bytes = 0;
    g_autofree char *bytes =
        g_convert(text->str, -1, savings[_i].encoding, "UTF-8", NULL, &n_bytes, NULL);
    g_autofree char *path = qp_test_path("rack.plan");
    ck_assert(g_file_set_contents(path, bytes, (gssize)n_bytes, NULL));
    g_autoptr(GError) error = NULL;
    g_autoptr(QpPlan) plan = qp_plan_open(path, &error);
    ck_assert_msg(plan, "%s", error->message);
    assert_is_example(plan);
}
END_TEST

static const char *const mistakes[][2] = {
    {"", "needs the lines “[plan]” and “version = 1”"},
    {"methods = gain", "line 1: A plan begins with"},
    {"[plan]\nmethods = gain", "version = 1"},
    {"[plan]\nversion = 2\nnovelty = 1", "line 2: A plan of version 2 needs a newer"},
    {HEAD, "names no method"},
    {HEAD "methods = gain thnd", "line 3: There is no method “thnd”. The nearest are: thd"},
    {HEAD "[gian]\nmax = 1\n[thdn]\nnoch = 2", "line 3: There is no method “gian”"},
    {HEAD "[gian]\nmax = 1\n[thdn]\nnoch = 2",
     "line 6: There is no key “noch”. The nearest are: notch"},
    {HEAD "command = true", "line 3: “command” has no place in a plan"},
    {HEAD "output = both", "line 3: “output” cannot be “both”. It is one of: analogue, digital"},
    {HEAD "emphasis = 50", "line 3: “emphasis” cannot be “50”"},
    {HEAD "max = 1", "line 3: “max” is a limit"},
    {HEAD "[multitone]\nmax = 1", "line 4: A limit belongs to one of these"},
    {HEAD "[gain", "line 3: “[gain” should end"},
    {HEAD "[plan]", "line 3: A plan has one [plan]"},
    {HEAD "gain", "line 3: “gain” is neither"},
    {HEAD "[gain]\nmax = 1\nMAX = 2", "line 5: “max” was given on line 4"},
    {HEAD "[gain]\nmax = 1 dBu", "line 4: “1 dBu” is not a number in dB"},
    {HEAD "[gain]\nmax = nan", "line 4: “nan” is not a number"},
    {HEAD "[gain]\nmax = -1\nmin = 1", "line 5: The lower limit is above"},
    {HEAD "[gain]\nmax-mask = 1: 1; 2: 1", "line 4: “gain” has no curve"},
    {HEAD "[mtf]\nmax-mask = 20: 1", "line 4: A mask needs two"},
    {HEAD "[mtf]\nmax-mask = 20: 1, 30: 1", "line 4: Write a mask as in"},
    {HEAD "[mtf]\nmax-mask = 0: 1; 20: 1", "line 4: A mask's frequencies are above 0"},
    {HEAD "[mtf]\nmax-mask = 1k: 1; 20: 1", "line 4: A mask's corners go from low"},
    {HEAD "[mtf]\nmax-mask = 20: 1; 1k: 0\nmin-mask = 500: 0.5; 2k: 0", "line 5: The lower limit"},
    {HEAD "band-edge = 20", "line 3: “band-edge” goes from 2000 to 180000 Hz"},
    {HEAD "duration = 3,600 s", "line 3: The comma in “3,600 s”"},
    {HEAD "tones = 12.5", "line 3: “tones” is a whole number"},
};

START_TEST(a_mistake_is_named_with_its_line)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(qp_plan_parse(mistakes[_i][0], "p", &error));
    ck_assert(g_error_matches(error, QP_ERROR, QP_ERROR_USAGE));
    ck_assert_msg(strstr(error->message, mistakes[_i][1]), "%s", error->message);
}
END_TEST

START_TEST(a_plan_and_a_mask_have_a_greatest_size)
{
    g_autoptr(GString) steps = g_string_new(HEAD);
    g_autoptr(GString) corners = g_string_new(HEAD "[mtf]\nmax-mask = ");
    for (int i = 0; i < QP_MAX_PLAN_STEPS; i++)
        g_string_append(steps, "[gain]\n");
    for (int i = 1; i <= QP_MAX_MASK_POINTS; i++)
        g_string_append_printf(corners, "%d: 1;", i);
    GString *texts[] = {steps, corners};
    const char *more[] = {"[gain]", "99: 1"};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(QpPlan) full = qp_plan_parse(texts[i]->str, "p", NULL);
        ck_assert_ptr_nonnull(full);
        ck_assert_ptr_null(qp_plan_parse(g_string_append(texts[i], more[i])->str, "p", NULL));
    }
}
END_TEST

START_TEST(an_assignment_outweighs_the_file)
{
    g_autoptr(QpPlan) plan = qp_plan_parse(example, "p", NULL);
    ck_assert(qp_plan_set(plan, "band-edge=8kHz", NULL));
    ck_assert(qp_plan_set(plan, "Alignment = SMPTE", NULL));
    ck_assert(qp_plan_set(plan, "gain.max=2", NULL));
    ck_assert(!qp_plan_set(plan, "delay.max=2", NULL));
    ck_assert(!qp_plan_set(plan, "", NULL));
    g_autofree QpRunItem *items = qp_plan_items(plan, -18);
    ck_assert_double_eq(items[10].settings.band_edge_hz, 8000);
    ck_assert_double_eq(items[0].settings.normal_dbfs, -32);
    ck_assert_double_eq(qp_plan_step(plan, 0)->limits.high, 2);
}
END_TEST

START_TEST(what_is_no_small_file_is_refused)
{
    g_autofree char *folder = qp_test_config_folder();
    g_autofree char *path = g_build_filename(folder, "odd.plan", NULL);
    const char *cause = qp_make_odd_file(path, _i);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(qp_plan_open(path, &error));
    ck_assert_msg(strstr(error->message, path) && strstr(error->message, cause), "%s",
                  error->message);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, what_is_no_small_file_is_refused, 0, QP_N_ODD_FILES);
    qp_add_table_test(tests, a_plan_means_the_same_however_it_was_saved, savings);
    qp_add_table_test(tests, a_mistake_is_named_with_its_line, mistakes);
    tcase_add_test(tests, a_plan_and_a_mask_have_a_greatest_size);
    tcase_add_test(tests, an_assignment_outweighs_the_file);
}
