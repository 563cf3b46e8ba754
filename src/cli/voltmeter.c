/* Sends a tone while the user reads a voltmeter. */
#include "cli/voltmeter.h"

#include <glib/gi18n.h>
#include <poll.h>
#include <unistd.h>

#include "cli/interrupt.h"
#include "cli/output.h"
#include "engine/generator_thread.h"
#include "report/level_text.h"

enum {
    POLL_MS = 50
};

static gboolean check_tone(QpGeneratorThread *generator_thread, GError **error)
{
    const char *failure = qp_generator_thread_status(generator_thread).failure;
    if (failure)
        g_set_error_literal(error, QP_ERROR, QP_ERROR_NO_SERVER, failure);
    return !failure && qp_interrupt_check(error);
}

static gboolean read_line(QpGeneratorThread *generator_thread, GString *line, GError **error)
{
    g_string_truncate(line, 0);
    while (check_tone(generator_thread, error)) {
        char byte = 0;
        if (poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, POLL_MS) <= 0)
            continue;
        if (read(STDIN_FILENO, &byte, 1) != 1 || byte == '\n')
            return *g_strstrip(line->str) ||
                   qp_usage_error(error, _("No reading was given, so nothing is saved."));
        g_string_append_c(line, byte);
    }
    return FALSE;
}

gboolean qp_voltmeter_ask(QpClient *client, double level_dbfs, QpLevel *reading, GError **error)
{
    QpSignalSettings tone = qp_signal_defaults(qp_signal_type_find("alignment"), level_dbfs);
    g_autoptr(QpGeneratorThread) generator_thread = qp_generator_thread_new(client->jack);
    if (!qp_generator_thread_start(generator_thread, &tone, 0, error))
        return FALSE;
    qp_say(_("Sending 1 kHz at %.2f dBFS. Type what the voltmeter reads, such as 775 mV, and press "
             "Enter. Enter alone gives up."),
           level_dbfs);
    g_autoptr(GString) line = g_string_new(NULL);
    while (read_line(generator_thread, line, error)) {
        g_autoptr(GError) slip = NULL;
        if (qp_parse_voltmeter_reading(line->str, reading, &slip))
            return TRUE;
        qp_say("%s", slip->message);
    }
    return FALSE;
}
