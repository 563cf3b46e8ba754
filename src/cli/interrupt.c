/* Lets a command end in good order on a signal. */
#include "cli/interrupt.h"

#include <glib/gi18n.h>
#include <signal.h>
#include <stdatomic.h>

#include "dsp/error.h"

static atomic_bool interrupted;

static void on_signal(int number)
{
    interrupted = TRUE;
}

void qp_interrupt_catch(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++) {
        struct sigaction before;
        sigaction(numbers[i], &action, &before);
        if (numbers[i] == SIGHUP && before.sa_handler == SIG_IGN) /* under nohup */
            sigaction(SIGHUP, &before, NULL);
    }
}

gboolean qp_interrupted(void)
{
    return interrupted;
}

gboolean qp_interrupt_check(GError **error)
{
    if (!interrupted)
        return TRUE;
    g_set_error(error, QP_ERROR, QP_ERROR_CANCELLED, _("Interrupted before the end."));
    return FALSE;
}
