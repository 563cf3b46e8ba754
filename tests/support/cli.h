/* Runs quasipeak-cli as a user would, and reads what it printed. */
#pragma once

#include <gio/gio.h>
#include <json-glib/json-glib.h>

typedef struct {
    int status;
    char *out;
    char *err;
    JsonNode *json; /* NULL unless `out` is JSON */
} QpRun;

/**
 * The words are split as a shell would split them, and "@" in them stands for the test's folder:
 * "meter @/tone.wav --json". This returns at once.
 */
GSubprocess *qp_cli_start(const char *format, ...) G_GNUC_PRINTF(1, 2);

/** Waits for the end, and takes the process over. */
QpRun *qp_cli_wait(GSubprocess *process);

#define qp_cli(...) qp_cli_wait(qp_cli_start(__VA_ARGS__))

void qp_run_free(QpRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpRun, qp_run_free)

/** The number at a path such as "channels[0].vu.max_dbfs"; NAN for null. Fails if it is absent. */
double qp_run_number(const QpRun *run, const char *path);

/** The node at a path as compact JSON, such as ["clipped"]. It lasts as long as the test. */
const char *qp_run_text(const QpRun *run, const char *path);

/** Fails unless the program exited with this status and said these words on standard error. */
void qp_assert_refused(const QpRun *run, int status, const char *words);

/** Runs another program's command line in the same way, and fails unless it succeeds. */
void qp_tool(const char *format, ...) G_GNUC_PRINTF(1, 2);
