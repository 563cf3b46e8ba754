/* The fuzz targets. Each takes any bytes, and aborts if a parser breaks a promise. */
#pragma once

#include <glib.h>

typedef struct {
    const char *text; /* the bytes, up to the first zero */
    const char *path; /* a file that holds them all */
} QpFuzzInput;

/** Returns whether the input was accepted. */
typedef gboolean QpFuzzFunction(const QpFuzzInput *reader);

typedef struct {
    const char *name; /* also that of its folders in seeds/ and findings/ */
    QpFuzzFunction *run;
} QpFuzzTarget;

extern const QpFuzzTarget qp_fuzz_targets[];
extern const size_t qp_n_fuzz_targets;

gboolean qp_fuzz_run(const QpFuzzTarget *target, const void *bytes, size_t n_bytes);

/** Returns `accepted`, once it has checked that a refusal, and nothing else, has a message. */
static inline gboolean qp_fuzz_outcome(gboolean accepted, GError **error)
{
    g_assert_true(accepted ? !*error : *error && *(*error)->message);
    g_clear_error(error);
    return accepted;
}

/** A file that holds these bytes until the next call. */
const char *qp_fuzz_file(const void *bytes, size_t n_bytes);

QpFuzzFunction qp_fuzz_text, qp_fuzz_plan, qp_fuzz_calibrations, qp_fuzz_results, qp_fuzz_report,
    qp_fuzz_sound, qp_fuzz_typed, qp_fuzz_layout, qp_fuzz_generator;
