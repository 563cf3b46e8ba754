/* The key that stops every sound, wherever the focus is. */
#include "app/escape.h"

typedef struct {
    QpStopFunc stop;
    gpointer data;
    gulong id;
} Hook;

static guint surface_event_signal(void)
{
    return g_signal_lookup("event", GDK_TYPE_SURFACE);
}

/* A popover or a dialog grabs keys before any window's controller, but not before this. */
static gboolean on_any_event(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                             gpointer data)
{
    const Hook *hook = data;
    GdkEvent *event = g_value_peek_pointer(&values[1]);
    if (gdk_event_get_event_type(event) == GDK_KEY_PRESS &&
        gdk_key_event_get_keyval(event) == GDK_KEY_Escape)
        hook->stop(hook->data);
    return TRUE;
}

static void remove_hook(gpointer data, GObject *owner)
{
    const Hook *hook = data;
    g_signal_remove_emission_hook(surface_event_signal(), hook->id);
}

void qp_on_escape(GtkWindow *owner, QpStopFunc stop, gpointer data)
{
    Hook *hook = g_new(Hook, 1);
    g_type_class_ref(GDK_TYPE_SURFACE); /* its signals exist only from then on */
    *hook =
        (Hook){stop, data,
               g_signal_add_emission_hook(surface_event_signal(), 0, on_any_event, hook, g_free)};
    g_object_weak_ref(G_OBJECT(owner), remove_hook, hook);
}
