/* Small widgets that the Bench's panels share. */
#pragma once

#include <gtk/gtk.h>

/** Plain text at the left, in a CSS class unless that is NULL. */
GtkWidget *qp_bench_label(const char *text, const char *style);

/** Shows plain text, or hides the label if there is none. */
void qp_bench_show_text(GtkLabel *label, const char *text);

void qp_bench_empty_grid(GtkGrid *grid);

typedef struct {
    GtkFileChooserAction action;
    const char *title;  /* for gettext */
    const char *suffix; /* of the files to offer first, or NULL */
} QpPathQuestion;

/** `path` is NULL if the user cancels. */
typedef void (*QpPathChosen)(gpointer data, const char *path);

/** `name` is proposed for a new file, and may be NULL. */
void qp_bench_ask_path(GtkWidget *near, const QpPathQuestion *question, const char *name,
                       QpPathChosen chosen, gpointer data);

typedef struct {
    const char *key;
    QpPathQuestion question;
    const char *none; /* for gettext: what shows while there is no path */
    const char *name; /* proposed for a new file, or NULL */
} QpPathChoice;

/** A button that shows and chooses the path in a setting, and one to clear it. `choice` is kept. */
GtkWidget *qp_bench_path_field(GSettings *settings, const QpPathChoice *choice);
