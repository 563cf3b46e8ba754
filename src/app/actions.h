/* The application's actions, which scripts call too, and their keys. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    const char *name;
    GCallback handler; /* given the object, the parameter or the wanted state, and the action */
    const char *key;   /* these three may be NULL */
    const char *parameter_type;
    const char *state; /* the first, in GVariant's text */
} QpAction;

/** Their handlers are called for as long as `object` lasts. */
void qp_add_actions(const QpAction *actions, size_t n_actions, gpointer object);
GSimpleAction *qp_action(const char *name);

/** `action` is without its "app.", and may have a target. */
void qp_set_key(const char *action, const char *key);

/** Adds an item that gives an action this text as its parameter. */
void qp_menu_append(GMenu *menu, const char *label, const char *action, const char *text);

/** Calls `stop` with `object` on Escape in any window or popover, for as long as `owner` lasts. */
void qp_on_escape(GtkWindow *owner, GCallback stop, gpointer object);
