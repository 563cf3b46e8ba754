/* Asks the user for a file or a folder. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    GtkFileChooserAction action;
    const char *title;   /* for gettext */
    const char *pattern; /* of the files to offer first, such as "*.wav", or NULL */
    const char *accept;  /* for gettext: the button's label; NULL for GTK's */
} QpPathQuestion;

/** For a sound file to measure. */
extern const QpPathQuestion qp_sound_question;

/** `path` is NULL if the user cancels. */
typedef void (*QpPathChosen)(gpointer data, const char *path);

/** `name` is proposed for a new file, and may be NULL. The window of `near` lasts until `chosen`.
 */
void qp_ask_path(GtkWidget *near, const QpPathQuestion *question, const char *name,
                 QpPathChosen chosen, gpointer data);
