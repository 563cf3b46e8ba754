/* PipeWire changes its rate under a measurement. jackd cannot. */
#include "watch.h"

#include <math.h>

#include "support/cli.h"

static const char *const commands[] = {"analyse", "flutter", "lineup"};

/* Returns once the command is wired to the tone. */
static GSubprocess *start_listening(const char *command, QpJack *tone)
{
    GSubprocess *process = qp_cli_start("%s --jack --in tone:out_1 --duration 20 --json", command);
    for (gboolean wired = FALSE; !wired; qp_jack_settle(tone)) {
        g_auto(GStrv) peers = qp_ports_peers(tone, QP_OUTPUT, 0);
        wired = peers[0] != NULL;
    }
    return process;
}

/* The command may open its source only after a change, so the rate goes on changing. */
START_TEST(a_measurement_is_voided)
{
    g_autoptr(QpTestServer) server = watch_start_server(48000);
    g_autoptr(QpJack) tone = rig_open("tone", 0, 1);
    g_autoptr(QpGeneratorThread) generator_thread = qp_generator_thread_new(tone);
    watch_play(generator_thread, 1000);
    GSubprocess *process = start_listening(commands[_i], tone);
    for (int i = 0; g_subprocess_get_identifier(process); i++, g_usleep(200000))
        qp_test_pipewire_set("clock.force-rate", i % 2 ? 48000 : 44100);
    g_autoptr(QpRun) run = qp_cli_wait(process);
    qp_assert_refused(run, 3, "rate changed from");
    ck_assert_msg(!strstr(run->out, "_hz"), "%s", run->out);
}

/* ITU-R BS.1770: a sine of 1 kHz in one channel reads 3.01 below its level in dBFS. */
START_TEST(the_meters_and_the_pages_follow)
{
    static const unsigned rates_hz[] = {96000, 44100};
    g_autoptr(QpTestServer) server = watch_start_server(48000);
    g_autoptr(QpEngine) engine = watch_new_engine("quasipeak:out_1");
    rig_wait_until(watch_look(engine) && status.connected_inputs == 1);
    watch_play(qp_engine_generator_thread(engine), 1000);
    g_autoptr(QpSource) tap = watch_open_tap(engine);
    for (size_t i = 0; i < G_N_ELEMENTS(rates_hz); i++) {
        rig_skip(tap, 1);
        guint64 n_dropouts = tap->n_dropouts;
        qp_reader_reset_loudness(watched);
        qp_test_pipewire_set("clock.force-rate", rates_hz[i]);
        rig_wait_until(watch_look(engine) && status.rate_hz == rates_hz[i]);
        watch_for(engine, 0.7);
        rig_wait_until(watch_look(engine) && fabs(seen.loudness.momentary_lufs + 21.01) < 0.02);
        ck_assert(seen.loudness.in_doubt);
        rig_skip(tap, 1);
        ck_assert(tap->rate_hz == rates_hz[i] && tap->n_dropouts > n_dropouts);
    }
}

void qp_add_tests(TCase *tests)
{
    qp_test_use_pipewire_library();
    qp_add_table_test(tests, a_measurement_is_voided, commands);
    tcase_add_test(tests, the_meters_and_the_pages_follow);
}
