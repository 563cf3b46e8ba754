/* The plot of the loudness so far. */
#pragma once

#include <gtk/gtk.h>

#include "meter/layout.h"

const QpScale *qp_loudness_scale(const QpLayout *layout);

/** Puts the engine's history into a plot view, unless it was and still is all off the scale. */
void qp_history_show(GtkWidget *view, QpReader *reader, const QpLayout *layout);
