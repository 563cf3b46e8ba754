/* A table of text, for the terminal or for the window to lay out. */
#include "report/table.h"

enum {
    LAST_BIT = 63,
    GAP = 2
};

QpTable *qp_table_new(gboolean has_header, guint64 right_aligned)
{
    QpTable *table = g_new(QpTable, 1);
    *table = (QpTable){g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
                       g_ptr_array_new(), has_header, right_aligned};
    return table;
}

void qp_table_free(QpTable *table)
{
    g_ptr_array_unref(table->rows);
    g_ptr_array_unref(table->keys);
    g_free(table);
}

void qp_table_add_rowv(QpTable *table, const char *const *cells)
{
    qp_table_add_keyed_row(table, "");
    for (; *cells; cells++)
        qp_table_add(table, *cells);
}

void qp_table_add_keyed_row(QpTable *table, const char *key)
{
    g_ptr_array_add(table->rows, g_ptr_array_new_with_free_func(g_free));
    g_ptr_array_add(table->keys, (gpointer)key);
}

const char *qp_table_key(const QpTable *table, unsigned row)
{
    return table->keys->pdata[row];
}

void qp_table_add_value(QpTable *table, const char *name, char *value)
{
    qp_table_add_row(table, name);
    qp_table_take(table, value);
}

void qp_table_add(QpTable *table, const char *text)
{
    qp_table_take(table, g_strdup(text));
}

void qp_table_take(QpTable *table, char *text)
{
    GPtrArray *row = table->rows->pdata[table->rows->len - 1];
    g_ptr_array_add(row, text);
}

void qp_table_put(QpTable *table, unsigned row, unsigned column, char *text)
{
    while (table->rows->len <= row)
        qp_table_add_row(table);
    GPtrArray *cells = table->rows->pdata[row];
    while (cells->len <= column)
        g_ptr_array_add(cells, g_strdup(""));
    g_free(cells->pdata[column]);
    cells->pdata[column] = text;
}

const char *qp_table_cell(const QpTable *table, unsigned row, unsigned column)
{
    const GPtrArray *cells = row < table->rows->len ? table->rows->pdata[row] : NULL;
    return cells && column < cells->len ? cells->pdata[column] : "";
}

gboolean qp_table_holds_numbers(const QpTable *table, unsigned column)
{
    return (table->right_aligned >> MIN(column, LAST_BIT) & 1) != 0;
}

unsigned qp_table_n_columns(const QpTable *table)
{
    unsigned n_columns = 0;
    for (unsigned r = 0; r < table->rows->len; r++)
        n_columns = MAX(n_columns, ((const GPtrArray *)table->rows->pdata[r])->len);
    return n_columns;
}

static void add_line(GString *text, const QpTable *table, const GPtrArray *row, const int *widths)
{
    for (unsigned c = 0; c < row->len; c++) {
        const char *cell = row->pdata[c];
        int spare = widths[c] - (int)g_utf8_strlen(cell, -1);
        int before = qp_table_holds_numbers(table, c) ? spare : 0;
        g_string_append_printf(text, "%*s%s%*s", before, "", cell, spare - before + GAP, "");
    }
    while (text->len > 0 && text->str[text->len - 1] == ' ')
        g_string_truncate(text, text->len - 1);
    g_string_append_c(text, '\n');
}

char *qp_table_to_text(const QpTable *table)
{
    g_autofree int *widths = g_new0(int, qp_table_n_columns(table));
    for (unsigned r = 0; r < table->rows->len; r++) {
        const GPtrArray *row = table->rows->pdata[r];
        for (unsigned c = 0; c < row->len; c++)
            widths[c] = MAX(widths[c], (int)g_utf8_strlen(row->pdata[c], -1));
    }
    GString *text = g_string_new(NULL);
    for (unsigned r = 0; r < table->rows->len; r++)
        add_line(text, table, table->rows->pdata[r], widths);
    return g_string_free(text, FALSE);
}
