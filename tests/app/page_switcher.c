/* The header's buttons for the pages, between two ends that would give way. */
#include <adwaita.h>

#include "app/header/parts.h"
#include "support/display.h"

static const struct {
    const char *titles[5];
    int width;
    gboolean shows_names;
} headers[] = {
    {{"Meters", "Line-up", "Analyser", "Noise & Flutter", "Bench"}, 1024, TRUE},
    {{"Aussteuerungsmesser", "Einpegeln", "Analysator", "Rauschen und Gleichlauf", "Messplatz"},
     1024,
     FALSE},
    {{"Crête-mètres", "Alignement", "Analyseur", "Bruit et pleurage", "Banc d’essai"}, 1920, TRUE},
};

static GtkLabel *add_end(GtkWidget *header, void (*pack)(AdwHeaderBar *, GtkWidget *),
                         const char *text)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", text, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    pack(ADW_HEADER_BAR(header), label);
    return GTK_LABEL(label);
}

START_TEST(the_pages_give_way_before_the_ends_do)
{
    qp_test_display_start();
    adw_init();
    QpPage pages[5];
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++)
        pages[i] = (QpPage){"page", headers[_i].titles[i], "go-home-symbolic", NULL};
    GtkWidget *header = g_object_ref_sink(adw_header_bar_new());
    GtkWidget *switcher = qp_page_switcher_new(pages, G_N_ELEMENTS(pages));
    adw_header_bar_set_title_widget(ADW_HEADER_BAR(header), switcher);
    GtkLabel *start = add_end(header, adw_header_bar_pack_start, "Demo · 48 kHz · 1024 frames");
    GtkLabel *end = add_end(header, adw_header_bar_pack_end, "Alignment · −18.0 dBFS");
    int height;
    gtk_widget_measure(header, GTK_ORIENTATION_VERTICAL, -1, &height, NULL, NULL, NULL);
    gtk_widget_allocate(header, headers[_i].width, height, -1, NULL);
    ck_assert(!pango_layout_is_ellipsized(gtk_label_get_layout(start)));
    ck_assert(!pango_layout_is_ellipsized(gtk_label_get_layout(end)));
    GtkWidget *row =
        adw_squeezer_get_visible_child(ADW_SQUEEZER(gtk_widget_get_first_child(switcher)));
    ck_assert_pstr_eq(gtk_widget_get_tooltip_text(gtk_widget_get_last_child(row)),
                      headers[_i].shows_names ? NULL : headers[_i].titles[4]);
    g_object_unref(header);
    qp_test_display_stop();
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, the_pages_give_way_before_the_ends_do, headers);
}
