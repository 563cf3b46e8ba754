/* The bar at the top of a page that analyses: the live inputs, and which of them, or a file. */
#pragma once

#include <gtk/gtk.h>

#include "app/listener.h"

/**
 * Holds a reference to the listener, and tells it when it is shown. The page may append its own
 * controls, which go to the far end.
 */
GtkBox *qp_source_bar_new(QpListener *listener);

/**
 * The listener of the bar that is a page's first child, or NULL. Opened files go to it. If the page
 * is a stack of views, the one that shows is taken.
 */
QpListener *qp_source_bar_listener(GtkWidget *page);
