/* The links through a command and to a stimulus file, and the capture that is kept. */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <math.h>

#include "base/error.h"
#include "links_rig.h"
#include "testset/job.h"

static const QpLinkOptions stereo = {48000, 2, 24, NULL};
static const char copy[] = "cp {in} {out}";

static const unsigned word_lengths[] = {8, 11, 17, 20, 27, 32};

/* Triangular dither leaves a quarter of a step squared, of which 20 in 24 kHz is in the band. */
START_TEST(test_any_word_length_has_its_own_noise)
{
    QpLinkOptions options = {48000, 1, word_lengths[_i], NULL};
    g_auto(RigRun) run = {0};
    rig_run(&run, qp_link_command(&options, copy, 60, NULL), "thdn");
    double step = ldexp(2, -(int)options.bits);
    qp_assert_near(rig_value(&run, 0), 10 * log10(step * step / 2 * 20 / 24) + 1, 0.3);
}

START_TEST(test_floats_pass)
{
    g_auto(RigRun) run = {0};
    rig_run(&run, qp_link_command(&(QpLinkOptions){48000, 1, 0, NULL}, copy, 60, NULL), "thdn");
    ck_assert_double_lt(rig_value(&run, 0), -145);
}

/* A file of floats may be played through a converter, which has no room above full scale. */
START_TEST(test_an_outline_is_true_to_its_link)
{
    const QpLinkOptions floats = {48000, 1, 0, NULL};
    g_autofree char *path = qp_test_path("outline.wav");
    g_autoptr(QpLink) link =
        _i ? qp_link_command(&floats, copy, 60, NULL) : qp_link_stimulus(&floats, path, NULL);
    QpLink outline = qp_link_outline(_i ? QP_LINK_COMMAND : QP_LINK_STIMULUS, &floats);
    ck_assert(outline.offers == link->offers && (outline.offers != 0) == _i);
    ck_assert(outline.carries_overs == link->carries_overs && outline.carries_overs == _i);
}

static const struct {
    const char *line;
    unsigned bits;
} misuses[] = {
    {"cp {in} out.wav", 24}, {"cp a {out}", 24}, {"cp '{in} {out}", 24}, {"", 24}, {copy, 7},
};

START_TEST(test_a_misuse_is_refused)
{
    g_autoptr(GError) error = NULL;
    QpLinkOptions options = {48000, 1, misuses[_i].bits, NULL};
    ck_assert(!qp_link_command(&options, misuses[_i].line, 60, &error));
    ck_assert(g_error_matches(error, QP_ERROR, QP_ERROR_USAGE));
}

static const struct {
    const char *line, *words;
} failures[] = {
    {"no-such-resampler {in} {out}", "no program “no-such-resampler”"},
    {"true {in} {out}", "wrote no file"},
    {"sh -c 'echo text >$1' {in} {out}", "cannot be read"},
    {"sh -c 'head -c 100000 $0 >$1' {in} {out}", "truncated"},
    {"sh -c 'seq 100000 >&2; exit 3' {in} {out}", "status 3.\n…"},
    {"sh -c 'seq 100000 >&2; exit 3' {in} {out}", "99999\n100000"},
    {"sh -c 'kill -TERM $$' {in} {out}", "by a signal"},
};

START_TEST(test_a_failure_names_its_cause)
{
    g_auto(RigRun) run = {.duration_s = 0.1};
    ck_assert(!rig_run(&run, qp_link_command(&stereo, failures[_i].line, 60, NULL), "gain"));
    ck_assert_msg(strstr(run.error->message, failures[_i].words), "%s", run.error->message);
    ck_assert_uint_lt(strlen(run.error->message), 1000);
}

static void *cancel_when_started(void *cancellable)
{
    g_autofree char *path = qp_test_path("started");
    while (g_remove(path) != 0)
        g_usleep(1000);
    g_cancellable_cancel(cancellable);
    return NULL;
}

static const char *const endings[] = {"cp $0 $1", "mkdir $1.d; cp $0 $1.d; exit 3",
                                      "touch $2; sleep 600"};

