/* Sets a document as one HTML page. */
#include <cairo-svg.h>
#include <pango/pango.h>

#include "base/number_parse.h"
#include "report/document/document.h"

static const char style_sheet[] =
    "body{font:15px/1.4 Cantarell,system-ui,sans-serif;font-variant-numeric:tabular-nums;"
    "color:#111;background:#fff;max-width:62em;margin:2em auto;padding:0 1em}\n"
    "h2{font-size:1.25em;margin:1.6em 0 .4em;break-after:avoid}\n"
    "h3{font-size:1em;margin:0}\n"
    "p,footer,td:last-child{overflow-wrap:break-word}\n"
    ".table{overflow-x:auto;margin:.6em 0}\n"
    "table{border-collapse:collapse;width:100%;font-size:.9em}\n"
    "th,td{text-align:left;vertical-align:top;padding:.2em .5em;border-bottom:1px solid #cfd3d8}\n"
    "thead th{border-color:#111}\n"
    "tbody th{font-weight:normal;color:#50555c;width:19em}\n"
    "tbody th+td{overflow-wrap:anywhere}\n"
    ".number{text-align:right;white-space:nowrap}\n"
    "tr[class] td:last-child{color:var(--severity);font-weight:bold}\n"
    "tr.bad{background:#faedee}\n"
    ".verdict{border-left:4px solid var(--severity);background:#f4f5f6;padding:.6em 1em}\n"
    ".verdict strong{display:block;font-size:1.6em}\n"
    "h3,.verdict strong{color:var(--severity)}\n"
    "figure{margin:1.4em 0;break-inside:avoid}\n"
    "svg{width:100%;height:auto}\n"
    "figcaption,footer{font-size:.9em;color:#50555c}\n"
    "footer{border-top:1px solid #cfd3d8;margin-top:2em;padding-top:.4em}\n";

static const char *const severity_classes[] = {"plain", "good", "bad", "caution"};

static void add_text(FILE *stream, const char *before, const char *text, const char *after)
{
    g_autofree char *escaped = g_markup_escape_text(text, -1);
    fprintf(stream, "%s%s%s", before, escaped, after);
}

static void add_head(FILE *stream, const QpDocument *document)
{
    const char *language = pango_language_to_string(pango_language_get_default());
    add_text(stream, "<!DOCTYPE html>\n<html lang=\"", strlen(language) < 2 ? "en" : language,
             "\">\n<head>\n<meta charset=\"utf-8\"/>\n"
             "<meta name=\"viewport\" content=\"width=device-width\"/>\n");
    add_text(stream, "<title>", document->title, "</title>\n<style>\n");
    for (size_t severity = 0; severity < G_N_ELEMENTS(severity_classes); severity++) {
        QpColour colour = qp_severity_colour((QpSeverity)severity);
        fprintf(stream, ".%s{--severity:rgb(%.0f,%.0f,%.0f)}\n", severity_classes[severity],
                255.0 * colour.red, 255.0 * colour.green, 255.0 * colour.blue);
    }
    fprintf(stream, "%s</style>\n</head>\n<body>\n", style_sheet);
}

static void add_row(FILE *stream, const QpPart *part, unsigned row, unsigned n_columns)
{
    const QpTable *table = part->table;
    if (part->row_severities[row] == QP_SEVERITY_PLAIN)
        fputs("<tr>", stream);
    else
        fprintf(stream, "<tr class=\"%s\">", severity_classes[part->row_severities[row]]);
    for (unsigned c = 0; c < n_columns; c++) {
        gboolean is_heading = (table->has_header ? row : c) == 0;
        g_autofree char *text = qp_cell_text(table, row, c);
        fputs(is_heading ? "<th" : "<td", stream);
        add_text(stream, qp_table_holds_numbers(table, c) ? " class=\"number\">" : ">", text,
                 is_heading ? "</th>" : "</td>");
    }
    fputs("</tr>\n", stream);
}

static void add_table(FILE *stream, const QpPart *part)
{
    unsigned n_columns = qp_table_n_columns(part->table), row = 0;
    fputs("<div class=\"table\"><table>\n", stream);
    if (part->table->has_header && n_columns > 0) {
        fputs("<thead>", stream);
        add_row(stream, part, row++, n_columns);
        fputs("</thead>", stream);
    }
    fputs("<tbody>\n", stream);
    for (; row < part->table->rows->len; row++)
        add_row(stream, part, row, n_columns);
    fputs("</tbody></table></div>\n", stream);
}

/* Cairo numbers each picture's glyphs and clips alike, and in one page they would be confused. */
static void make_ids_unique(GString *svg, unsigned number)
{
    static const char *const openings[] = {" id=\"", "href=\"#", "url(#"};
    for (size_t i = 0; i < G_N_ELEMENTS(openings); i++) {
        g_autofree char *prefixed = g_strdup_printf("%sg%u-", openings[i], number);
        qp_replace_all(svg, openings[i], prefixed);
    }
}

static gboolean add_graph(FILE *stream, const QpPart *part, unsigned number, GError **error)
{
    g_autoptr(GString) svg = g_string_new(NULL);
    cairo_t *cr = cairo_create(
        cairo_svg_surface_create_for_stream(qp_append_bytes, svg, QP_GRAPH_WIDTH, QP_GRAPH_HEIGHT));
    qp_draw_graph(cr, part->plot);
    if (!qp_finish_drawing(cr, error))
        return FALSE;
    make_ids_unique(svg, number);
    fprintf(stream, "<figure><h3 class=\"%s\">", severity_classes[part->severity]);
    add_text(stream, "", part->text, "</h3>\n");
    add_text(stream, "<svg role=\"img\" aria-label=\"", part->text, "\"");
    fputs(strstr(svg->str, "<svg") + strlen("<svg"), stream);
    add_text(stream, "<figcaption>", part->note, "</figcaption></figure>\n");
    return TRUE;
}

static void add_verdict(FILE *stream, const QpPart *part)
{
    fprintf(stream, "<p class=\"verdict %s\">", severity_classes[part->severity]);
    add_text(stream, "<strong>", part->text, "</strong> ");
    add_text(stream, "", part->note, "</p>\n");
}

static gboolean add_part(FILE *stream, const QpPart *part, unsigned number, GError **error)
{
    static const char *const tags[][2] = {[QP_PART_TITLE] = {"<h1>", "</h1>\n"},
                                          [QP_PART_HEADING] = {"<h2>", "</h2>\n"},
                                          [QP_PART_PARAGRAPH] = {"<p>", "</p>\n"}};
    if (part->kind == QP_PART_GRAPH)
        return add_graph(stream, part, number, error);
    if (part->kind == QP_PART_TABLE)
        add_table(stream, part);
    else if (part->kind == QP_PART_VERDICT)
        add_verdict(stream, part);
    else
        add_text(stream, tags[part->kind][0], part->text, tags[part->kind][1]);
    return TRUE;
}

gboolean qp_document_write_html(const QpDocument *document, FILE *stream, GError **error)
{
    add_head(stream, document);
    for (unsigned i = 0; i < document->parts->len; i++)
        if (!add_part(stream, document->parts->pdata[i], i, error))
            return FALSE;
    add_text(stream, "<footer>", document->footer, "</footer>\n</body>\n</html>\n");
    return TRUE;
}
