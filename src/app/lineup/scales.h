/* The Line-up page's trim scales, each with its channel's figures. */
#pragma once

#include <gtk/gtk.h>

#include "model/analyses/lineup.h"

GtkWidget *qp_scales_new(void);

/** Call the first for every result, and the second as often as figures can be read. */
void qp_scales_move_pointers(GtkWidget *canvas, const QpLineupResult *result);
void qp_scales_show_figures(GtkWidget *canvas, const QpLineupResult *result);
