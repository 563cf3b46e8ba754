/* Lets a command end in good order on a signal. */
#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#include "base/error.h"

enum {
    REPEAT_MS = 1000,
    GRACE_S = 30
};

static _Atomic gint64 first_signal_ms; /* 0 until there is one */

/* "timeout" signals the process and then its group. Such a repeat only sets a limit on the rest. */
static void on_signal(int number)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    gint64 now_ms = (gint64)now.tv_sec * 1000 + now.tv_nsec / 1000000, first_ms = 0;
    if (atomic_compare_exchange_strong(&first_signal_ms, &first_ms, now_ms))
        return;
    if (now_ms - first_ms < REPEAT_MS) {
        alarm(GRACE_S);
        return;
    }
    signal(number, SIG_DFL);
    raise(number);
}

void qp_interrupt_catch(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = on_signal};
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++) {
        struct sigaction before;
        sigaction(numbers[i], &action, &before);
        if (numbers[i] == SIGHUP && before.sa_handler == SIG_IGN) /* under nohup */
            sigaction(SIGHUP, &before, NULL);
    }
}

gboolean qp_interrupted(void)
{
    return first_signal_ms != 0;
}

gboolean qp_interrupt_check(GError **error)
{
    return !qp_interrupted() || qp_interruption_error(error);
}
