/* The main function of every test program. */
#include "support/suite.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

static char *folder;

char *qp_test_path(const char *name)
{
    return g_build_filename(folder, name, NULL);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    return remove(path);
}

void qp_test_remove(const char *path)
{
    g_assert(g_str_has_prefix(path, folder));
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

/*
 * A search for leaks at the end of each test's process costs more than most tests do, so it is made
 * only if $QP_TEST_LEAKS is set. The programs that tests run are searched all the same.
 */
int __lsan_is_turned_off(void);

int __lsan_is_turned_off(void)
{
    return !getenv("QP_TEST_LEAKS");
}

int main(int argc, char **argv)
{
    folder = g_dir_make_tmp("quasipeak-test-XXXXXX", NULL);
    g_assert(folder);
    g_autofree char *settings = qp_test_path("config");
    g_setenv("XDG_CONFIG_HOME", settings, TRUE);
    g_setenv("LC_ALL", "C.UTF-8", TRUE);
    g_unsetenv("LANGUAGE");
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL);

    g_autofree char *name = g_path_get_basename(argv[0]);
    Suite *suite = suite_create(name);
    TCase *tests = tcase_create(name);
    tcase_set_timeout(tests, 120); /* only to end a hang */
    qp_add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    gboolean passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    qp_test_remove(folder);
    g_free(folder);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
