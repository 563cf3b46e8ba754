/* GVariant's text form, from a file that may be damaged. */
#include "base/variant_parse.h"

#include <string.h>

/* GLib's parser takes it on trust that an escape such as \ud800 stands for a character. */
static gboolean has_only_characters(const char *text)
{
    for (const char *c = strchr(text, '\\'); c && c[1]; c = strchr(c + 2, '\\')) {
        if (g_ascii_tolower(c[1]) != 'u')
            continue;
        g_autofree char *digits = g_strndup(c + 2, c[1] == 'u' ? 4 : 8);
        if (!g_unichar_validate((gunichar)g_ascii_strtoull(digits, NULL, 16)))
            return FALSE;
    }
    return g_utf8_validate(text, -1, NULL);
}

GVariant *qp_variant_parse(const GVariantType *type, const char *text)
{
    return has_only_characters(text) ? g_variant_parse(type, text, NULL, NULL, NULL) : NULL;
}
