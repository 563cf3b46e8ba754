/* Runs the window program on a private display and session bus, and looks at it as a user would. */
#pragma once

#include <glib.h>

#include "support/suite.h"

/** A checked fixture's two halves. The display has no window manager. */
void qp_test_display_start(void);
void qp_test_display_start_with_gl(void);
void qp_test_display_stop(void);

typedef struct QpTestWindow QpTestWindow;

/** The window program's path. */
char *qp_test_window_program(void);

/** Returns once the window shows. A warning from GTK ends the program, and so fails the test. */
QpTestWindow *qp_test_window_open(const char *arguments);

/** Sends SIGTERM, and fails unless the program ends in good order. */
void qp_test_window_close(QpTestWindow *window);

/** The same with another signal. */
void qp_test_window_end(QpTestWindow *window, int signal_number);

void qp_test_window_signal(QpTestWindow *window, int signal_number);

/** What the program has written to standard error so far. It lasts as long as the test. */
const char *qp_test_window_messages(QpTestWindow *window);

/** Waits until the window has this title. */
void qp_test_window_expect_title(QpTestWindow *window, const char *title);

/** The number of the program's windows and popovers that show. */
unsigned qp_test_window_count(QpTestWindow *window);

/** Presses keys as xdotool names them: "ctrl+l Escape". */
void qp_test_window_press(QpTestWindow *window, const char *keys);
void qp_test_window_resize(QpTestWindow *window, int width, int height);

/** Activates an action of the oldest instance, such as "layout::bbc" or "reset-holds". */
void qp_test_activate(const char *detailed_action);

/** The state of such an action as GVariant text: "'bbc'" or "true". */
const char *qp_test_action_state(const char *name);

typedef struct {
    int width;
    int height;
    guint32 pixels[]; /* 0xRRGGBB, row by row from the top */
} QpPicture;

/** Free it with g_free(). */
QpPicture *qp_test_window_picture(QpTestWindow *window);

/**
 * A window that has shown GTK's file chooser leaks 256 bytes, with no stack that a
 * suppression could name. This turns the leak check off for the programs that the test starts next.
 */
void qp_test_forgive_chooser(void);
