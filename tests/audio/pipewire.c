/* The client and its source, on PipeWire's JACK. */
#include "base/warning.h"
#include "rig.h"

#include <string.h>

START_TEST(hears_itself_exactly)
{
    g_autoptr(QpTestServer) server = qp_test_server_start_pipewire();
    /* PipeWire waits for nobody, so the period is long enough for a busy machine. */
    qp_test_pipewire_set("clock.force-quantum", 8192);
    g_autoptr(QpJack) jack = rig_open(NULL, 2, 2);
    rig_assert_exact(jack, jack);
}
END_TEST

START_TEST(stalled_peer_is_a_dropout)
{
    g_autoptr(QpTestServer) server = qp_test_server_start_pipewire();
    rig_assert_stall_is_counted();
}
END_TEST

START_TEST(follows_the_quantum)
{
    static const unsigned periods[] = {64, 8192, 256};
    g_autoptr(QpTestServer) server = qp_test_server_start_pipewire();
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 1);
    g_autoptr(QpSource) source = rig_listen(jack, "quasipeak:out_1");
    for (size_t i = 0; i < G_N_ELEMENTS(periods); i++) {
        qp_test_pipewire_set("clock.force-quantum", periods[i]);
        rig_wait_until(qp_jack_status(jack).period_frames == periods[i]);
        rig_skip(source, 8192);
    }
    ck_assert_uint_eq(source->rate_hz, 48000);
}
END_TEST

START_TEST(new_rate_shows_with_its_first_block)
{
    g_autoptr(QpTestServer) server = qp_test_server_start_pipewire();
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 1);
    g_autoptr(QpSource) source = rig_listen(jack, "quasipeak:out_1");
    qp_jack_settle(jack);
    qp_test_pipewire_set("clock.force-rate", 96000);
    rig_wait_until(qp_jack_status(jack).rate_hz == 96000);
    rig_skip(source, 1);
    ck_assert_uint_eq(source->rate_hz, 48000);
    g_autoptr(QpBlock) block = qp_block_new(1);
    while (source->rate_hz == 48000)
        ck_assert(qp_source_read(source, block, QP_BLOCK_FRAMES, NULL));
    ck_assert_uint_eq(source->rate_hz, 96000);
    ck_assert(source->after_discontinuity);
    ck_assert(source->warnings & QP_WARNING_DROPOUT);
}
END_TEST

START_TEST(names_are_kept_apart)
{
    g_autoptr(QpTestServer) server = qp_test_server_start_pipewire();
    rig_assert_names_are_kept_apart();
}
END_TEST

START_TEST(loss_is_noticed_and_survived)
{
    QpTestServer *first = qp_test_server_start_pipewire();
    g_autoptr(QpJack) old = rig_open(NULL, 1, 1);
    qp_test_server_kill(first);
    rig_wait_until(qp_jack_status(old).lost);
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_jack_open(&(QpJackOptions){.n_inputs = 1}, &error));
    ck_assert_msg(strstr(error->message, "start pipewire"), "%s", error->message);

    g_autoptr(QpTestServer) second = qp_test_server_start_pipewire();
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 1);
    g_autoptr(QpSource) source = rig_listen(jack, "quasipeak:out_1");
    rig_skip(source, 4800);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_test_use_pipewire_library();
    tcase_add_test(tests, hears_itself_exactly);
    tcase_add_test(tests, stalled_peer_is_a_dropout);
    tcase_add_test(tests, follows_the_quantum);
    tcase_add_test(tests, new_rate_shows_with_its_first_block);
    tcase_add_test(tests, names_are_kept_apart);
    tcase_add_test(tests, loss_is_noticed_and_survived);
}
