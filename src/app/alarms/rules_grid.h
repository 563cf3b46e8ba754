/* A row of controls for each alarm in the table. */
#pragma once

#include <gtk/gtk.h>

/** Fills an empty grid. Each change is saved at once. */
void qp_rules_grid_fill(GtkGrid *grid, GSettings *settings);
