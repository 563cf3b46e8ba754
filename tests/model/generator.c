/* The generator's safety rules, with another client recording. */
#include "model/generator.h"

#include <math.h>

#include "audio/rig.h"
#include "model/generator_text.h"
#include "support/recorder.h"

static QpTestServer *server;
static GSettings *settings;
static QpEngine *engine;
static QpGenerator *generator;
static Recorder *recorder;

static QpReference reference_at(double alignment_dbfs)
{
    QpReference reference = {0};
    for (unsigned c = 0; c < QP_GENERATOR_OUTPUTS; c++)
        reference.outputs[c] = (QpCalibration){.full_scale_dbu = -alignment_dbfs};
    return reference;
}

static void align(double alignment_dbfs)
{
    QpReference reference = reference_at(alignment_dbfs);
    qp_generator_refer(generator, &reference);
}

static void start_server(void)
{
    server = qp_test_server_start(48000, 1024);
}

static void stop_server(void)
{
    qp_test_server_stop(server);
}

static void set_up(void)
{
    const char *build = g_getenv("QP_BUILD_DIR");
    g_autofree char *folder = g_build_filename(build ? build : "build", "src", "model", NULL);
    g_setenv("GSETTINGS_SCHEMA_DIR", folder, TRUE);
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
    settings = g_settings_new(QP_APP_ID);
    engine = qp_engine_new(&(QpJackOptions){.n_inputs = 2, .n_outputs = QP_GENERATOR_OUTPUTS});
    qp_engine_poll(engine);
    QpReference reference = reference_at(-18);
    generator = qp_generator_new(engine, settings, &reference);
    recorder = recorder_new();
    recorder_connect(recorder, QP_GENERATOR_OUTPUTS);
}

static void tear_down(void)
{
    recorder_free(recorder);
    g_object_unref(generator);
    qp_engine_free(engine);
    g_object_unref(settings);
}

static QpGeneratorStatus poll_after(double seconds)
{
    qp_engine_poll(engine);
    qp_generator_poll(generator, g_get_monotonic_time() + (gint64)(seconds * G_USEC_PER_SEC));
    return qp_generator_status(generator);
}

static void set(const char *name, const char *text)
{
    ck_assert_msg(qp_generator_set(generator, name, text), "%s",
                  qp_generator_status(generator).trouble);
}

static void expect_refusal(const char *name, const char *text, const char *reason)
{
    ck_assert(!qp_generator_set(generator, name, text));
    ck_assert(strstr(qp_generator_status(generator).trouble, reason));
}

START_TEST(no_change_while_sounding_gets_past_the_question_or_clips)
{
    set("signal", "permitted-max");
    qp_generator_start(generator);
    recorder_expect(recorder, 0, -9);
    set("signal", "pink"); /* it peaks at four times its r.m.s. */
    qp_assert_near(poll_after(0).asked_dbfs, -18 + 20 * log10(4 / G_SQRT2), 0.001);
    qp_generator_answer(generator, FALSE);
    set("signal", "sine");
    set("level", "-8,9");
    qp_assert_near(poll_after(0).asked_dbfs, -8.9, 1e-9);
    qp_generator_stop(generator);
    qp_generator_answer(generator, TRUE); /* too late */
    qp_assert_near(recorder_take_highest_dbfs(recorder), -9, 0.001);
    ck_assert(!poll_after(0).on);

    qp_generator_start(generator);
    set("level", "-6");
    qp_generator_answer(generator, TRUE);
    recorder_expect(recorder, 0, -6);
    set("level", "0");
    recorder_expect(recorder, 0, 0);
    expect_refusal("level", "0.01", "would clip");
    expect_refusal("frequency", "24k", "cannot carry");
    qp_assert_near(qp_generator_setup(generator)->signal.level_dbfs, 0, 1e-9);
}

START_TEST(a_new_alignment_moves_the_tone_or_stops_it)
{
    qp_generator_start(generator);
    align(-20);
    recorder_expect(recorder, 0, -20);
    recorder_take_highest_dbfs(recorder);
    align(-6); /* 5 dB above what the far end was lined up to take */
    qp_assert_near(poll_after(0).asked_dbfs, -6, 1e-9);
    ck_assert_double_lt(recorder_take_highest_dbfs(recorder), -19.999);
    recorder_expect(recorder, 0, -INFINITY);
    qp_generator_answer(generator, TRUE);
    recorder_expect(recorder, 0, -6);

    align(-18);
    set("signal", "permitted-max");
    align(-6);
    ck_assert(strstr(poll_after(0).trouble, "would clip"));
    recorder_expect(recorder, 0, -INFINITY);
}

START_TEST(each_channel_has_its_own_level_and_idents_choose_theirs)
{
    QpReference reference = reference_at(-18);
    reference.outputs[1].full_scale_dbu = 24;
    qp_generator_refer(generator, &reference);
    set("signal", "sine");
    set("level", "+4 dBu");
    set("channels", "4");
    set("mute", "3");
    qp_generator_start(generator);
    static const double levels_dbfs[] = {-14, -20, -INFINITY, -14, -INFINITY};
    for (unsigned c = 0; c < G_N_ELEMENTS(levels_dbfs); c++)
        recorder_expect(recorder, c, levels_dbfs[c]);
    set("signal", "glits");
    recorder_expect(recorder, 3, -INFINITY);
    recorder_expect(recorder, 1, -24);
    set("signal", "ebu-multichannel");
    ck_assert_uint_eq(qp_setup_n_channels(qp_generator_setup(generator)), 4);
    set("signal", "blits");
    ck_assert_uint_eq(qp_setup_n_channels(qp_generator_setup(generator)), 6);
}

