/* What every test program shares. */
#pragma once

#include <check.h>
#include <glib.h>

/**
 * Each test file defines this, and adds its tests to the case. Each test runs in its own process,
 * except in the `tidy_parts` of tests/meson.build, whose tests must leave nothing behind.
 */
void qp_add_tests(TCase *tests);

/** Runs a test once for each row of an array, with the row's number in `_i`. */
#define qp_add_table_test(tests, test, rows)                                                       \
    tcase_add_loop_test(tests, test, 0, (int)G_N_ELEMENTS(rows))

/** Fails on NaN too. */
#define qp_assert_near(value, expected, tolerance)                                                 \
    ck_assert_double_eq_tol(value, expected, tolerance)

/** Tries the condition until it holds, and fails after a long time with a message as printf's. */
#define qp_wait_until(condition, ...)                                                              \
    for (gint64 since_us = g_get_monotonic_time(); !(condition); g_usleep(30000))                  \
    ck_assert_msg(g_get_monotonic_time() - since_us < 40 * G_TIME_SPAN_SECOND, __VA_ARGS__)

/** The same, but it runs the main loop meanwhile, which something must keep waking. */
#define qp_run_until(condition)                                                                    \
    for (gint64 since_us = g_get_monotonic_time(); !(condition);                                   \
         g_main_context_iteration(NULL, TRUE))                                                     \
    ck_assert_msg(g_get_monotonic_time() - since_us < 40 * G_TIME_SPAN_SECOND, "never: %s",        \
                  #condition)

/** A path in a folder of this test program's own, which is removed when it ends. */
char *qp_test_path(const char *name);

/** Removes a file or a tree in that folder, if it is there. */
void qp_test_remove(const char *path);
