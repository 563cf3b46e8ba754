/* The connections panel of the real window, worked from the keyboard. */
#include "audio/rig.h"
#include "support/display.h"

#define PEER "<b>&amp; (1)"
#define PEER_PORT PEER ":out [L]"

/* The window's inputs in order, each as its sources or "-". */
static const char *list_inputs(const RigPeer *peer)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (unsigned number = 1;; number++) {
        g_autofree char *name = g_strdup_printf("quasipeak:in_%u", number);
        jack_port_t *port = jack_port_by_name(peer->client, name);
        if (!port)
            return g_intern_string(text->str);
        const char **sources = jack_port_get_all_connections(peer->client, port);
        g_autofree char *joined = sources ? g_strjoinv(" + ", (GStrv)sources) : g_strdup("-");
        g_string_append_printf(text, "%s%s", number > 1 ? ", " : "", joined);
        jack_free((void *)sources);
    }
}

static void expect_inputs(const RigPeer *peer, const char *expected)
{
    qp_wait_until(g_str_equal(list_inputs(peer), expected), "wanted “%s”, saw “%s”", expected,
                  list_inputs(peer));
}

static void open_panel(QpTestWindow *window)
{
    qp_test_window_press(window, "ctrl+k");
    qp_wait_until(qp_test_window_count(window) == 2, "the panel did not open");
}

START_TEST(keys_make_and_break_connections_that_outlast_a_restart)
{
    /* From the selected input, Tab reaches the search, the first client, and its button. */
    static const struct {
        const char *keys;
        const char *inputs;
    } steps[] = {
        {"Tab Tab Tab Return", "system:capture_1, system:capture_2"},
        {"shift+Tab Tab Down Down Down Down Return", PEER_PORT ", system:capture_2"},
        {"Return", "-, system:capture_2"},
        {"shift+Tab shift+Tab Down Delete", "-, -"},
        {"Tab Tab Tab Return", "-, system:capture_1, system:capture_2"},
        {"shift+Tab shift+Tab shift+Tab Return", "-, -, -"},
        {"Down Tab Tab Down Down Down Down Return", "-, -, " PEER_PORT},
        {"shift+Tab shift+Tab shift+Tab shift+Tab Up", "-, -, " PEER_PORT ", -"},
    };
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autoptr(RigPeer) peer = rig_peer_new(PEER, 0.1F);
    QpTestWindow *window = qp_test_window_open("");
    expect_inputs(peer, "-, -");
    open_panel(window);
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        qp_test_window_press(window, steps[i].keys);
        expect_inputs(peer, steps[i].inputs);
    }
    qp_test_window_close(window);
    window = qp_test_window_open("");
    expect_inputs(peer, steps[G_N_ELEMENTS(steps) - 1].inputs);
    qp_test_window_close(window);
}

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, qp_test_display_start, qp_test_display_stop);
    tcase_add_test(tests, keys_make_and_break_connections_that_outlast_a_restart);
}
