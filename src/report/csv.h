/* Writes comma-separated values, the same in every locale. */
#pragma once

#include <glib.h>
#include <stdio.h>

typedef struct {
    FILE *stream;
    gboolean in_row;
} QpCsv;

/** Quotes the text if it must, and keeps a spreadsheet from taking it for a formula. */
void qp_csv_text(QpCsv *csv, const char *text);

/** A heading such as "din_1", from a channel that counts from 0. */
void qp_csv_heading(QpCsv *csv, const char *name, unsigned channel);

/** Silence is "-inf", and no value is an empty cell. */
void qp_csv_number(QpCsv *csv, double value, int decimals);

void qp_csv_end_row(QpCsv *csv);
