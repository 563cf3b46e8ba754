/* How the model's objects, and the widgets above them, tell each other of changes. */
#pragma once

#include <glib-object.h>

/** Calls `handler` with `object` first, for as long as that lasts. */
#define qp_connect(instance, signal, handler, object)                                              \
    g_signal_connect_object(instance, signal, G_CALLBACK(handler), object, G_CONNECT_SWAPPED)

/** Gives a class a signal with one argument, or with none for G_TYPE_NONE. */
static inline guint qp_class_add_signal(gpointer class, const char *name, GType argument)
{
    return g_signal_new(name, G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                        G_TYPE_NONE, argument != G_TYPE_NONE, argument);
}
