/* Results go to standard output, and messages to standard error. */
#pragma once

#include <stdio.h>

#include "report/json.h"
#include "report/table.h"

/** A line on standard error, after the program's name. */
void qp_say(const char *format, ...) G_GNUC_PRINTF(1, 2);

/** A sentence for each of the QpWarning bits. */
void qp_say_warnings(unsigned warnings);

/** Names a report that has been made, but only to a person at a terminal. */
void qp_say_written(const char *path);

/** Prints and frees a table, with an empty line before all but the first. NULL prints nothing. */
void qp_print_table(QpTable *table);

/** A builder with an open object, and the call that closes, prints and frees it. */
JsonBuilder *qp_begin_json(void);
void qp_print_json(JsonBuilder *json);

/** Whether two paths name one file, which need not exist yet. */
gboolean qp_is_same_file(const char *a, const char *b);
