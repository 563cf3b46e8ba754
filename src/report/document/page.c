/* Wrapped text on A4 pages. */
#include "report/document/page.h"

#include <glib/gi18n.h>

static const double leading = 1.35;
static const double baseline_ems = 1.02;
/* Pango's time grows with the square of the number of attributes. */
static const size_t most_joined_bytes = 4000;

/* A number stays with the word after it, which is mostly its unit, and a word with a hyphen that
 * begins it. The text itself keeps its plain spaces. */
static void forbid_breaks(PangoAttrList *attributes, const char *text)
{
    for (unsigned i = 1; text[0] && text[i] && text[i + 1]; i++) {
        gboolean is_before_unit = g_ascii_isdigit(text[i - 1]) && text[i] == ' ' &&
                                  (g_ascii_isalpha(text[i + 1]) || text[i + 1] == '%');
        if (!is_before_unit && !(text[i - 1] == ' ' && text[i] == '-' && text[i + 1] != ' '))
            continue;
        PangoAttribute *joint = pango_attr_allow_breaks_new(FALSE);
        joint->start_index = i;
        joint->end_index = (unsigned)(g_utf8_next_char(text + i + 1) - text);
        pango_attr_list_insert(attributes, joint);
    }
}

QpLines qp_lines_new(const QpPage *page, const char *text, QpType type, double width)
{
    PangoLayout *layout = pango_layout_new(page->context);
    g_autoptr(PangoFontDescription) font = pango_font_description_new();
    pango_font_description_set_family_static(font, QP_FONT_FAMILY);
    pango_font_description_set_weight(font, type.is_bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, type.size * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    /* Ligatures and added hyphens would change the text for whoever searches or copies it. */
    pango_attr_list_insert(attributes, pango_attr_font_features_new("tnum, liga=0"));
    pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
    if (width > 0 && strlen(text) < most_joined_bytes)
        forbid_breaks(attributes, text);
    pango_layout_set_attributes(layout, attributes);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_width(layout, width > 0 ? pango_units_from_double(width) : -1);
    pango_layout_set_text(layout, text, -1);
    return (QpLines){layout, type, width, pango_layout_get_line_count(layout)};
}

void qp_lines_clear(QpLines *lines)
{
    g_clear_object(&lines->layout);
}

double qp_line_height(QpType type)
{
    return leading * type.size;
}

double qp_lines_height(const QpLines *lines)
{
    return lines->n_lines * qp_line_height(lines->type);
}

double qp_lines_width(const QpLines *lines)
{
    int width;
    pango_layout_get_size(lines->layout, &width, NULL);
    return pango_units_to_double(width);
}

void qp_page_draw_line(const QpPage *page, const QpLines *lines, int line, double x)
{
    if (!page->cr || line >= lines->n_lines)
        return;
    PangoLayoutLine *text = pango_layout_get_line_readonly(lines->layout, line);
    PangoRectangle extent;
    pango_layout_line_get_extents(text, NULL, &extent);
    if (lines->type.is_right_aligned)
        x += lines->width - pango_units_to_double(extent.width);
    qp_set_colour(page->cr, lines->type.colour);
    cairo_move_to(page->cr, x, page->y + baseline_ems * lines->type.size);
    pango_cairo_show_layout_line(page->cr, text);
    cairo_new_path(page->cr);
}

void qp_page_flow(QpPage *page, const QpLines *lines, double x)
{
    for (int line = 0; line < lines->n_lines; line++) {
        qp_page_need(page, qp_line_height(lines->type));
        qp_page_draw_line(page, lines, line, x);
        page->y += qp_line_height(lines->type);
    }
}

void qp_page_band(const QpPage *page, double height, QpColour colour)
{
    if (page->cr)
        qp_fill_rect(page->cr, (QpRect){QP_PAGE_MARGIN, page->y, QP_PAGE_MEASURE, height}, colour);
}

static void draw_footer(QpPage *page)
{
    QpType type = {7.5, FALSE, qp_paper_theme.dim_ink, FALSE};
    g_auto(QpLines) left = qp_lines_new(page, page->footer, type, 0.8 * QP_PAGE_MEASURE);
    pango_layout_set_ellipsize(left.layout, PANGO_ELLIPSIZE_END);
    g_autofree char *number = g_strdup_printf(_("Page %u of %u"), page->number, page->n_pages);
    type.is_right_aligned = TRUE;
    g_auto(QpLines) right = qp_lines_new(page, number, type, QP_PAGE_MEASURE);
    page->y = QP_PAGE_FOOT + 10;
    qp_page_band(page, 0.5, qp_paper_theme.grid);
    page->y += 4;
    qp_page_draw_line(page, &left, 0, QP_PAGE_MARGIN);
    qp_page_draw_line(page, &right, 0, QP_PAGE_MARGIN);
}

void qp_page_turn(QpPage *page)
{
    if (page->cr) {
        draw_footer(page);
        cairo_show_page(page->cr);
    }
    page->number++;
    page->y = QP_PAGE_MARGIN;
}

gboolean qp_page_need(QpPage *page, double height)
{
    gboolean turns = page->y + height > QP_PAGE_FOOT && page->y > QP_PAGE_MARGIN;
    if (turns)
        qp_page_turn(page);
    return turns;
}
