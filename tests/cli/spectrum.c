/* quasipeak-cli analyse --spectrum. */
#include "support/cli.h"
#include "support/suite.h"

START_TEST(the_spectrum_has_the_tone_at_its_level)
{
    qp_run_free(qp_cli("generate sine -o @/tone.wav --frequency 3000 --level -6 --duration 2"));
    g_autoptr(QpRun) run = qp_cli("analyse @/tone.wav --spectrum - --points 1k --window hann");
    ck_assert_int_eq(run->status, 0);
    ck_assert(g_str_has_prefix(
        run->out, "frequency_hz,level_dbfs_1,level_dbfs_2,density_dbfs_1,density_dbfs_2\n"));
    /* Hann's noise bandwidth is 1.5 bins of 46.875 Hz, which is 18.470 dB. */
    ck_assert(strstr(run->out, "\n3000.00000,-6.000,-6.000,-24.470,-24.470\n"));
    ck_assert(strstr(run->err, "1k points, Hann window"));
}
END_TEST

static const struct {
    const char *options, *words;
    int status;
} refusals[] = {
    {"--spectrum @/s.csv --points 1000", "power of two", 2},
    {"--spectrum @/s.csv --window round", "blackman-harris", 2},
    {"--points 1k", "only to --spectrum", 2},
    {"--spectrum - --json", "standard output", 2},
    {"--spectrum @/tone.wav", "tone.wav", 2},
    {"--spectrum @/s.csv", "1024 frames", 3},
};

START_TEST(bad_requests_are_refused_and_write_nothing)
{
    qp_run_free(qp_cli("generate sine -o @/tone.wav --duration 0.01"));
    g_autoptr(QpRun) run = qp_cli("analyse @/tone.wav %s", refusals[_i].options);
    qp_assert_refused(run, refusals[_i].status, refusals[_i].words);
    g_autofree char *path = qp_test_path("s.csv");
    ck_assert(!g_file_test(path, G_FILE_TEST_EXISTS));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, the_spectrum_has_the_tone_at_its_level);
    qp_add_table_test(tests, bad_requests_are_refused_and_write_nothing, refusals);
}
