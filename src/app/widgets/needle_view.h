/* A moving-coil meter as a widget, with one or two needles. */
#pragma once

#include <gtk/gtk.h>

#include "draw/needle.h"

enum {
    QP_MAX_NEEDLES = 2
};

/**
 * The scale must outlast the view; the legend is copied. Two needles have the colours of left and
 * right, or of sum and difference, and the first lies on top.
 */
GtkWidget *qp_needle_view_new(const QpNeedleFace *face, unsigned n_needles, gboolean is_matrixed);

/** Readings on the face's scale; `held` is NAN for no hold. Returns whether anything moved. */
gboolean qp_needle_view_set_reading(GtkWidget *view, unsigned needle, double reading, double held);

/** The read-out under the dial, and for a screen reader. The texts are copied, and any may be NULL.
 */
void qp_needle_view_set_caption(GtkWidget *view, unsigned needle, const char *name,
                                const char *value, const char *detail);
