/* Plots as files. */
#include <math.h>

#include "draw/plot.h"
#include "report/plot_export.h"
#include "support/suite.h"

static char *exported(const QpPlot *plot, const char *warnings, QpExportFormat format, char **path)
{
    g_autoptr(QpPlot) copy = qp_plot_copy(plot);
    char *text;
    *path = qp_test_path(qp_export_suffix(format));
    ck_assert(g_file_set_contents(*path, "old", -1, NULL));
    ck_assert(qp_plot_export(copy, warnings, format, *path, NULL));
    ck_assert(g_file_get_contents(*path, &text, NULL, NULL));
    return text;
}

START_TEST(csv_has_every_point_and_shares_columns_where_it_can)
{
    const double levels[] = {-1.5, NAN, -INFINITY}, places[] = {7};
    const QpTrace traces[] = {
        {.name = "Left", .y = levels, .n_points = 3, .x_first = 10, .x_step = 10},
        {.name = "=A, B", .y = levels, .n_points = 3, .x_first = 10, .x_step = 10},
        {.x = places, .y = levels, .n_points = 1},
    };
    const QpPlot plot = {{.max = 15, .title = "Time", .unit = "s"},
                         {.min = -9, .title = "Level", .unit = "dB"},
                         traces,
                         .n_traces = 3};
    g_autofree char *path = NULL, *text = exported(&plot, "", QP_EXPORT_CSV, &path);
    ck_assert_str_eq(text, "Time (s),Left (dB),\"'=A, B (dB)\",Time (s),Level (dB)\n"
                           "10.0000,-1.5000,-1.5000,7.0000,-1.5000\n"
                           "20.0000,,,,\n"
                           "30.0000,-inf,-inf,,\n");
}
END_TEST

START_TEST(csv_marks_the_points_that_are_only_bounds)
{
    const double levels[] = {1, 2};
    const QpTrace traces[] = {
        {"A", .y = levels, .n_points = 2, .x_step = 1, .bounds = (const char[]){0, '<'}},
        {"B", .y = levels, .n_points = 2, .x_step = 1},
        {"C", .y = levels, .n_points = 1, .bounds = ">"},
    };
    const QpPlot plot = {{.max = 1, .title = "X"}, {.max = 2}, traces, .n_traces = 3};
    g_autofree char *path = NULL, *text = exported(&plot, "Noisy.", QP_EXPORT_CSV, &path);
    ck_assert_str_eq(text, "X,A,B,X,C,A (bound),C (bound),Warnings\n"
                           "0.0000,1.0000,1.0000,0.0000,1.0000,,>,Noisy.\n"
                           "1.0000,2.0000,2.0000,,,<,,\n");
}
END_TEST

static int picture_height(const QpPlot *plot, const char *warnings)
{
    g_autofree char *path = NULL;
    g_free(exported(plot, warnings, QP_EXPORT_PNG, &path));
    cairo_surface_t *image = cairo_image_surface_create_from_png(path);
    int height = cairo_image_surface_get_height(image);
    cairo_surface_destroy(image);
    return height;
}

START_TEST(warnings_get_a_column_or_as_many_lines_as_they_need)
{
    const QpTrace trace = {.y = (const double[]){1, 2}, .n_points = 2, .x_step = 1};
    const QpPlot plot = {{.max = 1, .title = "X"}, {.max = 2, .title = "Y"}, &trace, .n_traces = 1};
    g_autofree char *path = NULL, *text = exported(&plot, "Clipped, twice.", QP_EXPORT_CSV, &path);
    ck_assert_str_eq(text, "X,Y,Warnings\n0.0000,1.0000,\"Clipped, twice.\"\n1.0000,2.0000,\n");
    g_autoptr(GString) many = g_string_new(NULL);
    while (many->len < 300)
        g_string_append(many, "Clipped. ");
    ck_assert_int_gt(picture_height(&plot, many->str), picture_height(&plot, "Clipped."));
}
END_TEST

