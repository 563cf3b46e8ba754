/* Sets a document as PDF. */
#include <cairo-pdf.h>

#include "draw/text.h"
#include "report/document/document.h"
#include "report/document/page.h"

static const double graph_scale = QP_PAGE_MEASURE / QP_GRAPH_WIDTH;
static const double space = 7;

/* A heading stays with this much of a table or a paragraph. */
static const double kept_with_heading = 80;

static QpLines lines_of(const QpPage *page, const char *text, double size, QpSeverity severity)
{
    return qp_lines_new(page, text, (QpType){size, TRUE, qp_severity_colour(severity), FALSE},
                        QP_PAGE_MEASURE);
}

static QpLines note_of(const QpPage *page, const char *text)
{
    return qp_lines_new(page, text, (QpType){8, FALSE, qp_paper_theme.dim_ink, FALSE},
                        QP_PAGE_MEASURE);
}

static void add_title(QpPage *page, const QpPart *part)
{
    g_auto(QpLines) lines = lines_of(page, part->text, 20, QP_SEVERITY_PLAIN);
    qp_page_flow(page, &lines, QP_PAGE_MARGIN);
}

static double graph_height(const QpPage *page, const QpPart *part)
{
    g_auto(QpLines) title = lines_of(page, part->text, 9.5, part->severity);
    g_auto(QpLines) note = note_of(page, part->note);
    return qp_lines_height(&title) + graph_scale * QP_GRAPH_HEIGHT + qp_lines_height(&note);
}

static void add_heading(QpPage *page, const QpPart *part, const QpPart *next)
{
    g_auto(QpLines) lines = lines_of(page, part->text, 12, QP_SEVERITY_PLAIN);
    double following = next && next->plot ? graph_height(page, next) : kept_with_heading;
    if (!qp_page_need(page, 2 * space + qp_lines_height(&lines) + following) &&
        page->y > QP_PAGE_MARGIN)
        page->y += space;
    if (page->cr) {
        g_autofree char *link = g_strdup_printf("page=%u", page->number);
        cairo_pdf_surface_add_outline(cairo_get_target(page->cr), CAIRO_PDF_OUTLINE_ROOT,
                                      part->text, link, 0);
    }
    qp_page_flow(page, &lines, QP_PAGE_MARGIN);
    page->y -= space / 2;
}

static void add_paragraph(QpPage *page, const QpPart *part)
{
    g_auto(QpLines) lines = qp_lines_new(
        page, part->text, (QpType){8.5, FALSE, qp_paper_theme.ink, FALSE}, QP_PAGE_MEASURE);
    qp_page_flow(page, &lines, QP_PAGE_MARGIN);
}

static void add_verdict(QpPage *page, const QpPart *part)
{
    QpColour colour = qp_severity_colour(part->severity);
    double width = QP_PAGE_MEASURE - 4 * space;
    g_auto(QpLines) text = qp_lines_new(page, part->text, (QpType){15, TRUE, colour, FALSE}, width);
    g_auto(QpLines) note =
        qp_lines_new(page, part->note, (QpType){9, FALSE, qp_paper_theme.ink, FALSE}, width);
    double height = qp_lines_height(&text) + qp_lines_height(&note) + 2 * space;
    qp_page_need(page, height);
    qp_page_band(page, height, qp_faded(colour, 0.08));
    if (page->cr)
        qp_fill_rect(page->cr, (QpRect){QP_PAGE_MARGIN, page->y, 3, height}, colour);
    page->y += space;
    qp_page_flow(page, &text, QP_PAGE_MARGIN + 2 * space);
    qp_page_flow(page, &note, QP_PAGE_MARGIN + 2 * space);
    page->y += space;
}

static void add_table(QpPage *page, const QpPart *part)
{
    qp_page_add_table(page, part->table, part->row_severities);
}

static void add_graph(QpPage *page, const QpPart *part)
{
    g_auto(QpLines) title = lines_of(page, part->text, 9.5, part->severity);
    g_auto(QpLines) note = note_of(page, part->note);
    qp_page_need(page, graph_height(page, part));
    qp_page_flow(page, &title, QP_PAGE_MARGIN);
    if (page->cr) {
        cairo_save(page->cr);
        cairo_translate(page->cr, QP_PAGE_MARGIN, page->y);
        cairo_scale(page->cr, graph_scale, graph_scale);
        qp_draw_graph(page->cr, part->plot);
        cairo_restore(page->cr);
    }
    page->y += graph_scale * QP_GRAPH_HEIGHT;
    qp_page_flow(page, &note, QP_PAGE_MARGIN);
    page->y += space / 2;
}

/* Returns the number of pages. */
static unsigned set_pages(const QpDocument *document, QpPage page)
{
    static void (*const add[])(QpPage *, const QpPart *) = {
        [QP_PART_TITLE] = add_title,     [QP_PART_PARAGRAPH] = add_paragraph,
        [QP_PART_VERDICT] = add_verdict, [QP_PART_TABLE] = add_table,
        [QP_PART_GRAPH] = add_graph,
    };
    const GPtrArray *parts = document->parts;
    for (unsigned i = 0; i < parts->len; i++) {
        const QpPart *part = parts->pdata[i];
        if (part->kind == QP_PART_HEADING)
            add_heading(&page, part, i + 1 < parts->len ? parts->pdata[i + 1] : NULL);
        else
            add[part->kind](&page, part);
        page.y += space;
    }
    qp_page_turn(&page);
    return page.number - 1;
}

gboolean qp_document_write_pdf(const QpDocument *document, FILE *stream, GError **error)
{
    PangoContext *context = qp_text_new_context();
    QpPage page = {NULL, context, document->footer, 1, 0, QP_PAGE_MARGIN};
    page.n_pages = set_pages(document, page);

    g_autoptr(GString) bytes = g_string_new(NULL);
    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(qp_append_bytes, bytes, QP_PAGE_WIDTH, QP_PAGE_HEIGHT);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, document->title);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Quasipeak " QP_VERSION);
    page.cr = cairo_create(surface);
    set_pages(document, page);
    g_object_unref(context);
    if (!qp_finish_drawing(page.cr, error))
        return FALSE;
    fwrite(bytes->str, 1, bytes->len, stream);
    return TRUE;
}
