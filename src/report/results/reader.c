/* Parses a file of JSON that may be damaged. */
#include "report/results/reader.h"

#include <glib/gi18n.h>

#include "base/read_file.h"

/* A week of gain stability on 64 channels is 120 MB, and 2.6 million values. */
enum {
    MOST_BYTES = 200000000,
    MOST_VALUES = 4000000,
    MOST_DEPTH = 16,
    UNIT_LENGTH = 6 /* of an escape such as \u00e9 */
};

void qp_read_fail(QpReader *reader, const char *format, ...)
{
    if (reader->fault)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *fault = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *whole =
        *reader->place ? g_strdup_printf(_("in %s, %s"), reader->place, fault) : g_strdup(fault);
    reader->fault = g_utf8_make_valid(whole, -1);
}

/* The number in the four hex digits after "\u", or -1. */
static int escaped_unit(const char *text)
{
    if (!g_str_has_prefix(text, "\\u"))
        return -1;
    int unit = 0;
    for (const char *c = text + 2; c < text + UNIT_LENGTH; c++) {
        if (!g_ascii_isxdigit(*c))
            return -1;
        unit = 16 * unit + g_ascii_xdigit_value(*c);
    }
    return unit;
}

/* Returns the escape's last character. In search of a missing digit, or of the other half of a
 * surrogate pair, the parser would swallow the quote that ends the string. */
static const char *pass_escape(QpReader *reader, const char *text)
{
    if (text[1] != 'u')
        return text + (text[1] != '\0');
    int unit = escaped_unit(text);
    if (unit >= 0 && (unit & 0xf800) != 0xd800)
        return text + UNIT_LENGTH - 1;
    if ((unit & 0xfc00) == 0xd800 && (escaped_unit(text + UNIT_LENGTH) & 0xfc00) == 0xdc00)
        return text + UNIT_LENGTH + UNIT_LENGTH - 1;
    qp_read_fail(reader, _("it is not valid JSON"));
    return text;
}

/* The parser recurses at each bracket and allocates for each value, with no limit of its own. */
static void check_shape(QpReader *reader, const char *text)
{
    long depth = 0, n_values = 0;
    gboolean in_string = FALSE;
    for (const char *c = text; *c && !reader->fault; c++) {
        if (in_string) {
            in_string = *c != '"';
            c = *c == '\\' ? pass_escape(reader, c) : c;
            continue;
        }
        in_string = *c == '"';
        depth += (*c == '[' || *c == '{') - (*c == ']' || *c == '}');
        n_values += *c == ',' || *c == '{';
        /* The parser would allow other quotes and comments, which could hide brackets here. */
        if (strchr("'/#", *c) || depth < 0)
            qp_read_fail(reader, _("it is not JSON"));
        /* It would also take a second document, and drop one of the two. */
        if (depth == 0 && c[1 + strspn(c + 1, " \t\r\n")])
            qp_read_fail(reader, _("something follows its end"));
        if (depth > MOST_DEPTH)
            qp_read_fail(reader, _("it is nested too deeply"));
        if (n_values > MOST_VALUES)
            qp_read_fail(reader, _("it holds more than %d values"), MOST_VALUES);
    }
    if (depth > 0 || in_string)
        qp_read_fail(reader, _("it is cut off"));
}

static JsonNode *parse(QpReader *reader, const char *text)
{
    g_autoptr(JsonParser) parser = json_parser_new();
    if (json_parser_load_from_data(parser, text, -1, NULL) && json_parser_get_root(parser))
        return json_node_copy(json_parser_get_root(parser));
    qp_read_fail(reader, _("it is not valid JSON"));
    return NULL;
}

JsonNode *qp_read_document(QpReader *reader, const char *path)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    size_t n_bytes = 0;
    g_autoptr(GError) error = NULL;
    g_autofree char *bytes = qp_read_file(path, MOST_BYTES, &n_bytes, &error);
    if (!bytes) {
        qp_read_fail(reader, "%s", error->message);
        return NULL;
    }
    const char *text = bytes + (g_str_has_prefix(bytes, byte_order_mark) ? 3 : 0);
    text += strspn(text, " \t\r\n");
    if (!g_utf8_validate_len(bytes, n_bytes, NULL))
        qp_read_fail(reader, _("it is not UTF-8 text"));
    else if (*text != '{')
        qp_read_fail(reader, "%s", *text ? _("it is not a JSON object") : _("it is empty"));
    check_shape(reader, text);
    return reader->fault ? NULL : parse(reader, text);
}
