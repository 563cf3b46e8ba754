/* Numbers as people read them. */
#pragma once

#include <glib.h>

/**
 * "-18.0 dBFS", with the locale's decimal sign and never a negative zero. -INFINITY is "-inf dBFS"
 * and NAN, which stands for no value, is "-". `unit` may be "".
 */
char *qp_format_number(double value, int decimals, const char *unit);

/** The same, with a plus sign before a value above zero. */
char *qp_format_signed(double value, int decimals, const char *unit);

/** "1:02:03" or "2:03". */
char *qp_format_duration(double seconds);
