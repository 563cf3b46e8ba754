/* What every widget that is built from a template in ui/ needs. */
#pragma once

#include <gtk/gtk.h>

/** Defines a final type for a struct that is declared above, with all but its class_init(). */
#define QP_DEFINE_TEMPLATE_TYPE(Type, prefix, PARENT_TYPE)                                         \
    G_DEFINE_FINAL_TYPE(Type, prefix, PARENT_TYPE)                                                 \
    static void prefix##_init(Type *self)                                                          \
    {                                                                                              \
        gtk_widget_init_template(GTK_WIDGET(self));                                                \
    }

/** The same for a type that no header declares. `NAME` is as in its cast, QP_NAME(). */
#define QP_DEFINE_PRIVATE_TEMPLATE_TYPE(Type, prefix, NAME, Parent, PARENT_TYPE)                   \
    G_DECLARE_FINAL_TYPE(Type, prefix, QP, NAME, Parent)                                           \
    QP_DEFINE_TEMPLATE_TYPE(Type, prefix, PARENT_TYPE)

/** A name in a template: of an object, which is kept in a member, or of a signal's handler. */
typedef struct {
    const char *name;
    gssize offset;
    GCallback handler;
} QpTemplateName;

#define QP_CHILD(member)                                                                           \
    {                                                                                              \
#member, G_STRUCT_OFFSET(TemplateOwner, member), NULL                                      \
    }
#define QP_HANDLER(function)                                                                       \
    {                                                                                              \
#function, 0, G_CALLBACK(function)                                                         \
    }

/** Gives a class its template, and binds a list of QP_CHILD() and QP_HANDLER(). */
#define QP_SET_TEMPLATE(class, Type, file, ...)                                                    \
    do {                                                                                           \
        typedef Type TemplateOwner;                                                                \
        qp_set_template(GTK_WIDGET_CLASS(class), QP_RESOURCES file,                                \
                        (const QpTemplateName[]){__VA_ARGS__, {0}});                               \
    } while (0)

void qp_set_template(GtkWidgetClass *class, const char *resource, const QpTemplateName *names);
