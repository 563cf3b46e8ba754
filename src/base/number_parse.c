/* Numbers as people type them. */
#include "base/number_parse.h"

#include <glib/gi18n.h>
#include <langinfo.h>
#include <math.h>
#include <string.h>

#include "base/error.h"

/* The units that things come in thousands of, as plain() leaves them. "1,228 V" is in no doubt. */
static const char *const large_units[] = {"",   "hz",    "s",  "ms",      "us",      "\u00b5s",
                                          "mv", "mvrms", "uv", "\u00b5v", "\u03bcv", NULL};

void qp_replace_all(GString *text, const char *from, const char *to)
{
    g_auto(GStrv) pieces = g_strsplit(text->str, from, -1);
    g_autofree char *joined = g_strjoinv(to, pieces);
    g_string_assign(text, joined);
}

/* Without spaces, in lower case, and with the signs that word processors put in made plain. */
static GString *plain(const char *text)
{
    static const char *const stand_ins[][2] = {{" ", ""},      {"\t", ""}, {"\u00a0", ""},
                                               {"\u202f", ""}, {"−", "-"}, {"–", "-"}};
    g_autofree char *lower = g_ascii_strdown(text, -1);
    GString *result = g_string_new(g_strstrip(lower));
    for (size_t i = 0; i < G_N_ELEMENTS(stand_ins); i++)
        qp_replace_all(result, stand_ins[i][0], stand_ins[i][1]);
    return result;
}

static gboolean could_mark_thousands(char mark, const char *text, const char *unit)
{
    static const char digits[] = "0123456789";
    g_autoptr(GString) number = plain(text);
    g_autoptr(GString) default_unit = plain(unit);
    const char *whole = number->str + strspn(number->str, "+-");
    size_t n_whole = strspn(whole, digits);
    if (n_whole < 1 || n_whole > 3 || whole[0] == '0' || whole[n_whole] != mark ||
        strspn(whole + n_whole + 1, digits) != 3)
        return FALSE;
    const char *typed_unit = whole + n_whole + 4;
    return g_strv_contains(large_units, *typed_unit ? typed_unit : default_unit->str);
}

gboolean qp_check_comma(const char *text, const char *unit, GError **error)
{
    return !could_mark_thousands(',', text, unit) ||
           qp_usage_error(error,
                          _("The comma in “%s” could mark thousands or decimals. Leave it "
                            "out, or use a point."),
                          text);
}

gboolean qp_check_point(const char *text, const char *unit, GError **error)
{
    return *nl_langinfo(THOUSEP) != '.' || !could_mark_thousands('.', text, unit) ||
           qp_usage_error(error,
                          _("The point in “%s” could mark thousands or decimals. Leave it "
                            "out, or use a comma."),
                          text);
}

gboolean qp_parse_number(const char *text, const char *unit, double *value)
{
    /* Where the comma is the decimal sign, we write "997,125" ourselves. */
    if (*nl_langinfo(RADIXCHAR) != ',' && !qp_check_comma(text, unit, NULL))
        return FALSE;
    g_autoptr(GString) number = plain(text);
    g_autoptr(GString) ending = plain(unit);
    g_strdelimit(number->str, ",", '.');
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
