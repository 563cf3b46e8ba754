/* One line of plain text, with tabular digits and a true minus sign. */
#include "draw/text.h"

#include <pango/pangocairo.h>

static const double digit_height_ems = 0.70;

PangoContext *qp_text_new_context(void)
{
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);
    return context;
}

static PangoLayout *new_layout(void)
{
    PangoContext *context = qp_text_new_context();
    PangoLayout *layout = pango_layout_new(context);
    g_object_unref(context);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_font_features_new("tnum"));
    pango_layout_set_attributes(layout, attributes);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    return layout;
}

static PangoLayout *thread_layout(void)
{
    static GPrivate layout = G_PRIVATE_INIT(g_object_unref);
    if (!g_private_get(&layout))
        g_private_set(&layout, new_layout());
    return g_private_get(&layout);
}

static bool begins_word(const char *text, const char *place)
{
    const char *before = g_utf8_find_prev_char(text, place);
    gunichar c = before ? g_utf8_get_char_validated(before, -1) : ' ';
    return g_unichar_isspace(c) || g_unichar_type(c) == G_UNICODE_OPEN_PUNCTUATION;
}

char *qp_text_with_minus_signs(const char *text)
{
    GString *result = g_string_new(NULL);
    for (const char *c = text; *c; c++) {
        if (*c == '-' && begins_word(text, c) &&
            (g_ascii_isdigit(c[1]) || g_str_has_prefix(c, "-inf")))
            g_string_append(result, "−");
        else
            g_string_append_c(result, *c);
    }
    g_string_replace(result, "−inf", "−∞", 0);
    return g_string_free(result, FALSE);
}

char *qp_typeset(char *text)
{
    g_autofree char *plain = text;
    return qp_text_with_minus_signs(plain);
}

/* Whole sizes only: each new size loads a font. */
static double set_font(PangoLayout *layout, const QpTextStyle *style)
{
    g_autoptr(PangoFontDescription) font = pango_font_description_new();
    pango_font_description_set_family_static(font, QP_FONT_FAMILY);
    pango_font_description_set_weight(font, style->bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, MAX((int)style->size, 1) * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    int width;
    pango_layout_get_size(layout, &width, NULL);
    return pango_units_to_double(width);
}

static double lay_out(PangoLayout *layout, const char *text, QpTextStyle *style)
{
    g_autofree char *typeset = qp_text_with_minus_signs(text);
    pango_layout_set_text(layout, typeset, -1);
    double width = set_font(layout, style);
    if (style->max_width <= 0 || width <= style->max_width)
        return width;
    style->size = (int)style->size * style->max_width / width;
    return set_font(layout, style);
}

double qp_text_width(const char *text, QpTextStyle style)
{
    return lay_out(thread_layout(), text, &style);
}

double qp_draw_text(cairo_t *cr, const char *text, double x, double y, QpTextStyle style)
{
    PangoLayout *layout = thread_layout();
    double width = lay_out(layout, text, &style);
    qp_set_colour(cr, style.colour);
    cairo_move_to(cr, x - style.align * width, (int)(y + style.size * digit_height_ems / 2 + 0.5));
    pango_cairo_show_layout_line(cr, pango_layout_get_line_readonly(layout, 0));
    cairo_new_path(cr);
    return width;
}

double qp_text_y_beside(double size, double other_size, double other_y)
{
    return other_y + (other_size - size) * digit_height_ems / 2;
}
