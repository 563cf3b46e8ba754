/* The table of fuzz targets, and what they share. */
#include "fuzz/targets.h"

#include <sys/mman.h>
#include <unistd.h>

const QpFuzzTarget qp_fuzz_targets[] = {
    {"text", qp_fuzz_text},
    {"plan", qp_fuzz_plan},
    {"calibrations", qp_fuzz_calibrations},
    {"results", qp_fuzz_results},
    {"report", qp_fuzz_report},
    {"sound", qp_fuzz_sound},
    {"typed", qp_fuzz_typed},
    {"layout", qp_fuzz_layout},
    {"generator", qp_fuzz_generator},
};

const size_t qp_n_fuzz_targets = G_N_ELEMENTS(qp_fuzz_targets);

const char *qp_fuzz_file(const void *bytes, size_t n_bytes)
{
    static int fd = -1;
    static char path[32];
    if (fd < 0)
        fd = memfd_create("input", MFD_CLOEXEC);
    g_assert_true(ftruncate(fd, 0) == 0 && pwrite(fd, bytes, n_bytes, 0) == (ssize_t)n_bytes);
    g_snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    return path;
}

gboolean qp_fuzz_run(const QpFuzzTarget *target, const void *bytes, size_t n_bytes)
{
    g_autoptr(GString) text = g_string_new_len(bytes, (gssize)n_bytes);
    g_autofree char *snug = g_strdup(text->str); /* so that reading past its end is seen */
    return target->run(&(QpFuzzInput){snug, qp_fuzz_file(bytes, n_bytes)});
}
