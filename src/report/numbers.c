/* Numbers as people read and type them. */
#include "report/numbers.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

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

/* Without spaces, in lower case, and with the signs that word processors put in made plain. */
static GString *plain(const char *text)
{
    static const char *const stand_ins[][2] = {
        {" ", ""}, {"\t", ""}, {"\u00a0", ""}, {"\u202f", ""}, {"−", "-"}, {"–", "-"}, {",", "."}};
    g_autofree char *lower = g_ascii_strdown(text, -1);
    GString *result = g_string_new(g_strstrip(lower));
    for (size_t i = 0; i < G_N_ELEMENTS(stand_ins); i++)
        g_string_replace(result, stand_ins[i][0], stand_ins[i][1], 0);
    return result;
}

gboolean qp_parse_number(const char *text, const char *unit, double *value)
{
    g_autoptr(GString) number = plain(text);
    g_autoptr(GString) ending = plain(unit);
    if (g_str_has_suffix(number->str, ending->str))
        g_string_truncate(number, number->len - ending->len);
    if (number->len == 0 || strspn(number->str, "0123456789+-.ek") != number->len)
        return FALSE;

    /* "1k5" is 1.5e3, and "1.5k" too. */
    char *kilo = strchr(number->str, 'k');
    if (kilo) {
        *kilo = '.';
        if (kilo[1] == '\0')
            g_string_truncate(number, number->len - 1);
        g_string_append(number, "e3");
    }
    char *end = NULL;
    double parsed = g_ascii_strtod(number->str, &end);
    if (*end != '\0' || !isfinite(parsed))
        return FALSE;
    *value = parsed;
    return TRUE;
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
