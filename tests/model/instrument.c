/* The instrument never waits for the server, and what is asked meanwhile is done in order. */
#include "model/instrument.h"

#include <signal.h>

#include "audio/rig.h"
#include "model/patchbay.h"
#include "support/recorder.h"

#define PEER_PORT "peer:out [L]"

static QpTestServer *server;
static RigPeer *peer;
static QpInstrument *instrument;

static void set_up(void)
{
    g_autofree char *folder = g_strconcat(g_getenv("QP_BUILD_DIR"), "/src/model", NULL);
    g_setenv("GSETTINGS_SCHEMA_DIR", folder, TRUE);
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
    g_autoptr(GSettings) settings = g_settings_new(QP_APP_ID);
    server = qp_test_server_start(48000, 1024);
    peer = rig_peer_new("peer", 0.5F);
    instrument = qp_instrument_new(settings, NULL, NULL);
}

static void tear_down(void)
{
    g_object_unref(instrument);
    g_clear_pointer(&peer, rig_peer_free);
    qp_test_server_stop(server);
}

static void assert_saved(const char *expected)
{
    g_auto(GStrv) saved = g_settings_get_strv(qp_instrument_settings(instrument), "wires");
    g_autofree char *text = g_strjoinv(", ", saved);
    ck_assert_str_eq(text, expected);
}

/* Had any call waited, it would have come back with the server given up for hung. */
START_TEST(a_frozen_server_holds_nothing_up_and_gets_every_request_later)
{
    QpGenerator *generator = qp_instrument_generator(instrument);
    QpPatchbay patchbay = {instrument, .direction = QP_INPUT};
    qp_test_server_signal(server, SIGSTOP);
    qp_instrument_start(instrument);
    qp_instrument_choose_n_inputs(instrument, 3);
    qp_patchbay_read(&patchbay);
    patchbay.chosen = 2;
    qp_patchbay_toggle(&patchbay, PEER_PORT);
    qp_generator_start(generator);
    if (_i)
        qp_generator_stop(generator);
    for (int n = 0; n < 2; n++)
        g_main_context_iteration(NULL, TRUE);
    ck_assert_int_eq(qp_instrument_status(instrument).state, QP_SERVER_CONNECTING);
    ck_assert(qp_instrument_is_busy(instrument) && !qp_generator_is_sounding(generator));

    qp_test_server_signal(server, SIGCONT);
    qp_run_until(!qp_instrument_is_busy(instrument));
    ck_assert_pstr_eq(qp_instrument_peers(instrument, QP_INPUT, 2)[0], PEER_PORT);
    ck_assert_int_eq(qp_generator_is_sounding(generator), !_i);
    assert_saved("in_3 " PEER_PORT);
    qp_patchbay_clear(&patchbay);
}

START_TEST(a_port_that_is_asked_about_is_checked)
{
    qp_instrument_start(instrument);
    qp_run_until(qp_instrument_port_fault(instrument, QP_OUTPUT, PEER_PORT));
    ck_assert(strstr(qp_instrument_port_fault(instrument, QP_OUTPUT, PEER_PORT), "sends audio"));
    ck_assert(!qp_instrument_port_fault(instrument, QP_INPUT, PEER_PORT));
    qp_run_until(!qp_instrument_is_busy(instrument));
    ck_assert(!qp_instrument_port_fault(instrument, QP_INPUT, PEER_PORT));
}

