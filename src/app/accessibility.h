/* The names that a screen reader is given. */
#pragma once

#include <glib.h>

/**
 * Gives a widget a name of its own, in place of one taken from its label or its surroundings. In a
 * template, give it an accessible label and the style class "named".
 */
void qp_set_accessible_name(gpointer widget, const char *name);

/** From this call on, each widget's name is completed as it appears. Call it once, with GTK
 * started.
 */
void qp_accessibility_init(void);
