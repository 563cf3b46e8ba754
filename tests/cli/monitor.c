/* quasipeak-cli monitor, on a server and a source that come and go. */
#include <glib/gstdio.h>
#include <signal.h>

#include "audio/rig.h"
#include "monitor/lines.h"
#include "support/cli.h"

#define wait_for(path, words, n) rig_wait_until(lines_count(lines_in(path), words) >= (n))

#define TWENTY "abcdefghijklmnopqrst"

static const char *const refusals[][2] = {
    {"--log -", "--jack"},
    {"--jack", "--log"},
    {"--jack --log - --alarms silense", "nearest first: silence"},
    {"--jack --log - --over-hold-off -1", "from 0 to 3600"},
    {"--jack --log - --on-alarm @/absent", "no program"},
    {"--jack --log - --layout L,R,C", "only 2"},
    {"--jack --log - --name a:b", "cannot name a JACK client"},
    {"--jack --log - --server " TWENTY TWENTY TWENTY TWENTY TWENTY, "at most 90"},
};

START_TEST(wrong_usage_is_explained)
{
    g_autoptr(QpRun) run = qp_cli("monitor %s", refusals[_i][0]);
    qp_assert_refused(run, 2, refusals[_i][1]);
}
END_TEST

/* Checks every line, and returns the events' words in order, without any dropouts. */
static const char *read_log(const char *path, QpRun *last_interval)
{
    g_autoptr(GString) events = g_string_new(NULL);
    g_auto(GStrv) lines = g_strsplit(lines_in(path), "\n", -1);
    ck_assert(g_str_has_suffix(lines_in(path), "}\n"));
    for (char **line = lines; line[1]; line++) {
        g_autoptr(JsonNode) node = json_from_string(*line, NULL);
        ck_assert_msg(node, "not JSON: %s", *line);
        JsonObject *object = json_node_get_object(node);
        g_autoptr(GDateTime) time =
            g_date_time_new_from_iso8601(json_object_get_string_member(object, "time"), NULL);
        ck_assert(time && json_object_get_int_member(object, "version") == 1);
        const char *event = json_object_get_string_member_with_default(object, "event", NULL);
        ck_assert(json_object_has_member(object, "channels") == !event);
        if (!event) {
            g_clear_pointer(&last_interval->json, json_node_unref);
            last_interval->json = json_node_ref(node);
        } else if (!g_str_equal(event, "dropout")) {
            g_string_append_printf(events, "%s ", event);
        }
    }
    return g_intern_string(events->str);
}

START_TEST(it_outlives_its_server_and_its_source)
{
    g_autofree char *log = qp_test_path("live.log"), *old = qp_test_path("live.log.1");
    g_autofree char *told = qp_test_path("told");
    GSubprocess *monitor = qp_cli_start(
        "monitor --jack --server %s --in 'peer:out [L]' --log @/live.log --interval 0.2 --type "
        "peak "
        "--alarms silence --silence-hold-off 0.3 --on-alarm \"sh -c 'echo \\$QUASIPEAK_EVENT "
        "\\$QUASIPEAK_ACTIVE \\$QUASIPEAK_INPUTS >>@/told'\"",
        qp_test_server_name());
    rig_wait_until(g_file_test(log, G_FILE_TEST_EXISTS));
    QpTestServer *server = qp_test_server_start(48000, 1024);
    wait_for(log, "\"silence\"", 1);
    qp_test_server_stop(server);
    wait_for(log, "\"disconnected\"", 1);
    g_rename(log, old);
    g_subprocess_send_signal(monitor, SIGHUP);
    rig_wait_until(g_file_test(log, G_FILE_TEST_EXISTS));
    server = qp_test_server_start(44100, 1024);
    RigPeer *peer = rig_peer_new("peer", 0.1F);
    wait_for(told, "silence false", 1);
    g_subprocess_send_signal(monitor, SIGTERM);
    g_autoptr(QpRun) run = qp_cli_wait(monitor);
    rig_peer_free(peer);
    ck_assert(run->status == 0 && strstr(run->err, "Waiting for a port"));
    ck_assert_str_eq(read_log(old, run), "connected silence disconnected ");
    ck_assert_str_eq(read_log(log, run), "connected silence ");
    ck_assert_str_eq(lines_in(told),
                     "silence true 1\ndisconnected true\nconnected false\nsilence false 1\n");
    ck_assert_double_eq(qp_run_number(run, "rate"), 44100);
    qp_assert_near(qp_run_number(run, "channels[0].peak.max_dbfs"), -20, 0.01);

    g_autoptr(QpRun) full = qp_cli("monitor --jack --log /dev/full --interval 0.1 --duration 0.6");
    ck_assert_int_eq(full->status, 0);
    ck_assert_uint_eq(lines_count(full->err, "Cannot write the log"), 1);
    ck_assert(strstr(full->err, "lines of the log were lost"));
    g_autoptr(QpRun) namesake = qp_cli("monitor --jack --log - --name system");
    qp_assert_refused(namesake, 3, "already named “system”");
    qp_test_server_stop(server);
}
END_TEST

/* One hangs, one leaves a child behind, and one is still at work when the monitor is stopped. */
static const char *const lingering[][2] = {
    {"sleep 600 & echo began >>@/lingered; wait", "began\n"},
    {"sleep 600 & echo began >>@/lingered", "began\n"},
    {"echo began >>@/lingered; sleep 0.5; echo ended >>@/lingered", "began\nended\n"},
};

/* The command inherits standard error, so qp_cli_wait() returns only when all of it has ended. */
START_TEST(no_alarm_command_is_left_running)
{
    g_autofree char *path = qp_test_path("lingered");
    qp_test_remove(path);
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    GSubprocess *monitor = qp_cli_start("monitor --jack --log - --alarms silence "
                                        "--silence-hold-off 0.1 --on-alarm \"sh -c '%s'\"",
                                        lingering[_i][0]);
    wait_for(path, "began", 1);
    g_subprocess_send_signal(monitor, SIGTERM);
    g_autoptr(QpRun) run = qp_cli_wait(monitor);
    ck_assert_int_eq(run->status, 0);
    ck_assert_str_eq(lines_in(path), lingering[_i][1]);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, wrong_usage_is_explained, refusals);
    tcase_add_test(tests, it_outlives_its_server_and_its_source);
    qp_add_table_test(tests, no_alarm_command_is_left_running, lingering);
}
