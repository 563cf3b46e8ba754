/* The wow and flutter view: its analysis, its words and its ranges. */

#include "model/analyses/flutter.h"
#include "base/warning.h"
#include "report/flutter_report.h"
#include "support/cli.h"
#include "support/suite.h"

static const QpFlutterSettings settings = {0, 20};

static char *make_tape(double seconds)
{
    qp_run_free(qp_cli("generate flutter --deviation 0.2 --modulation 4 --duration %g "
                       "--rate 16000 -o @/tape.wav",
                       seconds));
    return qp_test_path("tape.wav");
}

static QpFlutterReading *read_file(const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(QpAnalysisThread) thread = qp_analysis_thread_start_file(
        &qp_flutter_analysis, &settings, file, (QpChannelRange){0, 1});
    QpAnalysisStatus status;
    QpFlutterReading *reading = NULL;
    qp_wait_until((reading = qp_analysis_thread_take(thread, &status)) != NULL,
                  "there is no reading");
    return reading;
}

START_TEST(a_file_gives_the_numbers_of_the_command)
{
    g_autofree char *path = make_tape(9);
    QpFlutterReading *reading = read_file(path);
    g_autoptr(QpRun) run = qp_cli("flutter @/tape.wav --json");
    qp_assert_near(reading->needle_percent,
                   qp_run_number(run, "channels[0].weighted.quasi_peak_percent"), 1e-6);
    g_auto(QpFlutterWords) words = qp_flutter_words(reading, &(QpAnalysisStatus){.is_file = TRUE});
    ck_assert_str_eq(words.headline, "0.199 %");
    g_autofree char *none = qp_flutter_warnings(reading, &(QpAnalysisStatus){.is_file = TRUE});
    ck_assert_str_eq(none, "");
    reading->picture->figures.left_out_s = 1;
    g_autofree char *account = qp_flutter_account(&reading->picture->figures);
    g_autofree char *both = qp_flutter_warnings(
        reading, &(QpAnalysisStatus){.warnings = QP_WARNING_CLIPPED, .is_file = TRUE});
    ck_assert(strstr(both, account) && strstr(both, "clipped"));
    qp_flutter_analysis.free_result(reading);
}
END_TEST

START_TEST(too_little_tone_gives_words_and_no_figure)
{
    g_autofree char *path = make_tape(6);
    QpFlutterReading *reading = read_file(path);
    ck_assert_ptr_null(qp_flutter_reading_picture(reading));
    g_auto(QpFlutterWords) file = qp_flutter_words(reading, &(QpAnalysisStatus){.is_file = TRUE});
    g_auto(QpFlutterWords) live = qp_flutter_words(reading, &(QpAnalysisStatus){0});
    g_auto(QpFlutterWords) none = qp_flutter_words(NULL, &(QpAnalysisStatus){0});
    ck_assert(g_str_equal(file.headline, "Too little tone") && strstr(file.account, "8 s"));
    ck_assert(g_str_equal(live.headline, "Measuring…") && strstr(live.account, "5 s"));
    ck_assert_str_eq(none.headline, "No audio");
    qp_flutter_analysis.free_result(reading);
}
END_TEST

START_TEST(the_range_holds_the_reading_and_does_not_hunt)
{
    ck_assert_double_eq(qp_flutter_range(0.09, 0.1), 0.1);
    ck_assert_double_eq(qp_flutter_range(0.11, 0.1), 0.3);
    ck_assert_double_eq(qp_flutter_range(0.09, 0.3), 0.3);
    ck_assert_double_eq(qp_flutter_range(0.02, 0.3), 0.03);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, a_file_gives_the_numbers_of_the_command);
    tcase_add_test(tests, too_little_tone_gives_words_and_no_figure);
    tcase_add_test(tests, the_range_holds_the_reading_and_does_not_hunt);
}
