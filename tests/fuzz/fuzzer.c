/* libFuzzer's way in. QP_FUZZ_TARGET names the target. */
#include "fuzz/targets.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t n_bytes);

static const QpFuzzTarget *target;

/* GLib's own fatal logs raise SIGTRAP, on which libFuzzer would not keep the input. */
static void on_log(const char *domain, GLogLevelFlags level, const char *message, void *data)
{
    g_log_default_handler(domain, level, message, data);
    if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING))
        abort();
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    g_log_set_default_handler(on_log, NULL);
    for (size_t i = 0; i < qp_n_fuzz_targets; i++)
        if (g_strcmp0(g_getenv("QP_FUZZ_TARGET"), qp_fuzz_targets[i].name) == 0)
            target = &qp_fuzz_targets[i];
    if (!target) {
        g_printerr("Set QP_FUZZ_TARGET to the name of a folder in tests/fuzz/seeds.\n");
        exit(EXIT_FAILURE);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t n_bytes)
{
    qp_fuzz_run(target, bytes, n_bytes);
    return 0;
}
