/* Small things that every page does to widgets. */
#pragma once

#include <gtk/gtk.h>

#include "model/notify.h"

/** Plain text at the left, in a CSS class unless that is NULL. */
GtkWidget *qp_label_new(const char *text, const char *style);

/** The same, with true minus signs. */
GtkWidget *qp_figures_label_new(const char *text, const char *style);

/** A box of these children, in a CSS class unless that is NULL. */
GtkWidget *qp_box_new(GtkOrientation orientation, int spacing, const char *style,
                      ...) G_GNUC_NULL_TERMINATED;

/** Shows plain text, which need not be UTF-8, or hides the label for NULL or "". */
void qp_show_text(GtkLabel *label, const char *text);

/** The same, with true minus signs. */
void qp_show_figures(GtkLabel *label, const char *text);

/** Leaves a tooltip alone if it is the same, for GTK asks the display where the pointer is. */
void qp_show_tooltip(gpointer widget, const char *text);

/** Adds a CSS class, or removes it. */
void qp_set_style(gpointer widget, const char *style, gboolean is_set);

/** Marks an entry as wrong, with the reason on its icon. NULL clears that. */
void qp_entry_show_fault(gpointer entry, const char *fault);

/** Pulses if `total` is 0, for not known. */
void qp_show_progress(GtkProgressBar *bar, double done, double total);

/** Adds a choice to the end of a drop-down's list. The second form takes the text over. */
void qp_add_choice(GtkDropDown *list, const char *text);
void qp_take_choice(GtkDropDown *list, char *text);

void qp_empty_grid(GtkGrid *grid);

/** Asks before a signal is sent. Its responses are "send" and, by default, "cancel". */
GtkWindow *qp_send_question_new(GtkWindow *parent, const char *heading, const char *body);

/** A dialog with the error's message. `parent` may have been closed. */
void qp_show_failure(GtkWindow *parent, const char *heading, const GError *error);
