/* quasipeak-cli test on files: sox as the equipment, plans, references, reports and refusals. */
#include <math.h>
#include <signal.h>

#include "support/cli.h"
#include "support/suite.h"

#define COPY "--command 'cp {in} {out}'"
#define VALUE(result) "results[" #result "].channels[0].value"

static void write_file(const char *name, const char *text)
{
    g_autofree char *path = qp_test_path(name);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
}

static gboolean exists(const char *name)
{
    g_autofree char *path = qp_test_path(name);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

/* sox's manual gives 100 dB of rejection for "rate -l" and 125 dB for -h. -q is a bare cubic. */
static const struct {
    const char *quality;
    int status;
} resamplers[] = {{"-h", 0}, {"-q", 1}};

START_TEST(a_resampler_is_held_to_its_manual)
{
    g_autoptr(QpRun) down = qp_cli("test aliasing --set aliasing.max=-125 --bits float --rate 96k "
                                   "--channels 1 --json --command 'sox {in} {out} rate %s 48k'",
                                   resamplers[_i].quality);
    g_autoptr(QpRun) up = qp_cli("test imaging --set imaging.max=-125 --set lowest-frequency=500 "
                                 "--bits float --channels 1 --json "
                                 "--command 'sox {in} {out} rate %s 96k'",
                                 resamplers[_i].quality);
    ck_assert_msg(down->status == resamplers[_i].status, "%s", down->err);
    ck_assert_msg(up->status == resamplers[_i].status, "%s", up->err);
    if (resamplers[_i].status == 0)
        return;
    /* Halving the rate with no filter passes every alias whole. */
    qp_assert_near(qp_run_number(down, VALUE(0)), 0, 0.01);
    /* Midway, a cubic through four points has the gain (9 cos(w/2) - cos(3w/2)) / 8. What it
     * lacks of 1 is shared equally between the tone and its image. */
    double w = 2 * M_PI * 10000 / 48000, midway = (9 * cos(w / 2) - cos(3 * w / 2)) / 8;
    qp_assert_near(qp_run_number(up, VALUE(0)), 20 * log10((1 - midway) / 2), 0.01);
}
END_TEST

/* Sixteen dithered bits have their noise at -94.11 dBFS, here before a pad of 20 dB. */
START_TEST(a_pad_flatters_no_limit_in_a_run_or_when_it_is_reopened)
{
    const char *padded =
        "test mtn --bits 16 --command 'sox {in} -e float -b 32 {out} gain -20' --json";
    g_autoptr(QpRun) unset = qp_cli("%s --report @/unset.json", padded);
    qp_assert_near(qp_run_number(unset, VALUE(0)), -114.11, 0.3);
    g_autoptr(QpRun) held = qp_cli("test --results @/unset.json --set mtn.max=-100");
    ck_assert_int_eq(held->status, 1);
    ck_assert_ptr_nonnull(strstr(held->out, "loop-gain"));
    g_autoptr(QpRun) own =
        qp_cli("%s --set output=analogue --set emphasis=j17 --report @/own.json", padded);
    qp_assert_near(qp_run_number(own, VALUE(0)), -94.11, 0.3);
    ck_assert_ptr_nonnull(strstr(own->out, "\"J.17\""));
    g_autoptr(QpRun) reopened = qp_cli("test --results @/own.json --json");
    ck_assert_str_eq(reopened->out, own->out);
    /* The floor is the same noise, whichever way the reference gave it. */
    g_autoptr(QpRun) floored = qp_cli("%s --set output=digital --reference @/own.json", padded);
    qp_assert_near(qp_run_number(floored, "results[0].channels[0].floor"), -114.11, 0.3);
}
END_TEST

START_TEST(no_value_of_an_option_is_dropped_silently)
{
    g_autoptr(QpRun) overridden = qp_cli("test gain " COPY " --rate 8k --rate 16k --json");
    ck_assert_int_eq(overridden->status, 0);
    ck_assert_double_eq(qp_run_number(overridden, "conditions.rate"), 16000);
    ck_assert_ptr_nonnull(strstr(overridden->err, "“16k” is used, and “8k” is not"));
    g_autoptr(QpRun) same = qp_cli("test gain " COPY " --rate 8k --rate 8k");
    ck_assert_ptr_null(strstr(same->err, "--rate"));
    g_autoptr(QpRun) two = qp_cli("test --results @/a.json --results @/b.json");
    ck_assert_int_eq(two->status, 2);
    ck_assert_ptr_nonnull(strstr(two->err, "--results takes one file"));
}
END_TEST

START_TEST(a_plan_decides_the_status_and_a_saved_run_takes_other_limits)
{
    write_file("loose.plan", "[plan]\nversion=1\n[gain]\ntolerance=1\n");
    write_file("tight.plan", "[plan]\nversion=1\nname=Tight\n[gain]\ntolerance=0,25 dB\n");
    g_autoptr(QpRun) run = qp_cli("test --plan @/loose.plan --command 'sox {in} {out} gain -0.5' "
                                  "--report @/run.json --report @/run.csv --equipment 'Pad <1>'");
    ck_assert_int_eq(run->status, 0);
    ck_assert_ptr_nonnull(strstr(run->out, "-0.500"));
    ck_assert(exists("run.csv"));
    g_autoptr(QpRun) tight = qp_cli("test --results @/run.json --plan @/tight.plan --json");
    qp_assert_refused(tight, 1, "Failed: gain. Channel");
    ck_assert_ptr_nonnull(strstr(tight->out, "Pad <1>"));
    ck_assert_ptr_nonnull(strstr(tight->out, "limits of Tight"));
    g_autoptr(QpRun) lower = qp_cli("test --results @/run.json --set gain.max=-0.75");
    qp_assert_refused(lower, 1, "the limit is -0.75");
    g_autoptr(QpRun) setting = qp_cli("test --results @/run.json --set frequency=400");
    qp_assert_refused(setting, 2, "needs a new run");
}
END_TEST

START_TEST(a_saved_run_of_the_interface_is_taken_out)
{
    g_autoptr(QpRun) bare =
        qp_cli("test gain delay polarity thdn --channels 1 --report @/bare.json "
               "--command 'sox {in} {out} vol -0.5 pad 96s'");
    g_autoptr(QpRun) run =
        qp_cli("test gain delay polarity thdn mtg --channels 1 --reference @/bare.json --json "
               "--command 'sox {in} {out} vol -0.25 pad 240s'");
    qp_assert_near(qp_run_number(run, VALUE(0)), 20 * log10(0.5), 0.001);
    qp_assert_near(qp_run_number(run, VALUE(1)), 3, 0.0001);
    ck_assert_double_eq(qp_run_number(run, VALUE(2)), 1);
    ck_assert_str_eq(qp_run_text(run, "results[3].channels[0].warnings"), "[\"noise-limited\"]");
    ck_assert_ptr_nonnull(strstr(run->err, "left out of mtg"));
    ck_assert_ptr_nonnull(strstr(run->out, "left out of mtg"));
    g_autoptr(QpRun) stereo = qp_cli("test gain --reference @/bare.json " COPY);
    qp_assert_refused(stereo, 2, "number of channels");
}
END_TEST

START_TEST(a_stimulus_and_a_kept_capture_are_measured_as_recordings)
{
    g_autoptr(QpRun) made = qp_cli("test gain delay --set normal-level=0dBu0s --alignment smpte "
                                   "--stimulus @/s.wav");
    qp_assert_refused(made, 0, "delay is left out");
    qp_tool("sox @/s.wav @/r.wav gain -3 pad 0.4 0.2");
    g_autoptr(QpRun) first = qp_cli("test gain --response @/r.wav --keep @/kept.wav --json");
    g_autoptr(QpRun) again = qp_cli("test gain --response @/kept.wav --json");
    qp_assert_near(qp_run_number(first, VALUE(0)), -3, 0.001);
    qp_assert_near(qp_run_number(again, VALUE(0)), -3, 0.001);
    g_autoptr(QpRun) both = qp_cli("test gain thdn --set gain.min=0 --response @/r.wav --json");
    qp_assert_refused(both, 3, "Invalid: thdn");
    ck_assert_str_eq(qp_run_text(both, "results[0].status"), "\"fail\"");
    g_autoptr(QpRun) over = qp_cli("test gain --response @/r.wav --keep @/./r.wav");
    qp_assert_refused(over, 2, "already uses");
}
END_TEST

START_TEST(an_interrupted_run_keeps_what_was_measured)
{
    write_file("stall.sh", "cd \"$(dirname \"$0\")\"\n"
                           "if [ -e once ]; then touch twice; exec sleep 100; fi\n"
                           "touch once; cp \"$1\" \"$2\"\n");
    GSubprocess *process =
        qp_cli_start("test gain thdn --command 'sh @/stall.sh {in} {out}' --report @/part.json");
    for (int i = 0; i < 6000 && !exists("twice"); i++)
        g_usleep(10000);
    g_subprocess_send_signal(process, SIGINT);
    g_autoptr(QpRun) run = qp_cli_wait(process);
    qp_assert_refused(run, 3, "stopped before its end");
    g_autoptr(QpRun) saved = qp_cli("test --results @/part.json --json");
    ck_assert_int_eq(saved->status, 3);
    qp_assert_near(qp_run_number(saved, VALUE(0)), 0, 0.001);
    ck_assert_ptr_null(strstr(saved->out, "\"thdn\""));
}
END_TEST

START_TEST(a_shipped_plan_can_be_copied_and_the_list_names_it)
{
    g_autoptr(QpRun) list = qp_cli("test --list");
    ck_assert(strstr(list->out, "multitone") && strstr(list->out, "band-edge") &&
              strstr(list->out, "circuit"));
    g_autoptr(QpRun) shown = qp_cli("test --show-plan quick");
    write_file("mine.plan", shown->out);
    g_autoptr(QpRun) run =
        qp_cli("test --plan @/mine.plan --channels 1 --command 'sox {in} {out} vol -1'");
    qp_assert_refused(run, 1, "Failed: polarity");
}
END_TEST

static const struct {
    const char *words;
    int status;
    const char *message;
} refusals[] = {
    {COPY, 2, "either methods or a --plan"},
    {"gain --plan quick " COPY, 2, "either methods or a --plan"},
    {"--plan qiuck " COPY, 2, "nearest first: quick"},
    {"gain", 2, "Give one link"},
    {"gain --demo " COPY, 2, "Give one link"},
    {"gain --jack", 2, "--out and --in"},
    {"gain --jack --out a:1 --in a:2 --in a:3", 2, "one port for each channel"},
    {"gain --bits 23 " COPY, 2, "or float"},
    {"gain --set bandedge=9k " COPY, 2, "nearest are: band-edge"},
    {"gain --report @/a.doc " COPY, 2, "a.doc"},
    {"gain --report @/none/a.json " COPY, 3, "a.json"},
    {"gain --reference @/a.json --report @/a.json " COPY, 2, "already uses"},
    {"gain --reference @/absent.json " COPY, 3, "absent.json"},
    {"--results @/a.json " COPY, 2, "--command is for a new run"},
    {"gain --time-limit 0.1 --command 'sh -c \"exec sleep 100\" {in} {out}'", 3, "0.1 s"},
};

START_TEST(a_wrong_request_is_refused_with_its_cause)
{
    g_autoptr(QpRun) run = qp_cli("test %s", refusals[_i].words);
    qp_assert_refused(run, refusals[_i].status, refusals[_i].message);
    ck_assert_str_eq(run->out, "");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, a_resampler_is_held_to_its_manual, resamplers);
    tcase_add_test(tests, a_pad_flatters_no_limit_in_a_run_or_when_it_is_reopened);
    tcase_add_test(tests, no_value_of_an_option_is_dropped_silently);
    tcase_add_test(tests, a_plan_decides_the_status_and_a_saved_run_takes_other_limits);
    tcase_add_test(tests, a_saved_run_of_the_interface_is_taken_out);
    tcase_add_test(tests, a_stimulus_and_a_kept_capture_are_measured_as_recordings);
    tcase_add_test(tests, an_interrupted_run_keeps_what_was_measured);
    tcase_add_test(tests, a_shipped_plan_can_be_copied_and_the_list_names_it);
    qp_add_table_test(tests, a_wrong_request_is_refused_with_its_cause, refusals);
}
