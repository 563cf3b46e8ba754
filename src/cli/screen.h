/* Lines at the foot of the terminal that are drawn again and again, on standard error. */
#pragma once

#include <glib.h>

/** All zeros is a screen with nothing on it. */
typedef struct {
    gint64 due_us;
    unsigned n_lines;
    unsigned width, height; /* as of the last call that returned true */
} QpScreen;

gboolean qp_screen_is_terminal(void);

/** True at most once in `period_s`, and only while a terminal will take a drawing at once. */
gboolean qp_screen_is_due(QpScreen *screen, double period_s);

/** Replaces the last drawing. Each line ends with a line break, and is cut at the right edge. */
void qp_screen_draw(QpScreen *screen, const char *lines);

void qp_screen_clear(QpScreen *screen);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QpScreen, qp_screen_clear)

/** Draws a progress bar when one is due. With a `total_s` of 0 it shows the time alone. */
void qp_screen_progress(QpScreen *screen, double done_s, double total_s);

/**
 * Adds a byte of standard input to the line, if one comes soon. Returns '\n' at the line's end, EOF
 * at the end of the input, and otherwise 0.
 */
int qp_poll_line(GString *line);
