/* A QpTable as a grid of labels. */
#include "app/widgets/table_view.h"

#include "app/widgets/widgets.h"

typedef struct {
    GtkLabel *label;
    const char *style;
} Cell;

struct _QpTableView {
    GtkGrid parent;
    GArray *cells; /* row by row, which is also the order in which a screen reader finds them */
    unsigned n_columns;
};

G_DEFINE_FINAL_TYPE(QpTableView, qp_table_view, GTK_TYPE_GRID)

static void add_cell(QpTableView *self, const QpTable *table, const QpTableLook *look,
                     gconstpointer data)
{
    unsigned row = self->cells->len / self->n_columns, column = self->cells->len % self->n_columns;
    GtkWidget *label = qp_label_new("", NULL);
    gtk_label_set_xalign(GTK_LABEL(label), qp_table_holds_numbers(table, column) ? 1 : 0);
    if (look->set_up)
        look->set_up(label, row, column, data);
    gtk_grid_attach(GTK_GRID(self), label, (int)column, (int)row, 1, 1);
    g_array_append_vals(self->cells, &(Cell){GTK_LABEL(label), NULL}, 1);
}

static void set_style(Cell *cell, const char *style)
{
    if (cell->style && cell->style != style)
        qp_set_style(cell->label, cell->style, FALSE);
    if (style && cell->style != style)
        qp_set_style(cell->label, style, TRUE);
    cell->style = style;
}

void qp_table_view_show(QpTableView *self, const QpTable *table, const QpTableLook *look,
                        gconstpointer data)
{
    gtk_widget_set_visible(GTK_WIDGET(self), table != NULL);
    if (!table)
        return;
    if (qp_table_n_columns(table) > self->n_columns) {
        qp_empty_grid(GTK_GRID(self));
        g_array_set_size(self->cells, 0);
        self->n_columns = qp_table_n_columns(table);
    }
    while (self->cells->len < table->rows->len * self->n_columns)
        add_cell(self, table, look, data);
    for (unsigned i = 0; i < self->cells->len; i++) {
        Cell *cell = &g_array_index(self->cells, Cell, i);
        unsigned row = i / self->n_columns, column = i % self->n_columns;
        (look->is_verbatim ? qp_show_text : qp_show_figures)(cell->label,
                                                             qp_table_cell(table, row, column));
        if (look->shows_empty_cells)
            gtk_widget_show(GTK_WIDGET(cell->label));
        if (row < table->rows->len)
            set_style(cell, look->style_of(table, row, column, data));
    }
}

static void qp_table_view_class_init(QpTableViewClass *class)
{
}

static void qp_table_view_init(QpTableView *self)
{
    self->cells = g_array_new(FALSE, FALSE, sizeof(Cell));
    g_object_set_data_full(G_OBJECT(self), "cells", self->cells, (GDestroyNotify)g_array_unref);
}
