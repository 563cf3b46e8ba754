/* Doubles all that it holds on a 4K screen that the desktop does not scale. */
#pragma once

#include <gtk/gtk.h>

/** It has one child. Popovers keep the desktop's size. */
#define QP_TYPE_MAGNIFIER (qp_magnifier_get_type())
G_DECLARE_FINAL_TYPE(QpMagnifier, qp_magnifier, QP, MAGNIFIER, GtkWidget)

/** The screen's pixels to one of the widget's units, in each direction. */
int qp_pixel_scale(GtkWidget *widget);
