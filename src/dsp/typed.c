/* Numbers as people type them. */
#include "dsp/typed.h"

#include <math.h>
#include <string.h>

void qp_replace_all(GString *text, const char *from, const char *to)
{
    g_auto(GStrv) pieces = g_strsplit(text->str, from, -1);
    g_autofree char *joined = g_strjoinv(to, pieces);
    g_string_assign(text, joined);
}

/* Without spaces, in lower case, and with the signs that word processors put in made plain. */
static GString *plain(const char *text)
{
    static const char *const stand_ins[][2] = {
        {" ", ""}, {"\t", ""}, {"\u00a0", ""}, {"\u202f", ""}, {"−", "-"}, {"–", "-"}, {",", "."}};
    g_autofree char *lower = g_ascii_strdown(text, -1);
    GString *result = g_string_new(g_strstrip(lower));
    for (size_t i = 0; i < G_N_ELEMENTS(stand_ins); i++)
        qp_replace_all(result, stand_ins[i][0], stand_ins[i][1]);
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
