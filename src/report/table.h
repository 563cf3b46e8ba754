/* A table of text, for the terminal or for the window to lay out. */
#pragma once

#include <glib.h>

typedef struct {
    GPtrArray *rows; /* each a GPtrArray of strings; plain text, not markup */
    GPtrArray *keys; /* one for each row: what it is in any language, or "" */
    gboolean has_header;
    guint64 right_aligned; /* bit i is set if column i holds numbers; the last is for the rest */
} QpTable;

QpTable *qp_table_new(gboolean has_header, guint64 right_aligned);
void qp_table_free(QpTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpTable, qp_table_free)

/** Begins a row, with any number of cells. The second form takes a list that ends in NULL. */
#define qp_table_add_row(table, ...)                                                               \
    qp_table_add_rowv(table, (const char *const[]){__VA_ARGS__ __VA_OPT__(, ) NULL})
void qp_table_add_rowv(QpTable *table, const char *const *cells);

/** A row of a name and a value, which it takes over. */
void qp_table_add_value(QpTable *table, const char *name, char *value);

/** `key` must last as long as the table. */
void qp_table_add_keyed_row(QpTable *table, const char *key);
const char *qp_table_key(const QpTable *table, unsigned row);

/** Adds a cell to the last row. The second form takes the string over. */
void qp_table_add(QpTable *table, const char *text);
void qp_table_take(QpTable *table, char *text);

/** Replaces any cell, and adds empty rows and cells up to it. It takes the string over. */
void qp_table_put(QpTable *table, unsigned row, unsigned column, char *text);

/** "" outside the table. */
const char *qp_table_cell(const QpTable *table, unsigned row, unsigned column);

/** In its longest row. */
unsigned qp_table_n_columns(const QpTable *table);
gboolean qp_table_holds_numbers(const QpTable *table, unsigned column);

/** The table as aligned lines. */
char *qp_table_to_text(const QpTable *table);

/** Adds an indented row for a list in a help text. */
#define qp_table_add_term(table, term, meaning) qp_table_add_row(table, "", term, meaning)
