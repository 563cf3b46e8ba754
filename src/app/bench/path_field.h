/* A button that shows and chooses the path in a setting. */
#pragma once

#include "app/widgets/file_chooser.h"

typedef struct {
    const char *key;
    QpPathQuestion question;
    const char *none; /* for gettext: what shows while there is no path */
    const char *name; /* proposed for a new file, or NULL */
} QpPathChoice;

/** A button that shows and chooses the path in a setting, and one to clear it. `choice` is kept. */
GtkWidget *qp_bench_path_field(GSettings *settings, const QpPathChoice *choice);
