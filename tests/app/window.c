/* The real window, on a real server, fed by other clients. */
#include <math.h>

#include "app/dial.h"
#include "audio/rig.h"
#include "support/server.h"

#define LEFT "left:out [L]"
#define RIGHT "right:out [L]"

typedef struct {
    QpTestServer *server;
    RigPeer *left;
    RigPeer *right;
} Studio;

/* jackd now and then turns a client away while another arrives, so its tools are tried again. */
static void connection(const char *from, const char *to)
{
    qp_wait_until(qp_test_run_tool((const char *[]){"jack_connect", from, to, NULL}),
                  "cannot connect %s to %s", from, to);
}

/* All that jack_lsp says of the ports whose names hold this text, and of their connections. */
static const char *list_ports(const char *text)
{
    g_autofree char *out = qp_test_ask_tool((const char *[]){"jack_lsp", "-c", text, NULL});
    return g_intern_string(out ? out : "");
}

static void expect_connection(const char *from, const char *to)
{
    qp_wait_until(strstr(list_ports(from), to), "no connection from %s to %s", from, to);
}

static RigPeer *start_tone(const char *name, float level_dbfs)
{
    return rig_peer_new(name, powf(10, level_dbfs / 20));
}

static gboolean feeds(RigPeer *peer, const char *port)
{
    return jack_port_connected_to(peer->port, port);
}

static Studio open_studio(void)
{
    Studio studio = {.server = qp_test_server_start(48000, 1024)};
    studio.left = start_tone("left", -10);
    studio.right = start_tone("right", -22);
    return studio;
}

static void close_studio(Studio studio)
{
    rig_peer_free(studio.left);
    rig_peer_free(studio.right);
    qp_test_server_stop(studio.server);
}

static QpTwinReading read_needles(QpTestWindow *window)
{
    g_autofree QpPicture *picture = qp_test_window_picture(window);
    return qp_read_twin_ppm(picture);
}

/* To 0.05 of a mark, or 0.2 dB, and three times running, so that no passing swing will do. */
static void expect_needles(QpTestWindow *window, double red, double green)
{
    QpTwinReading seen;
    int n_right = 0;
    qp_wait_until((seen = read_needles(window),
                   n_right = fabs(seen.red - red) < 0.05 && fabs(seen.green - green) < 0.05
                                 ? n_right + 1
                                 : 0) == 3,
                  "wanted PPM %g and %g, saw %g and %g", red, green, seen.red, seen.green);
}

/* IEC 60268-10 Type IIa: alignment level is mark 4, and marks 2 to 7 are 4 dB apart. */
static void check_that_needles_follow_the_alignment(QpTestWindow *window)
{
    qp_test_activate("layout::bbc");
    expect_needles(window, 6, 3);
    qp_test_activate("alignment('-14')");
    qp_test_activate("alignment('+4')");
    ck_assert(strstr(qp_test_window_messages(window), "“+4” is not an alignment"));
    expect_needles(window, 5, 2);
}

static void check_that_a_mistyped_port_connects_nothing(void)
{
    QpTestWindow *window = qp_test_window_open("--in '" LEFT "' --in 'rigth:out [L]'");
    qp_test_window_expect_title(window, "Quasipeak — Not connected");
    ck_assert(strstr(qp_test_window_messages(window), RIGHT));
    qp_test_window_close(window);
}

/* To start the program costs more than any check, so each start serves several. */
START_TEST(each_instance_gets_back_its_layout_alignment_connections_and_size)
{
    Studio studio = open_studio();
    QpTestWindow *first = qp_test_window_open("--in '" LEFT "'");
    connection(RIGHT, "quasipeak:in_2");
    qp_test_window_resize(first, 1024, 600);
    check_that_needles_follow_the_alignment(first);
    QpTestWindow *second = qp_test_window_open("--in '" RIGHT "'");
    qp_test_activate("alignment::smpte");
    qp_test_window_end(first, SIGHUP);
    ck_assert_str_eq(qp_test_action_state("layout"), "'studio'");
    qp_test_window_close(second);
    check_that_a_mistyped_port_connects_nothing();

    first = qp_test_window_open("");
    ck_assert_str_eq(qp_test_action_state("layout"), "'bbc'");
    expect_needles(first, 6.5, 3.5);
    g_autofree QpPicture *picture = qp_test_window_picture(first);
    ck_assert_int_eq(picture->width, 1024);
    ck_assert_int_eq(picture->height, 600);
    second = qp_test_window_open("");
    rig_wait_until(feeds(studio.right, "quasipeak-2:in_1"));
    ck_assert(feeds(studio.left, "quasipeak:in_1") && !feeds(studio.right, "quasipeak:in_1"));
    qp_test_window_close(second);
    qp_test_window_close(first);
    close_studio(studio);
}

