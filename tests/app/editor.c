/* The layout editor of the real window, worked from the keyboard. */
#include <string.h>

#include "support/display.h"
#include "support/server.h"

#define VU(inputs, label) "('needle', 'vu', '" inputs "', 'none', false, '" label "')"

/* The units of the layout in the settings file, or "". */
static const char *saved_units(void)
{
    g_autofree char *path =
        g_build_filename(g_getenv("XDG_CONFIG_HOME"), "quasipeak", "quasipeak.ini", NULL);
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL);
    g_autofree char *value = g_key_file_get_value(file, "settings", "layout", NULL);
    if (!value || !strchr(value, '['))
        return "";
    *strrchr(value, ']') = '\0';
    return g_intern_string(strchr(value, '[') + 1);
}

static void expect_units(const char *expected)
{
    qp_wait_until(g_str_equal(saved_units(), expected), "wanted “%s”, saw “%s”", expected,
                  saved_units());
}

START_TEST(keys_compose_a_bridge_that_outlasts_a_restart)
{
    /* From the list, Tab reaches add, remove, earlier, later, label, face and inputs. */
    static const struct {
        const char *keys;
        const char *units;
    } steps[] = {
        {"Tab space", VU("1", "L") ", " VU("1", "") ", " VU("2", "R")},
        {"Tab Tab Tab Tab x", VU("1", "L") ", " VU("1", "x") ", " VU("2", "R")},
        {"Tab Tab 3 Return", VU("1", "L") ", " VU("3", "x") ", " VU("2", "R")},
        /* There is no input 99, so that changes nothing. */
        {"ctrl+a 9 9 Return shift+Tab shift+Tab y",
         VU("1", "L") ", " VU("3", "y") ", " VU("2", "R")},
        {"shift+Tab space", VU("1", "L") ", " VU("2", "R") ", " VU("3", "y")},
        /* That button is now disabled, and has handed the focus to the list. */
        {"Up Tab Tab space", VU("1", "L") ", " VU("3", "y")},
    };
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    QpTestWindow *window = qp_test_window_open("");
    qp_test_window_expect_title(window, "Quasipeak — Not connected");
    qp_test_activate("layout::vu");
    qp_test_activate("edit-layout");
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        qp_test_window_press(window, steps[i].keys);
        expect_units(steps[i].units);
    }
    qp_test_activate("layout::din");
    qp_test_window_close(window);
    window = qp_test_window_open("");
    qp_test_activate("layout::own");
    expect_units(steps[G_N_ELEMENTS(steps) - 1].units);
    qp_test_window_close(window);
}

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, qp_test_display_start, qp_test_display_stop);
    tcase_add_test(tests, keys_compose_a_bridge_that_outlasts_a_restart);
}