/* Half a million bins of noise in pure red, and one bin that reaches the top quarter. */
static QpPlot spectrum(void)
{
    static double levels[1 << 19];
    static const QpTrace trace = {.y = levels,
                                  .n_points = G_N_ELEMENTS(levels),
                                  .x_first = 1,
                                  .x_step = 1,
                                  .colour = {1, 0, 0, 1}};
    for (size_t i = 0; i < trace.n_points; i++)
        levels[i] = -100 - (double)(i * 7 % 11);
    levels[400000] = -10;
    return (QpPlot){
        {1, 1 << 19, .logarithmic = true}, {.min = -120}, &trace, 1, .caption = "A <b>"};
}

START_TEST(png_keeps_a_peak_one_bin_wide)
{
    QpPlot plot = spectrum();
    g_autofree char *path = NULL;
    g_free(exported(&plot, "", QP_EXPORT_PNG, &path));
    cairo_surface_t *image = cairo_image_surface_create_from_png(path);
    int width = cairo_image_surface_get_width(image), n_red = 0;
    ck_assert_int_eq(width, 2000);
    const guint32 *pixels = (const void *)cairo_image_surface_get_data(image);
    const guint32 *row = pixels + cairo_image_surface_get_height(image) / 4 * width;
    for (int x = 0; x < width; x++)
        n_red += (row[x] & 0xffffff) == 0xff0000;
    ck_assert(n_red >= 1 && n_red <= 6);
    cairo_surface_destroy(image);
}
END_TEST

START_TEST(svg_is_well_formed_and_reduced)
{
    QpPlot plot = spectrum();
    g_autofree char *path = NULL, *text = exported(&plot, "", QP_EXPORT_SVG, &path);
    static const GMarkupParser parser = {0};
    g_autoptr(GMarkupParseContext) xml = g_markup_parse_context_new(&parser, 0, NULL, NULL);
    ck_assert(g_markup_parse_context_parse(xml, text, -1, NULL));
    ck_assert(g_markup_parse_context_end_parse(xml, NULL));
    ck_assert(strstr(text, "<svg") && strstr(text, "rgb(100%,"));
    ck_assert_uint_lt(strlen(text), 300000);
}
END_TEST

START_TEST(a_failure_names_the_file)
{
    QpPlot plot = spectrum();
    g_autofree char *path = qp_test_path("no-folder/plot");
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_plot_export(&plot, NULL, _i, path, &error));
    ck_assert(strstr(error->message, "no-folder/plot"));
}
END_TEST

/* The mean lies on the middle circle, so it is as wide as it is tall. */
START_TEST(a_polar_plot_is_pictured_as_a_ring)
{
    static const double zeros[180];
    const QpTrace traces[] = {{.y = zeros, .n_points = 180, .x_step = 2},
                              {.y = zeros, .n_points = 180, .x_step = 2}};
    const QpPlot plot = {
        {.max = 360}, {.min = -1, .max = 1, .title = "Wow"}, traces, 2, .is_polar = true};
    g_autofree char *path = NULL;
    g_free(exported(&plot, "", QP_EXPORT_PNG, &path));
    cairo_surface_t *image = cairo_image_surface_create_from_png(path);
    const guint32 *pixels = (const guint32 *)(void *)cairo_image_surface_get_data(image);
    int width = cairo_image_surface_get_width(image), left = width, right = 0, top = -1, bottom = 0;
    for (int i = 0; i < width * cairo_image_surface_get_height(image); i++)
        if ((pixels[i] >> 16 & 0xff) > (pixels[i] & 0xff) + 150) {
            left = MIN(left, i % width);
            right = MAX(right, i % width);
            top = top < 0 ? i / width : top;
            bottom = i / width;
        }
    ck_assert_int_gt(bottom - top, width / 4);
    qp_assert_near(right - left, bottom - top, 2);
    cairo_surface_destroy(image);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, csv_has_every_point_and_shares_columns_where_it_can);
    tcase_add_test(tests, csv_marks_the_points_that_are_only_bounds);
    tcase_add_test(tests, warnings_get_a_column_or_as_many_lines_as_they_need);
    tcase_add_test(tests, png_keeps_a_peak_one_bin_wide);
    tcase_add_test(tests, svg_is_well_formed_and_reduced);
    tcase_add_loop_test(tests, a_failure_names_the_file, 0, QP_N_EXPORT_FORMATS);
    tcase_add_test(tests, a_polar_plot_is_pictured_as_a_ring);
}
