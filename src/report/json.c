/* The pieces that all of our JSON is made of. */
#include "report/json.h"

#include <math.h>

#include "base/warning.h"

static JsonBuilder *named(JsonBuilder *json, const char *name)
{
    return name ? json_builder_set_member_name(json, name) : json;
}

void qp_json_number(JsonBuilder *json, const char *name, double value)
{
    if (isfinite(value))
        json_builder_add_double_value(named(json, name), value);
    else
        json_builder_add_null_value(named(json, name));
}

void qp_json_count(JsonBuilder *json, const char *name, guint64 count)
{
    json_builder_add_int_value(named(json, name), (gint64)count);
}

void qp_json_flag(JsonBuilder *json, const char *name, gboolean flag)
{
    json_builder_add_boolean_value(named(json, name), flag);
}

void qp_json_text(JsonBuilder *json, const char *name, const char *text)
{
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;
    if (valid)
        json_builder_add_string_value(named(json, name), valid);
    else
        json_builder_add_null_value(named(json, name));
}

void qp_json_begin_object(JsonBuilder *json, const char *name)
{
    json_builder_begin_object(named(json, name));
}

void qp_json_begin_array(JsonBuilder *json, const char *name)
{
    json_builder_begin_array(named(json, name));
}

void qp_json_warnings(JsonBuilder *json, unsigned warnings)
{
    qp_json_begin_array(json, "warnings");
    for (unsigned bit = 0; bit < QP_N_WARNINGS; bit++)
        if (warnings >> bit & 1)
            qp_json_text(json, NULL, qp_warning_word(1 << bit));
    json_builder_end_array(json);
}

/* JSON-GLib 1.6 writes 1e17 as "1e+17.0", and leaves U+001F bare. Neither is JSON. */
static char *mend(const char *text)
{
    GString *repaired = g_string_new(NULL);
    gboolean in_string = FALSE, in_exponent = FALSE;
    for (const char *c = text; *c; c++) {
        in_string ^= *c == '"';
        in_exponent = !in_string && (*c == 'e' || (in_exponent && strchr("+-.0123456789", *c)));
        if (in_exponent && g_str_has_prefix(c, ".0"))
            c++;
        else if (*c == '\x1f')
            g_string_append(repaired, "\\u001f");
        else if (*c == '\\')
            g_string_append_len(repaired, c++, 2);
        else
            g_string_append_c(repaired, *c);
    }
    return g_string_free(repaired, FALSE);
}

char *qp_json_to_text(JsonBuilder *json, gboolean pretty)
{
    g_autoptr(JsonNode) root = json_builder_get_root(json);
    g_autofree char *text = json_to_string(root, pretty);
    return mend(text);
}
