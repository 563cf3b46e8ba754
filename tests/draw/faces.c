/* Marks, needles, bars and traces are found in the pixels, and held to the scales' laws. */
#include "draw/correlation.h"
#include "draw/figures.h"
#include "draw/goniometer.h"
#include "draw/needle.h"
#include "draw/sheet.h"
#include "draw/text.h"
#include "dsp/decibels.h"
#include "support/suite.h"

enum {
    WIDTH = 1400,
    HEIGHT = 900,
    MAX_FOUND = 32
};

static const QpRect whole = {0, 0, WIDTH, HEIGHT};
static const double alignment_dbfs = -18;

/* Along an arc that crosses the long ticks, the middle of each run of a colour, in degrees. */
static size_t find_on_arc(cairo_t *cr, QpColour colour, double *found_degrees)
{
    QpDial dial = qp_dial_fit(WIDTH, HEIGHT);
    size_t n = 0;
    int run = 0;
    for (int step = -5000; step <= 5000 && n < MAX_FOUND; step++) {
        double angle = step * M_PI / 18000;
        if (qp_sheet_has(cr, dial.pivot_x + 0.87 * dial.unit * sin(angle),
                         dial.pivot_y - 0.87 * dial.unit * cos(angle), colour)) {
            run++;
        } else if (run > 0) {
            if (run > 10)
                found_degrees[n++] = (step - run / 2.0) / 100;
            run = 0;
        }
    }
    return n;
}

static size_t find_marks(const QpScale *scale, QpColour ink, double *found_degrees)
{
    QpDial dial = qp_dial_fit(WIDTH, HEIGHT);
    cairo_t *cr = qp_sheet_new(WIDTH, HEIGHT);
    qp_draw_needle_face(cr, &dial, &(QpNeedleFace){scale, NULL});
    size_t n = find_on_arc(cr, ink, found_degrees);
    cairo_destroy(cr);
    return n;
}

static double needle_degrees(const QpScale *scale, double level_dbfs)
{
    QpDial dial = qp_dial_fit(WIDTH, HEIGHT);
    cairo_t *cr = qp_sheet_new(WIDTH, HEIGHT);
    double position = qp_scale_position(scale, qp_scale_reading(scale, level_dbfs, alignment_dbfs));
    qp_draw_needle(cr, &dial, position, qp_left_colour);
    double found[MAX_FOUND];
    ck_assert_uint_eq(find_on_arc(cr, qp_left_colour, found), 1);
    ck_assert_int_eq(qp_sheet_count(cr, qp_needle_bounds(&dial, position)),
                     qp_sheet_count(cr, whole));
    cairo_destroy(cr);
    return found[0];
}

START_TEST(bbc_has_seven_even_marks_4_db_apart_with_alignment_upright)
{
    double marks[MAX_FOUND];
    ck_assert_uint_eq(find_marks(&qp_scale_bbc, qp_theme.ink, marks), 7);
    for (int i = 0; i < 7; i++) {
        qp_assert_near(marks[i], (i - 3) * marks[6] / 3, 0.15);
        qp_assert_near(needle_degrees(&qp_scale_bbc, alignment_dbfs + 4 * (i - 3)), marks[i], 0.15);
    }
}
END_TEST

/* The long ticks of one colour from left to right, in dB from the alignment level. */
static const struct {
    const QpScale *scale;
    const QpColour *ink;
    size_t n;
    double db[12];
} dials[] = {
    {&qp_scale_ebu, &qp_theme.ink, 8, {-12, -8, -4, 0, 4, 8, 9, 12}},
    {&qp_scale_din, &qp_theme.ink, 9, {-41, -31, -21, -11, -1, 0, 4, 9, 14}},
    {&qp_scale_nordic, &qp_theme.ink, 10, {-36, -30, -24, -18, -12, -6, 0, 6, 9, 12}},
    {&qp_scale_vu, &qp_buff_ink, 7, {-20, -10, -7, -5, -3, -2, -1}},
    {&qp_scale_vu, &qp_buff_red, 4, {0, 1, 2, 3}},
    {&qp_scale_vu_french, &qp_buff_red, 4, {-2, -1, 0, 1}},
};

