/* The JACK link on PipeWire. */
#include "audio/rig.h"
#include "links_rig.h"

static void connect_to_itself(QpJack *jack)
{
    g_auto(GStrv) names = g_new0(char *, QP_MAX_CHANNELS + 1);
    for (unsigned c = 0; c < qp_jack_n_outputs(jack); c++) {
        names[c] = g_strdup_printf("set:out_%u", c + 1);
        rig_wait_until(qp_ports_exists(jack, names[c]));
    }
    ck_assert(qp_ports_connect_all(jack, QP_INPUT, (const char *const *)names, NULL));
}

/* This server waits for nobody, so a busy machine may ruin every attempt. No number may be wrong.
 */
START_TEST(test_every_channel_comes_back)
{
    g_autoptr(QpTestServer) server = qp_test_server_start_pipewire();
    g_autoptr(QpJack) jack = rig_open("set", QP_MAX_CHANNELS, QP_MAX_CHANNELS);
    connect_to_itself(jack);
    for (int n_tries = 0; n_tries < 10; n_tries++) {
        g_auto(RigRun) run = {.duration_s = 0.1};
        QpLinkOptions options = {0, QP_MAX_CHANNELS, 24, NULL};
        ck_assert(rig_run(&run, qp_link_jack(&options, jack, NULL), "gain"));
        if (run.results[0]->status != QP_MEASURED)
            continue;
        for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
            qp_assert_near(run.results[0]->channels[c].value, 0, 0.001);
        return;
    }
    ck_abort_msg("never measured");
}

START_TEST(test_a_new_rate_invalidates_the_take)
{
    g_autoptr(QpTestServer) server = qp_test_server_start_pipewire();
    g_autoptr(QpJack) jack = rig_open("set", 1, 1);
    connect_to_itself(jack);
    QpLink *link = qp_link_jack(&(QpLinkOptions){0, 1, 24, NULL}, jack, NULL);
    qp_test_pipewire_set("clock.force-rate", 96000);
    rig_wait_until(qp_jack_status(jack).rate_hz == 96000);
    g_auto(RigRun) run = {.duration_s = 0.1};
    rig_run(&run, link, "gain");
    rig_assert_invalid(&run, 0, "lost");
}

void qp_add_tests(TCase *tests)
{
    qp_test_use_pipewire_library();
    tcase_add_test(tests, test_every_channel_comes_back);
    tcase_add_test(tests, test_a_new_rate_invalidates_the_take);
}