START_TEST(test_no_temporary_file_is_left)
{
    g_autofree char *path = qp_test_path("folder"), *started = qp_test_path("started"),
                    *folder = NULL;
    g_autofree char *line =
        g_strdup_printf("sh -c 'dirname $0 >%s; %s' {in} {out} %s", path, endings[_i], started);
    g_auto(RigRun) run = {.duration_s = 0.1};
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    GThread *thread = _i == 2 ? g_thread_new(NULL, cancel_when_started, cancellable) : NULL;
    QpLinkOptions options = {48000, 1, 24, cancellable};
    ck_assert_int_eq(rig_run(&run, qp_link_command(&options, line, 600, NULL), "gain"), _i == 0);
    ck_assert(g_file_get_contents(path, &folder, NULL, NULL));
    ck_assert(g_str_has_prefix(folder, g_get_tmp_dir()));
    ck_assert(!g_file_test(g_strchomp(folder), G_FILE_TEST_EXISTS));
    g_clear_pointer(&thread, g_thread_join);
}

START_TEST(test_a_program_has_no_input_and_is_not_shown)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    ck_assert_int_eq(write(ends[1], "typed\n", 6), 6);
    int error_fd = dup(STDERR_FILENO);
    dup2(ends[0], STDIN_FILENO);
    dup2(ends[1], STDERR_FILENO);
    g_auto(RigRun) run = {.duration_s = 0.1};
    const char *line = "sh -c 'echo noise >&2; read word || cp $0 $1' {in} {out}";
    rig_run(&run, qp_link_command(&stereo, line, 60, NULL), "gain");
    dup2(error_fd, STDERR_FILENO);
    qp_assert_near(rig_value(&run, 0), 0, 0.001);
    char bytes[64];
    ck_assert_int_eq(read(ends[0], bytes, sizeof bytes), 6);
}

/* The program's child holds a pipe open for as long as it lives. */
START_TEST(test_the_limit_and_cancelling_kill_the_whole_group)
{
    gboolean is_cancelled = _i;
    g_autofree char *path = qp_test_path("started"), *fifo = qp_test_path(_i ? "a" : "b");
    ck_assert_int_eq(mkfifo(fifo, 0600), 0);
    int fd = open(fifo, O_RDONLY | O_NONBLOCK);
    g_autofree char *line = g_strdup_printf(
        "sh -c 'exec 3>%s; sleep 600 & touch %s; wait' {in} {out}", fifo, _i ? path : "$1");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    GThread *thread = is_cancelled ? g_thread_new(NULL, cancel_when_started, cancellable) : NULL;
    QpLinkOptions options = {48000, 1, 24, cancellable};
    g_auto(RigRun) run = {.duration_s = 0.1};
    ck_assert(!rig_run(&run, qp_link_command(&options, line, _i ? 600 : 0.2, NULL), "gain"));
    ck_assert(is_cancelled ? g_error_matches(run.error, G_IO_ERROR, G_IO_ERROR_CANCELLED)
                           : strstr(run.error->message, "time limit of 0.2 s") != NULL);
    char byte;
    for (int i = 0; read(fd, &byte, 1) != 0; i++, g_usleep(10000))
        ck_assert_msg(i < 1000, "the child lives on");
    g_clear_pointer(&thread, g_thread_join);
}

/* Two hours of this would pass 4 GB, so it is begun as RF64. */
START_TEST(test_a_wide_stimulus_that_stays_short_is_a_plain_wav_file)
{
    QpLinkOptions options = {96000, 4, 24, NULL};
    g_autofree char *path = qp_test_path("wide.wav"), *bytes = NULL;
    g_auto(RigRun) sent = {.duration_s = 0.1}, response = {.duration_s = 0.1};
    ck_assert(rig_run(&sent, qp_link_stimulus(&options, path, NULL), "gain"));
    ck_assert(g_file_get_contents(path, &bytes, NULL, NULL));
    ck_assert_mem_eq(bytes, "RIFF", 4);
    rig_run(&response, qp_link_recording(&options, qp_source_open_file(path, NULL), NULL), "gain");
    qp_assert_near(rig_value(&response, 0), 0, 0.001);
}

static const struct {
    const char *line;
    gboolean settles_slowly;
} kept[] = {
    {"sox {in} -b 16 {out} gain -3 rate 44100 dither", FALSE},
    /* It settles slowly, so takes are repeated with more time. */
    {"sox {in} {out} gain -6 compand 0.1,0.1 -90,-90,-40,-40,0,-20", TRUE},
};

