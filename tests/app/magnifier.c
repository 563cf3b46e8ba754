/* How much the window's contents are magnified. */
#include <gtk/gtk.h>

#include "app/widgets/magnifier.h"
#include "support/display.h"

static const struct {
    int width, height, dpi, least_width, factor;
} windows[] = {
    {1024, 600, 96, 800, 1},   {2560, 1440, 96, 800, 1},  {3840, 2160, 96, 800, 2},
    {3840, 1080, 96, 800, 1},  {3840, 2160, 192, 800, 1}, {3840, 2160, 96, 2000, 1},
    {7680, 4320, 192, 800, 2},
};

START_TEST(only_a_large_window_with_small_text_is_magnified)
{
    qp_test_display_start();
    gtk_init();
    for (size_t i = 0; i < G_N_ELEMENTS(windows); i++) {
        g_object_set(gtk_settings_get_default(), "gtk-xft-dpi", windows[i].dpi * 1024, NULL);
        g_autoptr(GtkWidget) magnifier = g_object_ref_sink(g_object_new(QP_TYPE_MAGNIFIER, NULL));
        GtkWidget *child =
            g_object_new(GTK_TYPE_BOX, "width-request", windows[i].least_width, NULL);
        gtk_widget_set_parent(child, magnifier);
        gtk_widget_get_preferred_size(magnifier, NULL, NULL);
        gtk_widget_allocate(magnifier, windows[i].width, windows[i].height, -1, NULL);
        ck_assert_int_eq(qp_pixel_scale(child), windows[i].factor);
        ck_assert_int_eq(gtk_widget_get_width(child), windows[i].width / windows[i].factor);
        graphene_rect_t bounds;
        ck_assert(gtk_widget_compute_bounds(child, magnifier, &bounds));
        ck_assert_int_eq((int)bounds.size.height, windows[i].height);
    }
    qp_test_display_stop();
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, only_a_large_window_with_small_text_is_magnified);
}
