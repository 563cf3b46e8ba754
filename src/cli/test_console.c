/* The terminal during a run of `test`. A run blocks, so a thread watches for signals and draws. */
#include "cli/test_console.h"

#include <glib/gi18n.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#include "base/error.h"
#include "base/lock.h"
#include "base/number_format.h"
#include "cli/interrupt.h"
#include "cli/output.h"
#include "cli/screen.h"
#include "report/level_text.h"

enum {
    POLL_MS = 50
};

static const double drawing_period_s = 0.25;

struct QpConsole {
    GCancellable *cancellable;
    GThread *thread;

    GMutex lock; /* of the rest */
    GCond ending;
    gboolean has_ended;
    QpScreen screen;
    QpProgress progress; /* with no method, nothing is drawn */
    gint64 progress_us;
};

static void draw(QpConsole *console)
{
    const QpProgress *progress = &console->progress;
    double since_s = (double)(g_get_monotonic_time() - console->progress_us) / G_USEC_PER_SEC;
    double take_s = progress->left_s * progress->take_s / (progress->total_s - progress->done_s);
    g_autofree char *left = qp_format_duration(ceil(progress->left_s - fmin(since_s, take_s)));
    g_autofree char *line =
        g_strdup_printf(_("%s left. Step %u of %u: %s\n"), left, progress->step + 1,
                        progress->n_steps, _(progress->method->name));
    qp_screen_draw(&console->screen, line);
}

static void *watch(void *data)
{
    QpConsole *console = data;
    QP_LOCK(&console->lock);
    while (!console->has_ended) {
        if (qp_interrupted())
            g_cancellable_cancel(console->cancellable);
        if (console->progress.method && qp_screen_is_due(&console->screen, drawing_period_s))
            draw(console);
        g_cond_wait_until(&console->ending, &console->lock,
                          g_get_monotonic_time() + POLL_MS * G_TIME_SPAN_MILLISECOND);
    }
    return NULL;
}

QpConsole *qp_console_new(GCancellable *cancellable)
{
    QpConsole *console = g_new0(QpConsole, 1);
    console->cancellable = cancellable;
    g_mutex_init(&console->lock);
    g_cond_init(&console->ending);
    qp_interrupt_catch();
    console->thread = g_thread_new("console", watch, console);
    return console;
}

void qp_console_free(QpConsole *console)
{
    g_mutex_lock(&console->lock);
    console->has_ended = TRUE;
    g_cond_signal(&console->ending);
    g_mutex_unlock(&console->lock);
    g_thread_join(console->thread);
    g_mutex_clear(&console->lock);
    g_cond_clear(&console->ending);
    g_free(console);
}

void qp_console_clear_progress(QpConsole *console)
{
    QP_LOCK(&console->lock);
    console->progress.method = NULL;
    qp_screen_clear(&console->screen);
}

static void on_progress(void *data, const QpProgress *progress)
{
    QpConsole *console = data;
    QP_LOCK(&console->lock);
    console->progress = *progress;
    console->progress_us = g_get_monotonic_time();
}

static void on_notice(void *console, const char *text)
{
    qp_console_clear_progress(console);
    qp_say("%s", text);
}

static gboolean is_attended(void)
{
    return isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
}

/* NULL at the end of the input, or after a signal. */
static char *prompt(const char *words)
{
    g_autoptr(GString) line = g_string_new(NULL);
    fprintf(stderr, "%s ", words);
    int end = 0;
    while (!end && !qp_interrupted())
        end = qp_poll_line(line);
    if (end == '\n')
        return g_strdup(g_strstrip(line->str));
    fputc('\n', stderr);
    return NULL;
}

static gboolean read_answer(QpQuestionKind kind, const char *line, double *answer)
{
    if (kind != QP_ASK_VOLTS) {
        *answer = *line ? NAN : 1;
        return !*line || (kind == QP_ASK_READY_OR_DONE && g_ascii_strcasecmp(line, "d") == 0);
    }
    QpLevel level;
    g_autoptr(GError) mistake = NULL;
    if (!qp_parse_voltmeter_reading(line, &level, &mistake)) {
        qp_say("%s", mistake->message);
        return FALSE;
    }
    /* With full scale at 0 dBu, dBFS are dBu. */
    *answer = qp_level_dbfs(level, (QpCalibration){0});
    return TRUE;
}

static gboolean on_question(void *data, const QpQuestion *question, double *answer)
{
    static const char *const prompts[] = {
        [QP_ASK_READY] = N_("Press Enter when ready, or type s to skip:"),
        [QP_ASK_READY_OR_DONE] = N_("Press Enter when ready, or type d if done or s to skip:"),
        [QP_ASK_VOLTS] = N_("Type the reading, such as 775 mV, or s to skip:"),
    };
    QpConsole *console = data;
    on_notice(console, question->text);
    tcflush(STDIN_FILENO, TCIFLUSH); /* a key that was pressed earlier is no answer */
    for (;;) {
        g_autofree char *line = prompt(_(prompts[question->kind]));
        if (qp_interrupted())
            g_cancellable_cancel(console->cancellable);
        if (!line || g_ascii_strcasecmp(line, "s") == 0)
            return FALSE;
        if (read_answer(question->kind, line, answer))
            return TRUE;
    }
}

void qp_console_attend(QpConsole *console, QpJob *job)
{
    job->ask = is_attended() ? on_question : NULL;
    job->progress = qp_screen_is_terminal() ? on_progress : NULL;
    job->notice = on_notice;
    job->data = console;
}

gboolean qp_console_confirm(GError **error)
{
    if (!is_attended())
        return TRUE;
    g_autofree char *line = prompt(_("Go on? [y/N]"));
    return (line && (rpmatch(line) == 1 || g_ascii_strcasecmp(line, "y") == 0)) ||
           qp_fail(error, QP_ERROR_CANCELLED, _("Nothing was sent."));
}
