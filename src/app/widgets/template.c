/* What every widget that is built from a template in ui/ needs. */
#include "app/widgets/template.h"

#include "app/widgets/table_view.h"

void qp_set_template(GtkWidgetClass *class, const char *resource, const QpTemplateName *names)
{
    g_type_ensure(QP_TYPE_TABLE_VIEW); /* so that any template may hold one */
    gtk_widget_class_set_template_from_resource(class, resource);
    for (; names->name; names++)
        if (names->handler)
            gtk_widget_class_bind_template_callback_full(class, names->name, names->handler);
        else
            gtk_widget_class_bind_template_child_full(class, names->name, FALSE, names->offset);
}
