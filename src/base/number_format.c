/* Numbers as people read them. */
#include "base/number_format.h"

#include <math.h>

static char *format(double value, int decimals, const char *unit, const char *plus)
{
    if (isnan(value))
        return g_strdup("-");
    if (fabs(value) <= 0.5 * pow(10, -decimals))
        value = 0;
    return g_strdup_printf("%s%.*f%s%s", value > 0 ? plus : "", decimals, value, *unit ? " " : "",
                           unit);
}

char *qp_format_number(double value, int decimals, const char *unit)
{
    return format(value, decimals, unit, "");
}

char *qp_format_signed(double value, int decimals, const char *unit)
{
    return format(value, decimals, unit, "+");
}

char *qp_format_duration(double seconds)
{
    long whole = (long)seconds;
    if (whole < 3600)
        return g_strdup_printf("%ld:%02ld", whole / 60, whole % 60);
    return g_strdup_printf("%ld:%02ld:%02ld", whole / 3600, whole / 60 % 60, whole % 60);
}
