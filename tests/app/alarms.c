/* The window's alarms: off at first, then seen from any page, logged, notified and remembered. */
#include <gio/gio.h>
#include <stdio.h>

#include "audio/rig.h"
#include "monitor/lines.h"
#include "support/display.h"

static const char *_Atomic notified = "";

static GDBusMessage *on_message(GDBusConnection *bus, GDBusMessage *message, gboolean incoming,
                                gpointer data)
{
    if (g_strcmp0(g_dbus_message_get_member(message), "Notify") != 0)
        return message;
    const char *summary = NULL;
    g_variant_get_child(g_dbus_message_get_body(message), 3, "&s", &summary);
    notified = g_intern_string(summary);
    g_object_unref(message);
    return NULL;
}

static void pose_as_desktop(void)
{
    g_autoptr(GDBusConnection) bus = g_bus_get_sync(G_BUS_TYPE_SESSION, NULL, NULL);
    g_dbus_connection_add_filter(bus, on_message, NULL, NULL);
    g_variant_unref(g_dbus_connection_call_sync(
        bus, "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus", "RequestName",
        g_variant_new("(su)", "org.freedesktop.Notifications", 0), NULL, 0, -1, NULL, NULL));
}

static char *write_settings(const char *log, const char *told)
{
    char *path = g_build_filename(g_getenv("XDG_CONFIG_HOME"), "quasipeak", "quasipeak.ini", NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *text =
        g_strdup_printf("[settings]\nversion=1\nalarm-log='%s'\nalarm-command='touch %s'\n"
                        "alarm-rules={'over': (true, -10.0, 0.0, 1.0)}\n",
                        log, told);
    g_mkdir_with_parents(folder, 0700);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
    return path;
}

START_TEST(an_alarm_reaches_the_user_from_any_page)
{
    g_autofree char *log = qp_test_path("window.log"), *told = qp_test_path("told");
    qp_test_display_start();
    pose_as_desktop();
    g_autofree char *settings = write_settings(log, told);
    QpTestServer *server = qp_test_server_start(48000, 1024);
    RigPeer *peer = rig_peer_new("peer", 0.5F);
    QpTestWindow *window = qp_test_window_open("--in 'peer:out [L]'");
    qp_test_activate("page::lineup");
    qp_test_window_expect_title(window, "Quasipeak");
    ck_assert(!g_file_test(log, G_FILE_TEST_EXISTS));
    qp_test_activate("alarms");
    qp_test_window_expect_title(window, "Quasipeak — ALARM");
    qp_wait_until(*notified && g_file_test(told, G_FILE_TEST_EXISTS), "nobody was told");
    ck_assert_str_eq(notified, "Over: input 1 (-6.0 dBTP)");
    qp_test_activate("show-alarms");
    qp_wait_until(qp_test_window_count(window) == 2, "no list of events");
    g_autofree char *rotated = qp_test_path("window.log.1");
    qp_wait_until(strstr(lines_in(log), "\"over\""), "nothing is logged");
    ck_assert(rename(log, rotated) == 0);
    qp_test_window_signal(window, SIGHUP);
    qp_wait_until(g_file_test(log, G_FILE_TEST_EXISTS), "the log is not reopened");
    qp_test_window_expect_title(window, "Quasipeak — ALARM");
    qp_test_window_close(window);
    ck_assert(strstr(lines_in(rotated), "\"event\":\"over\",\"active\":true,\"inputs\":[1]"));
    ck_assert(strstr(lines_in(log), "\"channels\":[{"));
    ck_assert(strstr(lines_in(settings), "alarms=true"));
    rig_peer_free(peer);
    qp_test_server_stop(server);
    qp_test_display_stop();
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, an_alarm_reaches_the_user_from_any_page);
}