START_TEST(needle_covers_each_mark_at_its_level)
{
    double marks[MAX_FOUND];
    ck_assert_uint_eq(find_marks(dials[_i].scale, *dials[_i].ink, marks), dials[_i].n);
    for (size_t i = 0; i < dials[_i].n; i++)
        qp_assert_near(needle_degrees(dials[_i].scale, alignment_dbfs + dials[_i].db[i]), marks[i],
                       0.15);
}
END_TEST

START_TEST(vu_deflects_in_proportion_to_voltage)
{
    double rest = needle_degrees(&qp_scale_vu, -INFINITY);
    double full = needle_degrees(&qp_scale_vu, alignment_dbfs);
    qp_assert_near(needle_degrees(&qp_scale_vu, alignment_dbfs + qp_db(0.5)), (rest + full) / 2,
                   0.15);
}
END_TEST

/* A level at a labelled mark, and the colour of the bar's tip there. */
static const struct {
    const QpScale *scale;
    double level_dbfs;
    const QpColour *tip;
} bars[] = {
    {&qp_scale_din, -18, &qp_theme.normal},    {&qp_scale_din, -9, &qp_theme.caution},
    {&qp_scale_din, -4, &qp_theme.over},       {&qp_scale_nordic, -18, &qp_theme.normal},
    {&qp_scale_nordic, -9, &qp_theme.caution}, {&qp_scale_nordic, -6, &qp_theme.over},
    {&qp_scale_k20, -20, &qp_theme.normal},    {&qp_scale_k20, -16, &qp_theme.caution},
    {&qp_scale_k20, -12, &qp_theme.over},      {&qp_scale_k14, -14, &qp_theme.normal},
    {&qp_scale_k12, -8, &qp_theme.caution},    {&qp_scale_dbtp, 0, &qp_theme.over},
};

START_TEST(bar_ends_at_the_mark_in_its_zones_colour)
{
    const QpBarFace face = {.scale = bars[_i].scale,
                            .n_bars = 2,
                            .names = (const char *const[]){"L", "R"},
                            .reference_reading = NAN};
    QpBarLayout layout = qp_bars_fit(&face, WIDTH, HEIGHT);
    cairo_t *cr = qp_sheet_new(WIDTH, HEIGHT);
    qp_draw_bar_face(cr, &face, &layout);
    double reading = qp_scale_reading(face.scale, bars[_i].level_dbfs, alignment_dbfs);
    QpPatch patches[QP_BAR_ZONES];
    unsigned n = qp_bar_patches(&face, &layout, 1, qp_bar_length(&face, &layout, reading), patches);
    for (unsigned i = 0; i < n; i++)
        qp_fill_rect(cr, patches[i].rect, patches[i].colour);
    double x = layout.bars.x + 0.75 * layout.bars.width;
    int top = 0;
    while (!qp_sheet_has(cr, x, top, qp_theme.normal) &&
           !qp_sheet_has(cr, x, top, qp_theme.caution) && !qp_sheet_has(cr, x, top, qp_theme.over))
        top++;
    ck_assert(qp_sheet_has(cr, x, top, *bars[_i].tip));
    ck_assert(qp_sheet_has(cr, layout.bars.x - 2, top, qp_theme.ink));
    ck_assert(!qp_sheet_has(cr, x - layout.pitch, top + 1, *bars[_i].tip));
    cairo_destroy(cr);
}
END_TEST

START_TEST(any_number_of_bars_fits_the_smallest_window)
{
    for (unsigned n = 1; n <= QP_MAX_CHANNELS; n++) {
        QpBarLayout layout =
            qp_bars_fit(&(QpBarFace){.scale = &qp_scale_dbfs, .n_bars = n}, 320, 200);
        ck_assert_double_ge(layout.bars.x, 0);
        ck_assert_double_le(layout.bars.x + layout.bars.width, 320);
        ck_assert_double_ge(layout.bar_width, 1);
    }
}
END_TEST