/* Returns the server that it started in place of the one that it killed. */
static QpTestServer *check_that_still_meters_are_explained(QpTestWindow *window,
                                                           QpTestServer *server)
{
    qp_test_window_expect_title(window, "Quasipeak — Silent");
    RigPeer *tone = start_tone("left", -60);
    connection(LEFT, "quasipeak:in_1");
    qp_test_window_expect_title(window, "Quasipeak");
    rig_peer_free(tone);
    qp_test_server_kill(server);
    qp_test_window_expect_title(window, "Quasipeak — Server lost");
    server = qp_test_server_start(44100, 512);
    expect_connection("system:capture_2", "quasipeak:in_1");
    return server;
}

START_TEST(the_demo_stands_in_for_a_missing_server_and_each_state_is_told_apart)
{
    QpTestWindow *window = qp_test_window_open("--demo-if-no-server --in system:capture_2");
    qp_test_window_expect_title(window, "Quasipeak — Demo");
    qp_test_activate("demo");
    qp_test_window_expect_title(window, "Quasipeak — No server");
    QpTestServer *server = qp_test_server_start(48000, 1024);
    expect_connection("system:capture_2", "quasipeak:in_1");
    qp_test_activate("demo");
    qp_test_window_expect_title(window, "Quasipeak — Demo");
    qp_test_window_close(window);

    window = qp_test_window_open("--demo-if-no-server");
    ck_assert_str_eq(qp_test_action_state("demo"), "false");
    expect_connection("system:capture_2", "quasipeak:in_1");
    server = check_that_still_meters_are_explained(window, server);
    qp_test_window_close(window);
    qp_test_server_stop(server);
}

static void check_that_keys_open_the_panels(QpTestWindow *window, unsigned n_open)
{
    qp_test_window_press(window, "F11");
    qp_wait_until(g_str_equal(qp_test_action_state("full-screen"), "true"), "F11 did nothing");
    static const char *const keys[] = {"ctrl+k", "ctrl+l"};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        qp_test_window_press(window, keys[i]);
        qp_wait_until(qp_test_window_count(window) == n_open + 1, "%s opened nothing", keys[i]);
        qp_test_window_press(window, "Escape");
        qp_wait_until(qp_test_window_count(window) == n_open, "Escape did not close %s", keys[i]);
    }
    qp_test_window_press(window, "ctrl+question");
    qp_wait_until(qp_test_window_count(window) == n_open + 1, "no list of shortcuts");
    qp_test_activate("about");
    qp_wait_until(qp_test_window_count(window) == n_open + 2, "no About window");
}

static void check_that_settings_were_set_aside(QpTestWindow *window, const char *path,
                                               const char *damaged)
{
    const char *named = strstr(qp_test_window_messages(window), path);
    ck_assert(named);
    g_autofree char *aside = g_strndup(named, strcspn(named, "\n") - strlen(".")), *kept = NULL;
    ck_assert(g_file_get_contents(aside, &kept, NULL, NULL));
    ck_assert_str_eq(kept, damaged);
}

START_TEST(files_and_keys_work_with_damaged_settings_and_no_server)
{
    g_autofree char *folder = g_build_filename(g_getenv("XDG_CONFIG_HOME"), "quasipeak", NULL);
    g_autofree char *path = g_build_filename(folder, "desk.ini", NULL);
    ck_assert(g_mkdir_with_parents(folder, 0700) == 0);
    ck_assert(g_file_set_contents(path, "[sett", -1, NULL));
    QpTestWindow *window =
        qp_test_window_open("--name desk /usr/share/sounds/alsa/Front_Left.wav absent.wav");
    qp_test_window_expect_title(window, "Quasipeak — desk — No server");
    check_that_settings_were_set_aside(window, path, "[sett");
    qp_wait_until(qp_test_window_count(window) == 3, "the files were not opened");
    check_that_keys_open_the_panels(window, 3);
    qp_test_window_close(window);
}

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, qp_test_display_start, qp_test_display_stop);
    tcase_add_test(tests, each_instance_gets_back_its_layout_alignment_connections_and_size);
    tcase_add_test(tests, the_demo_stands_in_for_a_missing_server_and_each_state_is_told_apart);
    tcase_add_test(tests, files_and_keys_work_with_damaged_settings_and_no_server);
}
