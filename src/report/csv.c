/* Writes comma-separated values, the same in every locale. */
#include "report/csv.h"

#include <math.h>
#include <string.h>

static void add_cell(QpCsv *csv, const char *cell)
{
    if (csv->in_row)
        fputc(',', csv->stream);
    fputs(cell, csv->stream);
    csv->in_row = TRUE;
}

void qp_csv_text(QpCsv *csv, const char *text)
{
    g_autoptr(GString) cell = g_string_new(text);
    if (*text && strchr("=+-@\t\r", *text))
        g_string_prepend_c(cell, '\'');
    if (strpbrk(text, ",\"\r\n")) {
        g_string_replace(cell, "\"", "\"\"", 0);
        g_string_append_c(g_string_prepend_c(cell, '"'), '"');
    }
    add_cell(csv, cell->str);
}

void qp_csv_heading(QpCsv *csv, const char *name, unsigned channel)
{
    g_autofree char *heading = g_strdup_printf("%s_%u", name, channel + 1);
    qp_csv_text(csv, heading);
}

void qp_csv_number(QpCsv *csv, double value, int decimals)
{
    char format[16], cell[G_ASCII_DTOSTR_BUF_SIZE] = "";
    g_snprintf(format, sizeof format, "%%.%df", decimals);
    if (!isnan(value))
        g_ascii_formatd(cell, sizeof cell, format, value);
    add_cell(csv, cell);
}

void qp_csv_end_row(QpCsv *csv)
{
    fputc('\n', csv->stream);
    csv->in_row = FALSE;
}
