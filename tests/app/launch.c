/* The window program's command line, where no window opens. */
#include <sys/wait.h>

#include "support/display.h"
#include "support/server.h"

static const struct {
    const char *arguments[4];
    int status;
    const char *words;
} cases[] = {
    {{"--version"}, 0, "quasipeak " QP_VERSION},
    {{"--help"}, 0, "--demo-if-no-server"},
    {{"--dmeo"}, 2, "--dmeo"},
    {{"--in"}, 2, "--in"},
    {{"--demo", "--in", "a:b"}, 2, "Leave out --demo or --in"},
    {{"--name", "a:b"}, 2, "cannot name a JACK client"},
    {{NULL}, 1, "quasipeak-cli meter"},
};

START_TEST(it_answers_without_a_display)
{
    g_unsetenv("DISPLAY");
    g_setenv("GDK_BACKEND", "x11", TRUE);
    g_setenv("JACK_DEFAULT_SERVER", qp_test_server_name(), TRUE);
    g_autofree char *program = qp_test_window_program(), *out = NULL, *err = NULL;
    const char *const *given = cases[_i].arguments;
    const char *words[] = {program, given[0], given[1], given[2], NULL};
    int status;
    ck_assert(g_spawn_sync(NULL, (char **)words, NULL, 0, NULL, NULL, &out, &err, &status, NULL));
    ck_assert(WIFEXITED(status));
    ck_assert_int_eq(WEXITSTATUS(status), cases[_i].status);
    ck_assert_msg(strstr(status ? err : out, cases[_i].words), "it said %s%s", out, err);
}

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, it_answers_without_a_display, cases);
}
