/* A QpTable as a grid of labels. Showing another table changes only the cells that differ. */
#pragma once

#include <gtk/gtk.h>

#include "report/table.h"

typedef struct {
    /* Sets a new cell's properties, beyond its alignment. May be NULL. */
    void (*set_up)(GtkWidget *cell, unsigned row, unsigned column, gconstpointer data);
    /* A cell's CSS class, as a static string, or NULL. It is asked at each showing. */
    const char *(*style_of)(const QpTable *table, unsigned row, unsigned column,
                            gconstpointer data);
    gboolean shows_empty_cells; /* for a table with ruled lines */
    gboolean is_verbatim;       /* it holds users' text, where a hyphen is no minus sign */
} QpTableLook;

#define QP_TYPE_TABLE_VIEW (qp_table_view_get_type())
G_DECLARE_FINAL_TYPE(QpTableView, qp_table_view, QP, TABLE_VIEW, GtkGrid)

/** A view always has the same look. `data` is for its functions. NULL hides the view. */
void qp_table_view_show(QpTableView *self, const QpTable *table, const QpTableLook *look,
                        gconstpointer data);
