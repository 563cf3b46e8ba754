/* Small things that every page does to widgets. */
#include "app/widgets.h"

void qp_show_tooltip(gpointer widget, const char *text)
{
    if (g_strcmp0(gtk_widget_get_tooltip_text(widget), text && *text ? text : NULL) != 0)
        gtk_widget_set_tooltip_text(widget, text);
}
