/* The application's actions, which scripts call too, and their keys. */
#include "app/actions.h"

#include "model/notify.h"

void qp_add_actions(const QpAction *actions, size_t n_actions, gpointer object)
{
    for (const QpAction *action = actions; action < actions + n_actions; action++) {
        GActionEntry entry = {action->name, NULL, action->parameter_type, .state = action->state};
        g_action_map_add_action_entries(G_ACTION_MAP(g_application_get_default()), &entry, 1, NULL);
        qp_connect(qp_action(action->name), action->state ? "change-state" : "activate",
                   action->handler, object);
        if (action->key)
            qp_set_key(action->name, action->key);
    }
}

GSimpleAction *qp_action(const char *name)
{
    GActionMap *actions = G_ACTION_MAP(g_application_get_default());
    return G_SIMPLE_ACTION(g_action_map_lookup_action(actions, name));
}

void qp_set_key(const char *action, const char *key)
{
    g_autofree char *name = g_strconcat("app.", action, NULL);
    gtk_application_set_accels_for_action(GTK_APPLICATION(g_application_get_default()), name,
                                          (const char *[]){key, NULL});
}

void qp_menu_append(GMenu *menu, const char *label, const char *action, const char *text)
{
    g_autofree char *detailed = g_strconcat("app.", action, "::", text, NULL);
    g_menu_append(menu, label, detailed);
}

/* A popover or a dialog grabs keys before any window's controller, but not before this. */
static gboolean on_any_event(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                             gpointer stop)
{
    GdkEvent *event = g_value_peek_pointer(&values[1]);
    if (gdk_event_get_event_type(event) == GDK_KEY_PRESS &&
        gdk_key_event_get_keyval(event) == GDK_KEY_Escape)
        g_closure_invoke(stop, NULL, 1, values, NULL);
    return TRUE;
}

void qp_on_escape(GtkWindow *owner, GCallback stop, gpointer object)
{
    GClosure *closure = g_cclosure_new_swap(stop, object, NULL);
    g_closure_set_marshal(closure, g_cclosure_marshal_VOID__VOID);
    g_object_watch_closure(G_OBJECT(owner), closure);
    g_type_class_ref(GDK_TYPE_SURFACE); /* its signals exist only from then on */
    g_signal_add_emission_hook(g_signal_lookup("event", GDK_TYPE_SURFACE), 0, on_any_event, closure,
                               (GDestroyNotify)g_closure_unref);
}
