/* Numbers as people read and type them. */
#include "report/numbers.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/error.h"
#include "meter/alignment.h"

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

gboolean qp_parse_alignment(const char *text, double *level_dbfs, GError **error)
{
    const QpAlignmentPreset *preset = qp_alignment_find(text);
    double level = preset ? preset->level_dbfs : NAN;
    if ((preset || qp_parse_number(text, "dBFS", &level)) && level <= 0 &&
        level >= QP_LOWEST_ALIGNMENT_DBFS) {
        *level_dbfs = level;
        return TRUE;
    }
    g_set_error(error, QP_ERROR, QP_ERROR_USAGE,
                _("“%s” is not an alignment. Use ebu, smpte, ard or a level from %g to 0 dBFS."),
                text, QP_LOWEST_ALIGNMENT_DBFS);
    return FALSE;
}
