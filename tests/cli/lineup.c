/* quasipeak-cli lineup: through a codec, on speech, and between two processes on a server. */
#include <math.h>
#include <signal.h>

#include "audio/jack/ports.h"
#include "support/cli.h"
#include "support/server.h"
#include "support/suite.h"

START_TEST(an_ident_survives_a_lossy_codec)
{
    g_autoptr(QpRun) made = qp_cli("generate glits -o @/a.wav --duration 11");
    qp_tool("sox @/a.wav -C 0 @/a.ogg trim 1.7 remix 2 1");
    g_autoptr(QpRun) run = qp_cli("lineup @/a.ogg --json");
    ck_assert_int_eq(run->status, 1);
    ck_assert_str_eq(qp_run_text(run, "signal"), "\"glits\"");
    ck_assert_str_eq(qp_run_text(run, "faults"), "[\"swapped\"]");
    ck_assert_str_eq(qp_run_text(run, "channels[0].carries"), "\"R\"");
    g_autoptr(QpRun) words = qp_cli("lineup @/a.ogg");
    ck_assert_ptr_nonnull(strstr(words->out, "Left and right are swapped."));
}
END_TEST

START_TEST(the_tolerance_and_the_alignment_decide_the_status)
{
    qp_tool("sox -n -r 44100 -c 2 -b 24 @/t.wav synth 3 sine 1000 gain -19.7");
    g_autoptr(QpRun) smpte = qp_cli("lineup @/t.wav --alignment smpte --json");
    g_autoptr(QpRun) strict = qp_cli("lineup @/t.wav --alignment smpte --tolerance 0,2");
    ck_assert_int_eq(smpte->status, 0);
    qp_assert_near(qp_run_number(smpte, "channels[1].error_db"), 0.3, 0.002);
    ck_assert_int_eq(strict->status, 1);
    ck_assert_ptr_nonnull(strstr(strict->out, "0.30 dB high"));
}
END_TEST

START_TEST(speech_is_not_line_up_but_tone_before_it_is)
{
    qp_tool("sh -c 'sox /usr/share/sounds/alsa/[FRS]*.wav @/speech.wav'");
    qp_tool("sox -n -r 48000 -b 16 @/tone.wav synth 8 sine 1000 gain -18");
    qp_tool("sox @/tone.wav @/speech.wav @/both.wav");
    g_autoptr(QpRun) speech = qp_cli("lineup @/speech.wav --json");
    g_autoptr(QpRun) both = qp_cli("lineup @/both.wav --json");
    qp_assert_refused(speech, 3, "no line-up signal");
    ck_assert(isnan(qp_run_number(speech, "channels[0].error_db")));
    ck_assert_int_eq(both->status, 0);
    qp_assert_near(qp_run_number(both, "channels[0].error_db"), 0, 0.005);
}
END_TEST

START_TEST(one_process_receives_what_another_sends)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autoptr(QpJack) watcher = qp_jack_open(&(QpJackOptions){.n_inputs = 1}, NULL);
    GSubprocess *far = qp_cli_start("generate glits --jack --name far --level -19 --invert 2");
    while (!qp_ports_check(watcher, QP_INPUT, "far:out_2", NULL))
        g_usleep(10000);
    g_autoptr(QpRun) near = qp_cli("lineup --jack --in far:out_2 --in far:out_1 --json");
    g_subprocess_send_signal(far, SIGINT);
    g_autoptr(QpRun) sender = qp_cli_wait(far);
    ck_assert_int_eq(sender->status, 0);
    ck_assert_str_eq(qp_run_text(near, "signal"), "\"glits\"");
    ck_assert_str_eq(qp_run_text(near, "faults"), "[\"level\",\"swapped\",\"inverted\"]");
    qp_assert_near(qp_run_number(near, "channels[0].error_db"), -1, 0.005);
}
END_TEST

/* Ogg's order is L C R Ls Rs LFE. */
static const struct {
    const char *file, *effect, *option, *faults;
} orders[] = {
    {"b.ogg", "remix 1 3 2 5 6 4", "", "[]"},
    {"b.ogg", "", "", "[\"swapped\"]"},
    {"b.wav", "remix 1 3 2 5 6 4", "", "[\"swapped\"]"},
    {"b.wav", "remix 1 3 2 5 6 4", "--layout L,C,R,Ls,Rs,LFE", "[]"},
    {"b.wav", "remix 1 3 2 6 5 4", "--layout L,C,R,Ls,Rs,LFE", "[\"swapped\"]"},
    {"b.wav", "remix 5 5 1 2 3 4 5 6", "--layout unused,unused,5.1", "[]"},
};

START_TEST(channels_are_judged_in_their_own_order)
{
    qp_run_free(qp_cli("generate blits -o @/a.wav --rate 16000 --duration 15"));
    qp_tool("sox -D @/a.wav -C 8 @/%s %s", orders[_i].file, orders[_i].effect);
    g_autoptr(QpRun) run = qp_cli("lineup @/%s --json %s", orders[_i].file, orders[_i].option);
    ck_assert_str_eq(qp_run_text(run, "signal"), "\"blits\"");
    ck_assert_str_eq(qp_run_text(run, "faults"), orders[_i].faults);
}
END_TEST

START_TEST(a_gain_switch_is_no_ident)
{
    qp_tool("sox -D -r 8000 -c 2 -n -b 16 @/t.wav synth 3 sine 1000 gain %d : synth 8 sine 1000 "
            "gain -18",
            -24 - 4 * _i);
    g_autoptr(QpRun) run = qp_cli("lineup @/t.wav --json");
    ck_assert_str_eq(qp_run_text(run, "signal"), "\"tone\"");
    ck_assert_str_eq(qp_run_text(run, "faults"), "[]");
    ck_assert_str_eq(qp_run_text(run, "warnings"), "[\"unsettled\"]");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, an_ident_survives_a_lossy_codec);
    tcase_add_test(tests, the_tolerance_and_the_alignment_decide_the_status);
    tcase_add_test(tests, speech_is_not_line_up_but_tone_before_it_is);
    tcase_add_test(tests, one_process_receives_what_another_sends);
    tcase_add_loop_test(tests, channels_are_judged_in_their_own_order, 0, G_N_ELEMENTS(orders));
    tcase_add_loop_test(tests, a_gain_switch_is_no_ident, 0, 4);
}
