/* Numbers as people type them. */
#pragma once

#include <glib.h>

/**
 * Reads a finite number with a decimal point or comma, in any locale; "1k" and "1k5" are 1000 and
 * 1500. `unit`, in any letter case, may follow it. `unit` may be "". What qp_check_comma() refuses
 * is refused here too, unless the locale's own decimal sign is a comma.
 */
gboolean qp_parse_number(const char *text, const char *unit, double *value);

/** Refuses a number such as "10,000" Hz, whose comma could mark thousands, in any locale. */
gboolean qp_check_comma(const char *text, const char *unit, GError **error);

/**
 * Refuses "10.000" Hz where the locale marks thousands with a point. It is only for what a person
 * types into a field: a script's or a file's numbers mean the same in every locale.
 */
gboolean qp_check_point(const char *text, const char *unit, GError **error);

/** As g_string_replace(), whose time grows with the square of the length. */
void qp_replace_all(GString *text, const char *from, const char *to);
