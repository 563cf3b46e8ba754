/* Reads JSON that may be damaged. */
#include "report/results/reader.h"

#include <glib/gi18n.h>
#include <math.h>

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

static char *read_bytes(QpReader *reader, const char *path, size_t *n_bytes)
{
    g_autoptr(GError) error = NULL;
    char *bytes = qp_read_file(path, MOST_BYTES, n_bytes, &error);
    if (!bytes)
        qp_read_fail(reader, "%s", error->message);
    return bytes;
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
    g_autofree char *bytes = read_bytes(reader, path, &n_bytes);
    if (!bytes)
        return NULL;
    const char *text = bytes + (g_str_has_prefix(bytes, byte_order_mark) ? 3 : 0);
    text += strspn(text, " \t\r\n");
    if (!g_utf8_validate_len(bytes, n_bytes, NULL))
        qp_read_fail(reader, _("it is not UTF-8 text"));
    else if (*text != '{')
        qp_read_fail(reader, "%s", *text ? _("it is not a JSON object") : _("it is empty"));
    check_shape(reader, text);
    return reader->fault ? NULL : parse(reader, text);
}

JsonNode *qp_read_member(JsonNode *object, const char *name)
{
    if (!object || !JSON_NODE_HOLDS_OBJECT(object))
        return NULL;
    return json_object_get_member(json_node_get_object(object), name);
}

static gboolean holds(JsonNode *node, GType type)
{
    return node && json_node_get_value_type(node) == type;
}

static gboolean expect(QpReader *reader, JsonNode *node, const char *name, GType type,
                       const char *kind)
{
    if (!node)
        qp_read_fail(reader, _("“%.40s” is missing"), name);
    else if (!holds(node, type))
        qp_read_fail(reader, _("“%.40s” should be %s"), name, kind);
    return node && !reader->fault;
}

JsonNode *qp_read_object(QpReader *reader, JsonNode *object, const char *name)
{
    JsonNode *node = qp_read_member(object, name);
    return expect(reader, node, name, JSON_TYPE_OBJECT, _("an object")) ? node : NULL;
}

unsigned qp_read_length(QpReader *reader, JsonNode *object, const char *name, unsigned most)
{
    JsonNode *node = qp_read_member(object, name);
    if (!expect(reader, node, name, JSON_TYPE_ARRAY, _("an array")))
        return 0;
    unsigned length = json_array_get_length(json_node_get_array(node));
    if (length > most)
        qp_read_fail(reader, _("“%s” has more than %u entries"), name, most);
    return length > most ? 0 : length;
}

JsonNode *qp_read_element(JsonNode *object, const char *name, unsigned index)
{
    return json_array_get_element(json_node_get_array(qp_read_member(object, name)), index);
}

double qp_read_number(QpReader *reader, JsonNode *node, const char *name)
{
    if (node && JSON_NODE_HOLDS_NULL(node))
        return NAN;
    if (!holds(node, G_TYPE_INT64) && !expect(reader, node, name, G_TYPE_DOUBLE, _("a number")))
        return NAN;
    double number = json_node_get_double(node);
    if (!isfinite(number))
        qp_read_fail(reader, _("“%.40s” is too large"), name);
    return number;
}

unsigned qp_read_count(QpReader *reader, JsonNode *node, const char *name, unsigned least,
                       unsigned most)
{
    double number = qp_read_number(reader, node, name);
    if (number >= least && number <= most && number == floor(number))
        return (unsigned)number;
    qp_read_fail(reader, _("“%s” should be a whole number from %u to %u"), name, least, most);
    return least;
}

gboolean qp_read_flag(QpReader *reader, JsonNode *object, const char *name)
{
    JsonNode *node = qp_read_member(object, name);
    return expect(reader, node, name, G_TYPE_BOOLEAN, _("true or false")) &&
           json_node_get_boolean(node);
}

const char *qp_read_text(QpReader *reader, JsonNode *node, const char *name)
{
    if (!node || JSON_NODE_HOLDS_NULL(node) ||
        !expect(reader, node, name, G_TYPE_STRING, _("text")))
        return NULL;
    if (!g_utf8_validate(json_node_get_string(node), -1, NULL))
        qp_read_fail(reader, _("“%s” is not UTF-8 text"), name);
    return reader->fault ? NULL : json_node_get_string(node);
}
