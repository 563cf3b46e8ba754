/* The window: the header, the pages, and the application's actions that act on them. */
#pragma once

#include <adwaita.h>

#include "model/instrument.h"

#define QP_TYPE_WINDOW (qp_window_get_type())
G_DECLARE_FINAL_TYPE(QpWindow, qp_window, QP, WINDOW, AdwApplicationWindow)

/** The instrument must outlast the window. Closing the window ends the application. */
QpWindow *qp_window_new(GtkApplication *application, QpInstrument *instrument);

/** Ends the application with no question, as on a signal. Unsaved results go to a file. */
void qp_window_end(QpWindow *self);

/** Shows plain text above the page until it is dismissed, and writes it to standard error. */
void qp_window_say(QpWindow *self, const char *text);

/**
 * Gives results to the Bench. A sound file goes to the page if it takes files, or else its readings
 * are shown.
 */
void qp_window_open(QpWindow *self, GFile *file);
