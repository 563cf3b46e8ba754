/* Lines at the foot of the terminal that are drawn again and again. */
#include "cli/screen.h"

#include <poll.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/number_format.h"

#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"
#define CLEAR_LINE "\033[2K"
#define CLEAR_BELOW "\033[J"

gboolean qp_screen_is_terminal(void)
{
    return isatty(STDERR_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

gboolean qp_screen_is_due(QpScreen *screen, double period_s)
{
    gint64 now_us = g_get_monotonic_time();
    if (now_us < screen->due_us)
        return FALSE;
    gboolean is_first = screen->due_us == 0; /* work that ends at once draws nothing */
    screen->due_us = now_us + (gint64)(period_s * G_USEC_PER_SEC);

    /* A terminal that is held with Ctrl+S must not hold up the audio. */
    struct pollfd terminal = {.fd = STDERR_FILENO, .events = POLLOUT};
    if (is_first || !qp_screen_is_terminal() || poll(&terminal, 1, 0) != 1)
        return FALSE;
    struct winsize size = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
    screen->width = size.ws_col ? size.ws_col : 80;
    screen->height = size.ws_row ? size.ws_row : 24;
    return TRUE;
}

void qp_screen_draw(QpScreen *screen, const char *lines)
{
    g_autoptr(GString) text = g_string_new("\r" WRAP_OFF);
    if (screen->n_lines > 0)
        g_string_append_printf(text, "\033[%uA", screen->n_lines);
    g_auto(GStrv) split = g_strsplit(lines, "\n", -1);
    screen->n_lines = 0;
    for (char **line = split; line[0] && line[1] && screen->n_lines + 1 < screen->height; line++) {
        g_string_append_printf(text, CLEAR_LINE "%s\n", *line);
        screen->n_lines++;
    }
    fputs(g_string_append(text, CLEAR_BELOW WRAP_ON)->str, stderr);
}

void qp_screen_clear(QpScreen *screen)
{
    if (screen->n_lines > 0)
        qp_screen_draw(screen, "");
}

void qp_screen_progress(QpScreen *screen, double done_s, double total_s)
{
    if (!qp_screen_is_due(screen, 0.1))
        return;
    g_autofree char *done = qp_format_duration(done_s);
    g_autofree char *total = qp_format_duration(total_s);
    g_autoptr(GString) line = g_string_new(NULL);
    if (total_s > 0) {
        double share = MIN(done_s / total_s, 1);
        int n_cells = CLAMP((int)screen->width - 30, 5, 50);
        g_string_append_c(line, '[');
        for (int i = 0; i < n_cells; i++)
            g_string_append_c(line, i < (int)(share * n_cells) ? '#' : '.');
        g_string_append_printf(line, "] %3d %%  %s / %s\n", (int)(100 * share), done, total);
    } else {
        g_string_append_printf(line, "%s\n", done);
    }
    qp_screen_draw(screen, line->str);
}

int qp_poll_line(GString *line)
{
    const int poll_ms = 50;
    char byte = 0;
    if (poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, poll_ms) <= 0)
        return 0;
    if (read(STDIN_FILENO, &byte, 1) != 1)
        return EOF;
    if (byte != '\n')
        g_string_append_c(line, byte);
    return byte == '\n' ? byte : 0;
}