/* With no jackd to be found, the demo fails after the requests that count on it have been made. */
START_TEST(a_demo_that_fails_leaves_the_users_connections_and_sends_nothing)
{
    QpGenerator *generator = qp_instrument_generator(instrument);
    qp_instrument_connect(instrument, (const char *[]){PEER_PORT, NULL});
    qp_instrument_start(instrument);
    qp_run_until(!qp_instrument_is_busy(instrument));
    Recorder *recorder = recorder_new();
    recorder_connect(recorder, 2);
    g_autofree char *path = g_strdup(g_getenv("PATH"));
    g_setenv("PATH", "/nonexistent", TRUE);
    qp_instrument_set_demo(instrument, TRUE);
    qp_instrument_set_equipment(instrument, qp_equipment_type_find("converter", NULL));
    qp_generator_start(generator);
    qp_run_until(!qp_instrument_is_busy(instrument));
    g_setenv("PATH", path, TRUE);
    ck_assert(!qp_instrument_is_demo(instrument) && !qp_generator_status(generator).on);
    ck_assert_double_eq(recorder_take_highest_dbfs(recorder), -INFINITY);
    ck_assert_pstr_eq(qp_instrument_peers(instrument, QP_INPUT, 0)[0], PEER_PORT);
    assert_saved("in_1 " PEER_PORT);
    recorder_free(recorder);
}

static void wait_for_answers(void)
{
    qp_run_until(!qp_instrument_is_busy(instrument));
}

static void assert_not_blank_when_ready(void)
{
    ck_assert(qp_instrument_is_busy(instrument) ||
              qp_instrument_status(instrument).state != QP_SERVER_CONNECTING);
}

static double present_peak_dbfs(QpReader *reader)
{
    static QpSnapshot snapshot;
    qp_reader_take_snapshot(reader, &snapshot);
    return snapshot.readings[0].recent_dbfs;
}

/* The meter falls by 20 dB in 1.7 s, so it would still show the demo's programme. */
START_TEST(a_visit_to_the_demo_keeps_a_patch_under_way_and_leaves_no_reading)
{
    static QpReaderSetup setup = {.n_probes = 1};
    setup.probes[0].type = qp_meter_type_find("true-peak");
    QpBank *bank = qp_engine_bank(qp_instrument_engine(instrument));
    QpReader *reader = qp_reader_new(bank, &setup);
    QpPatchbay patchbay = {instrument, .direction = QP_INPUT};
    g_clear_pointer(&peer, rig_peer_free); /* a process can use only one server at a time */
    qp_instrument_start(instrument);
    qp_instrument_choose_n_inputs(instrument, 3);
    qp_patchbay_read(&patchbay);
    patchbay.chosen = 2;
    qp_patchbay_toggle(&patchbay, "system:capture_1");
    qp_instrument_set_demo(instrument, TRUE);
    g_signal_connect(instrument, "changed", assert_not_blank_when_ready, NULL);
    wait_for_answers();
    assert_saved("in_3 system:capture_1");
    qp_run_until(present_peak_dbfs(reader) > -40);

    qp_instrument_set_demo(instrument, FALSE);
    wait_for_answers();
    ck_assert_double_eq(present_peak_dbfs(qp_reader_new(bank, &setup)), -INFINITY);
    ck_assert_pstr_eq(qp_instrument_peers(instrument, QP_INPUT, 2)[0], "system:capture_1");
    qp_patchbay_clear(&patchbay);
}

START_TEST(a_start_outlasts_the_reopening_that_was_asked_for_before_it)
{
    QpGenerator *generator = qp_instrument_generator(instrument);
    qp_instrument_start(instrument);
    qp_generator_start(generator);
    wait_for_answers();
    qp_instrument_choose_n_inputs(instrument, 8);
    qp_generator_start(generator);
    wait_for_answers();
    ck_assert(qp_generator_status(generator).on && qp_generator_is_sounding(generator));
}

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, a_frozen_server_holds_nothing_up_and_gets_every_request_later, 0, 2);
    tcase_add_test(tests, a_port_that_is_asked_about_is_checked);
    tcase_add_test(tests, a_demo_that_fails_leaves_the_users_connections_and_sends_nothing);
    tcase_add_test(tests, a_visit_to_the_demo_keeps_a_patch_under_way_and_leaves_no_reading);
    tcase_add_test(tests, a_start_outlasts_the_reopening_that_was_asked_for_before_it);
}
