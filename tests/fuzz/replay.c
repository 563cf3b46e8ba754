/* Runs each fuzz target on its seeds, and on the inputs that once broke it. */
#include "fuzz/targets.h"
#include "support/suite.h"

/* Returns how many files there were. */
static unsigned replay(const QpFuzzTarget *target, const char *kind, gboolean must_accept)
{
    g_autofree char *folder =
        g_build_filename(g_getenv("QP_SOURCE_DIR"), "tests/fuzz", kind, target->name, NULL);
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    unsigned n_files = 0;
    for (const char *name; files && (name = g_dir_read_name(files)); n_files++) {
        g_autofree char *path = g_build_filename(folder, name, NULL), *bytes = NULL;
        size_t n_bytes = 0;
        ck_assert(g_file_get_contents(path, &bytes, &n_bytes, NULL));
        ck_assert_msg(qp_fuzz_run(target, bytes, n_bytes) || !must_accept, "%s is refused", path);
        qp_fuzz_run(target, bytes, n_bytes / 2);
    }
    return n_files;
}

/* A seed that is refused would lead the fuzzer nowhere. */
START_TEST(seeds_are_accepted_and_findings_stay_mended)
{
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    ck_assert_uint_gt(replay(&qp_fuzz_targets[_i], "seeds", TRUE), 0);
    replay(&qp_fuzz_targets[_i], "findings", FALSE);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, seeds_are_accepted_and_findings_stay_mended, 0,
                        (int)qp_n_fuzz_targets);
}