START_TEST(test_a_kept_capture_gives_the_same_results)
{
    const char *methods = "gain thdn max-input dynamic-range imaging";
    QpLinkOptions options = {48000, 1, 24, NULL};
    g_autofree char *path = qp_test_path("capture.wav");
    g_auto(RigRun) live = {.duration_s = 0.2}, again = {.duration_s = 0.2};
    QpLink *link = qp_link_command(&options, kept[_i].line, 60, NULL);
    ck_assert(rig_run(&live, qp_link_save_capture(link, path, NULL), methods));
    rig_run(&again, qp_link_recording(&options, qp_source_open_file(path, NULL), NULL), methods);
    ck_assert_int_eq(again.results[2]->status, QP_SKIPPED);
    ck_assert_int_eq(again.results[4]->status, QP_SKIPPED);
    ck_assert_str_eq(again.results[4]->reason, live.results[4]->reason);
    for (size_t i = 0; i < 4; i += i == 1 ? 2 : 1) {
        qp_assert_near(rig_value(&again, i), rig_value(&live, i), 0.002);
        ck_assert_uint_eq(again.results[i]->channels->warnings,
                          live.results[i]->channels->warnings);
    }
    ck_assert_uint_eq(again.n_takes > 3, kept[_i].settles_slowly);
}

/* J.16's meter reads a sine of 1 kHz as its level, which here is -70 dBFS. */
START_TEST(test_noise_is_read_by_the_calibration_of_each_input)
{
    g_autoptr(QpPlan) plan =
        qp_plan_parse(_i ? "[plan]\nversion=1\nalignment=-20\n[noise-468]\nduration=3"
                         : "[plan]\nversion=1\n[noise-468]\nduration=3",
                      "p", NULL);
    g_autoptr(QpLink) link =
        qp_link_command(&stereo,
                        "sh -c 'sox -n -r 48000 -c 2 -t wav - synth 4 sine 1000 gain -70 | "
                        "sox -m -v 1 $0 -v 1 -t wav - $1' {in} {out}",
                        60, NULL);
    QpCalibration inputs[] = {qp_calibration_assume(-18, NULL), qp_calibration_assume(-9, NULL)};
    g_autoptr(QpResultSet) result_set = NULL;
    ck_assert(qp_job_run(&(QpJob){plan, link, .inputs = inputs}, &result_set, NULL));
    const QpResult *result = qp_result_set_result(result_set, 0);
    ck_assert_msg(result->channels, "%s", result->reason);
    qp_assert_near(result->channels[0].value, _i ? -50 : -52, 0.05);
    qp_assert_near(result->channels[1].value, _i ? -50 : -61, 0.05);
}

START_TEST(test_a_capture_that_cannot_be_written_is_refused_at_once)
{
    g_autofree char *path = qp_test_path("missing/capture.wav");
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_link_save_capture(qp_link_command(&stereo, copy, 60, NULL), path, &error));
    ck_assert(g_error_matches(error, QP_ERROR, QP_ERROR_FILE));
}

static void cancel_the_second(unsigned take, void *cancellable)
{
    if (take == 1)
        g_cancellable_cancel(cancellable);
}

START_TEST(test_a_cancelled_run_keeps_its_capture)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autofree char *path = qp_test_path("part.wav");
    g_auto(RigRun) live = {0.1, cancel_the_second, cancellable, .n_takes = 0},
                   again = {.duration_s = 0.1};
    QpLink *link = qp_link_command(&(QpLinkOptions){48000, 2, 24, cancellable}, copy, 60, NULL);
    ck_assert(!rig_run(&live, qp_link_save_capture(link, path, NULL), "gain thdn"));
    rig_run(&again, qp_link_recording(&stereo, qp_source_open_file(path, NULL), NULL), "gain");
    qp_assert_near(rig_value(&again, 0), 0, 0.001);
}

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, test_any_word_length_has_its_own_noise, word_lengths);
    tcase_add_test(tests, test_floats_pass);
    tcase_add_loop_test(tests, test_an_outline_is_true_to_its_link, 0, 2);
    qp_add_table_test(tests, test_a_misuse_is_refused, misuses);
    qp_add_table_test(tests, test_a_failure_names_its_cause, failures);
    qp_add_table_test(tests, test_no_temporary_file_is_left, endings);
    tcase_add_test(tests, test_a_program_has_no_input_and_is_not_shown);
    tcase_add_loop_test(tests, test_the_limit_and_cancelling_kill_the_whole_group, 0, 2);
    tcase_add_test(tests, test_a_wide_stimulus_that_stays_short_is_a_plain_wav_file);
    qp_add_table_test(tests, test_a_kept_capture_gives_the_same_results, kept);
    tcase_add_loop_test(tests, test_noise_is_read_by_the_calibration_of_each_input, 0, 2);
    tcase_add_test(tests, test_a_capture_that_cannot_be_written_is_refused_at_once);
    tcase_add_test(tests, test_a_cancelled_run_keeps_its_capture);
}