/* The first output is aligned to -20 dBFS, and the second to -9. */
START_TEST(each_output_has_its_own_alignment_and_permitted_maximum)
{
    QpReference reference = reference_at(-9);
    reference.outputs[0] = (QpCalibration){24, 4, FALSE};
    qp_generator_refer(generator, &reference);
    set("signal", "permitted-max");
    qp_generator_start(generator);
    recorder_expect(recorder, 0, -11);
    recorder_expect(recorder, 1, 0);
    g_autofree char *text = qp_generator_level_text(qp_generator_setup(generator), &reference);
    ck_assert_str_eq(text, "+9.0 dBu0s\non each output");
    set("signal", "sine");
    set("level", "-10");
    qp_assert_near(poll_after(0).asked_dbfs, -10, 1e-9);
    qp_assert_near(poll_after(0).limit_dbfs, -11, 1e-9);
    set("mute", "1");
    set("level", "-10");
    recorder_expect(recorder, 1, -10);
    set("mute", "");
    qp_assert_near(poll_after(0).asked_dbfs, -10, 1e-9);
    recorder_expect(recorder, 0, -INFINITY);
}

START_TEST(a_single_burst_ends_by_itself_and_its_reference_does_not)
{
    set("signal", "burst");
    set("preset", "type1-5ms");
    qp_generator_start_steady(generator);
    recorder_expect(recorder, 0, -18);
    recorder_take_highest_dbfs(recorder);
    ck_assert(poll_after(0).on);
    qp_generator_stop(generator);
    qp_generator_thread_silence(qp_engine_generator_thread(engine));
    ck_assert(!qp_generator_is_sounding(generator));
    recorder_take_highest_dbfs(recorder);
    qp_generator_start(generator);
    rig_wait_until(!poll_after(0).on);
    ck_assert_ptr_null(poll_after(0).trouble);
    qp_assert_near(recorder_take_highest_dbfs(recorder), -18, 0.001);
}

START_TEST(only_the_tones_that_bs_645_limits_bring_the_reminder)
{
    qp_generator_start(generator);
    ck_assert(!poll_after(20).reminding);
    ck_assert(poll_after(30).reminding);
    set("signal", "measurement");
    ck_assert(!poll_after(30).reminding);
}

START_TEST(a_reopened_client_keeps_its_connections_and_is_silent)
{
    qp_generator_start(generator);
    recorder_expect(recorder, 0, -18);
    qp_engine_set_n_inputs(engine, 4);
    ck_assert(strstr(poll_after(0).trouble, "is off"));
    rig_wait_until(recorder_n_connections(recorder) == QP_GENERATOR_OUTPUTS);
    recorder_take_highest_dbfs(recorder);
    ck_assert(recorder_take_highest_dbfs(recorder) == -INFINITY);
}

START_TEST(settings_come_back_and_bad_ones_change_nothing)
{
    static const char *const good[][2] = {
        {"signal", "burst"}, {"preset", "type2-1.5ms"}, {"level", "77,5 mV"}, {"bits", "20"},
        {"channels", "6"},   {"mute", "1,8"},           {"invert", "2"}};
    static const char *const bad[][3] = {
        {"signal", "sign", "no signal"}, {"tones", "3", "no setting"}, {"channels", "9", "1 to 8"},
        {"channels", "2.5", "whole"},    {"mute", "2,x", "“x”"},       {"bits", "8", "16, 20"},
        {"on", "nan", "Length"},         {"preset", "x", "no preset"}, {"", "", "no setting"}};
    for (size_t i = 0; i < G_N_ELEMENTS(good); i++)
        set(good[i][0], good[i][1]);
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        expect_refusal(bad[i][0], bad[i][1], bad[i][2]);
    QpReference reference = reference_at(-18);
    g_autoptr(QpGenerator) next = qp_generator_new(engine, settings, &reference);
    const QpSetup *setup = qp_generator_setup(next);
    ck_assert_ptr_eq(setup->preset, qp_burst_preset_find("type2-1.5ms"));
    ck_assert_int_eq(setup->level.unit, QP_UNIT_VOLTS);
    qp_assert_near(setup->signal.level_dbfs, -38, 1e-9);
    ck_assert(setup->signal.bits == 20 && setup->n_channels == 6);
    ck_assert(setup->signal.muted == 0x81 && setup->signal.inverted == 0x02);
    ck_assert(!qp_generator_is_sounding(next));
}

void qp_add_tests(TCase *tests)
{
    tcase_add_unchecked_fixture(tests, start_server, stop_server);
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, no_change_while_sounding_gets_past_the_question_or_clips);
    tcase_add_test(tests, a_new_alignment_moves_the_tone_or_stops_it);
    tcase_add_test(tests, each_channel_has_its_own_level_and_idents_choose_theirs);
    tcase_add_test(tests, each_output_has_its_own_alignment_and_permitted_maximum);
    tcase_add_test(tests, a_single_burst_ends_by_itself_and_its_reference_does_not);
    tcase_add_test(tests, only_the_tones_that_bs_645_limits_bring_the_reminder);
    tcase_add_test(tests, a_reopened_client_keeps_its_connections_and_is_silent);
    tcase_add_test(tests, settings_come_back_and_bad_ones_change_nothing);
}