START_TEST(correlation_grows_from_the_middle)
{
    const QpRect area = {0, 0, 600, 40};
    QpRect opposed = qp_correlation_patch(area, -1).rect;
    QpRect half = qp_correlation_patch(area, 0.5).rect;
    qp_assert_near(opposed.x + opposed.width, half.x, 0.5);
    qp_assert_near(half.width, opposed.width / 2, 1.5);
    ck_assert_double_eq(qp_correlation_patch(area, NAN).rect.width, 0);
}
END_TEST

/* The gains of a tone in each channel, and the way its line runs from the middle, with y down. */
static const struct {
    float left, right;
    double x, y;
} lines[] = {
    {0.5F, 0.5F, 0, -1},
    {0.5F, -0.5F, 1, 0},
    {1e3F, 0, -M_SQRT1_2, -M_SQRT1_2},
    {0, 0.01F, M_SQRT1_2, -M_SQRT1_2},
};

START_TEST(goniometer_leans_to_the_louder_side_and_then_fades)
{
    const QpRect screen = {0, 0, 200, 200};
    QpScopePoint points[QP_SCOPE_POINTS];
    for (int i = 0; i < QP_SCOPE_POINTS; i++) {
        float wave = sinf(0.13F * (float)i);
        points[i] = (QpScopePoint){lines[_i].left * wave, lines[_i].right * wave};
    }
    g_autoptr(QpPhosphor) phosphor = qp_phosphor_new(200);
    ck_assert(qp_phosphor_expose(phosphor, points, QP_SCOPE_POINTS, 0.03));
    cairo_t *cr = qp_sheet_new(200, 200);
    qp_draw_phosphor(cr, phosphor, screen);
    double x = 80 * lines[_i].x, y = 80 * lines[_i].y;
    ck_assert_int_gt(qp_sheet_count(cr, (QpRect){98 + x, 98 + y, 4, 4}), 0);
    ck_assert_int_eq(qp_sheet_count(cr, (QpRect){90 - y, 90 + x, 20, 20}), 0);
    cairo_destroy(cr);
    for (int i = 0; i < 30; i++)
        qp_phosphor_expose(phosphor, points, 0, 0.03);
    ck_assert(!qp_phosphor_expose(phosphor, points, 0, 0.03));
    ck_assert_double_eq(qp_phosphor_bounds(phosphor, screen).width, 0);
}
END_TEST

static const struct {
    const QpScale *scale;
    double reading;
    const char *text;
} readings[] = {
    {&qp_scale_bbc, 4, "4.00"},    {&qp_scale_bbc, 0.5, "< 1"}, {&qp_scale_din, 2.04, "+2.0"},
    {&qp_scale_din, -0.01, "0.0"}, {&qp_scale_dbtp, NAN, "–"},  {&qp_scale_dbtp, -INFINITY, "-inf"},
};

START_TEST(no_value_is_no_number)
{
    g_autofree char *text = qp_reading_text(readings[_i].scale, readings[_i].reading, false);
    ck_assert_str_eq(text, readings[_i].text);
}
END_TEST

START_TEST(signs_become_minuses_and_hyphens_stay)
{
    g_autofree char *text = qp_text_with_minus_signs("-1 (-0.5)\n-2\u2002-inf IEC 268-10 é-1 --in");
    ck_assert_str_eq(text, "−1 (−0.5)\n−2\u2002−∞ IEC 268-10 é-1 --in");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, signs_become_minuses_and_hyphens_stay);
    tcase_add_test(tests, bbc_has_seven_even_marks_4_db_apart_with_alignment_upright);
    qp_add_table_test(tests, needle_covers_each_mark_at_its_level, dials);
    tcase_add_test(tests, vu_deflects_in_proportion_to_voltage);
    qp_add_table_test(tests, bar_ends_at_the_mark_in_its_zones_colour, bars);
    tcase_add_test(tests, any_number_of_bars_fits_the_smallest_window);
    tcase_add_test(tests, correlation_grows_from_the_middle);
    qp_add_table_test(tests, goniometer_leans_to_the_louder_side_and_then_fades, lines);
    qp_add_table_test(tests, no_value_is_no_number, readings);
}
