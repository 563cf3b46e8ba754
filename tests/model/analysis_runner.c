/* A page's result, and what the bar over it says, on a real server and with no display. */
#include <math.h>

#include "audio/rig.h"
#include "model/analyses/meter.h"
#include "model/requests.h"
#include "model/signal_status.h"
#include "support/cli.h"

#define LOUD "loud:out [L]"
#define QUIET "quiet:out [L]"

static const float loud = 0.5F, quiet = 1e-5F;

static gpointer make(QpSource *source, unsigned n_channels, gconstpointer settings, GError **error)
{
    return g_new0(double, 1);
}

static void feed(gpointer highest, const QpBlock *block)
{
    for (size_t i = 0; i < block->n_frames; i++)
        *(double *)highest = fmax(*(double *)highest, block->channel[0][i]);
}

static void discontinuity(gpointer highest)
{
}

static gpointer report(gpointer highest)
{
    return g_memdup2(highest, sizeof(double));
}

/* Like the noise meter, it keeps its figure over a discontinuity. */
static const QpAnalysis hold = {make,
                                feed,
                                discontinuity,
                                .report = report,
                                .free_state = g_free,
                                .free_result = g_free,
                                .report_interval_s = 0.02};

static QpTestServer *server;
static RigPeer *peers[2];
static QpInstrument *instrument;

static void set_up(void)
{
    g_autofree char *folder = g_strconcat(g_getenv("QP_BUILD_DIR"), "/src/model", NULL);
    g_setenv("GSETTINGS_SCHEMA_DIR", folder, TRUE);
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
    g_autoptr(GSettings) settings = g_settings_new(QP_APP_ID);
    server = qp_test_server_start(48000, 1024);
    peers[0] = rig_peer_new("loud", loud);
    peers[1] = rig_peer_new("quiet", quiet);
    instrument = qp_instrument_new(settings, NULL, NULL);
    qp_instrument_start(instrument);
    qp_run_until(!qp_instrument_is_busy(instrument));
}

static void tear_down(void)
{
    g_object_unref(instrument);
    rig_peer_free(peers[0]);
    rig_peer_free(peers[1]);
    qp_test_server_stop(server);
}

static void connect_input(unsigned input, const char *port)
{
    qp_instrument_request(instrument, (QpRequest){qp_request_connect, .channel = input,
                                                  .ports = (const char *[]){port, NULL}});
    qp_run_until(!qp_instrument_is_busy(instrument));
}

static QpAnalysisRunner *analyse(unsigned input, QpSilence silence)
{
    QpAnalysisRunner *runner =
        qp_analysis_runner_new(instrument, (QpAnalysisSpec){&hold, 1, silence}, NULL);
    qp_analysis_runner_set_range(runner, (QpChannelRange){input, 1});
    qp_analysis_runner_set_shown(runner, TRUE);
    return runner;
}

static double held(QpAnalysisRunner *runner)
{
    const double *highest = qp_analysis_runner_result(runner);
    return highest ? *highest : NAN;
}

static gboolean says(QpAnalysisRunner *runner, const char *title)
{
    return g_str_equal(qp_signal_status_of(instrument, runner)->title, title);
}

START_TEST(no_reading_outlives_its_source)
{
    g_autoptr(QpAnalysisRunner) runner = analyse(0, QP_NO_SIGNAL);
    connect_input(0, LOUD);
    qp_run_until(held(runner) == loud);
    connect_input(1, QUIET);
    qp_run_until(qp_instrument_status(instrument).connected_inputs == 3);
    ck_assert_double_eq(held(runner), loud);
    connect_input(0, QUIET);
    qp_run_until(isnan(held(runner)));
    ck_assert(qp_analysis_runner_status(runner)->is_flowing);
    qp_run_until(!isnan(held(runner)));
    ck_assert_double_eq(held(runner), quiet);
    g_signal_emit_by_name(instrument, "demo-changed");
    ck_assert(isnan(held(runner)));
}

START_TEST(the_status_is_that_of_the_inputs_that_a_page_shows)
{
    g_autoptr(QpAnalysisRunner) tone = analyse(1, QP_NO_SIGNAL), noise = analyse(1, QP_NO_NOISE);
    connect_input(0, LOUD);
    qp_run_until(says(NULL, "Live"));
    ck_assert(says(noise, "Not connected"));
    connect_input(1, QUIET);
    qp_run_until(says(tone, "Silent"));
    ck_assert(says(noise, "Live") && says(NULL, "Live"));
    peers[1]->amplitude = 0;
    qp_run_until(says(noise, "Silent"));
    qp_test_server_signal(server, SIGSTOP);
    qp_run_until(says(NULL, "Server frozen"));
    ck_assert(says(noise, "Server frozen"));
    qp_test_server_signal(server, SIGCONT);
    qp_run_until(says(NULL, "Live"));
}

START_TEST(a_cancelled_file_gives_way_to_the_next)
{
    qp_tool("sox -n -r 48000 @/long.wav synth 20 sine 997");
    qp_tool("sox -n -r 48000 @/short.wav synth 0.5 sine 997");
    g_autofree char *first = qp_test_path("long.wav"), *second = qp_test_path("short.wav");
    g_autoptr(GFile) cancelled = g_file_new_for_path(first), wanted = g_file_new_for_path(second);
    g_autoptr(QpAnalysisRunner) runner = qp_analysis_runner_new(
        instrument, (QpAnalysisSpec){&qp_meter_analysis, QP_MAX_CHANNELS, QP_NO_SIGNAL}, NULL);
    qp_analysis_runner_set_file(runner, cancelled);
    qp_analysis_runner_set_file(runner, wanted);
    qp_run_until(qp_analysis_runner_result(runner));
    const QpMeterRun *run = qp_analysis_runner_result(runner);
    ck_assert_uint_eq(run->n_frames, 24000);
    ck_assert_double_eq(qp_analysis_runner_status(runner)->total_s, 0.5);
}

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, a_cancelled_file_gives_way_to_the_next);
    tcase_add_test(tests, no_reading_outlives_its_source);
    tcase_add_test(tests, the_status_is_that_of_the_inputs_that_a_page_shows);
}
