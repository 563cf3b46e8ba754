/* quasipeak-cli generate, to files that sox then decodes. */
#include <math.h>

#include "support/cli.h"
#include "support/suite.h"

static const struct {
    const char *name, *bits;
} formats[] = {
    {"a.wav", "16"}, {"a.wav", "32"}, {"a.wav", "float"}, {"a.flac", "24"}, {"a.aiff", "20"}};

START_TEST(another_program_reads_the_tone_and_the_switches)
{
    g_autoptr(QpRun) run =
        qp_cli("generate permitted-max -o @/%s --bits %s --rate 44,1k --channels 3 "
               "--alignment smpte --duration 0.5 --mute 2 --invert 3 --json",
               formats[_i].name, formats[_i].bits);
    ck_assert_int_eq(run->status, 0);
    ck_assert_double_eq(qp_run_number(run, "frames"), 22050);
    qp_tool("sox -D @/%s -t f64 @/a.raw", formats[_i].name);
    g_autofree char *path = qp_test_path("a.raw");
    g_autofree double *samples = NULL;
    size_t n_bytes = 0;
    ck_assert(g_file_get_contents(path, (char **)&samples, &n_bytes, NULL));
    ck_assert_uint_eq(n_bytes, sizeof(double) * 3 * 22050);
    double worst = 0;
    for (size_t i = 0; i < 22050; i++)
        for (size_t c = 0; c < 3; c++)
            worst = fmax(worst, fabs(samples[3 * i + c] - (1 - (double)c) * pow(10, -11 / 20.0) *
                                                              sin(2 * M_PI * (double)i / 44.1)));
    ck_assert_double_lt(worst, g_str_equal(formats[_i].bits, "16") ? 0x1.8p-15 : 0x1.8p-19);
}
END_TEST

START_TEST(an_ident_has_its_channels_and_whole_cycles_unless_told)
{
    g_autoptr(QpRun) run = qp_cli("generate blits -o @/b.wav --rate 8000 --json");
    ck_assert_double_eq(qp_run_number(run, "frames"), 107200);
    g_autoptr(QpRun) meter = qp_cli("meter @/b.wav --type peak --json");
    qp_assert_near(qp_run_number(meter, "channels[5].peak.max_dbfs"), -18, 0.01);
}
END_TEST

static const struct {
    const char *preset, *type;
    double reading_db, tolerance_db;
} presets[] = {{"type1-3ms", "din", -4, 1}, {"type2-1.5ms", "bbc", -9, 1}};

START_TEST(a_preset_says_what_the_meter_then_reads)
{
    g_autoptr(QpRun) run =
        qp_cli("generate burst --preset %s -o @/p.wav --duration 1", presets[_i].preset);
    g_autofree char *words = g_strdup_printf("should read %g dB", presets[_i].reading_db);
    qp_assert_refused(run, 0, words);
    g_autoptr(QpRun) meter = qp_cli("meter @/p.wav --type %s --json", presets[_i].type);
    g_autofree char *key = g_strdup_printf("channels[0].%s.max_dbfs", presets[_i].type);
    qp_assert_near(qp_run_number(meter, key) + 18, presets[_i].reading_db,
                   presets[_i].tolerance_db);
}
END_TEST

static const char *const mistakes[][2] = {
    {"glitz -o @/kept.wav", "glits"},
    {"sine", "-o FILE or --jack"},
    {"sine -o @/kept.wav --jack", "-o FILE or --jack"},
    {"sine -o @/kept.wav --level 0.1", "would clip"},
    {"sine -o @/kept.wav --bits 12", "float"},
    {"sine -o @/kept.wav --mute 3", "from 1 to 2"},
    {"multitone -o @/kept.wav --set c", "a or b"},
    {"multitone -o @/kept.wav --record 5000", "power of two"},
    {"burst -o @/kept.wav --preset 468-1ms --on 1", "preset"},
};

START_TEST(a_mistake_is_named_and_leaves_the_old_file)
{
    g_autofree char *path = qp_test_path("kept.wav"), *text = NULL;
    ck_assert(g_file_set_contents(path, "old", -1, NULL));
    g_autoptr(QpRun) run = qp_cli("generate %s", mistakes[_i][0]);
    qp_assert_refused(run, 2, mistakes[_i][1]);
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    ck_assert_str_eq(text, "old");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, another_program_reads_the_tone_and_the_switches, formats);
    tcase_add_test(tests, an_ident_has_its_channels_and_whole_cycles_unless_told);
    qp_add_table_test(tests, a_preset_says_what_the_meter_then_reads, presets);
    qp_add_table_test(tests, a_mistake_is_named_and_leaves_the_old_file, mistakes);
}
