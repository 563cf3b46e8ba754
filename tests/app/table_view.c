/* A table in the window. */
#include "app/widgets/table_view.h"
#include "support/display.h"

static const char *style_of(const QpTable *table, unsigned row, unsigned column, gconstpointer data)
{
    return *qp_table_cell(table, row, column) == '<' ? "noise" : "figure";
}

/* Shows one column, and returns its last cell. */
static GtkWidget *show(QpTableView *view, const QpTableLook *look, unsigned row, const char *text)
{
    g_autoptr(QpTable) table = qp_table_new(FALSE, 1);
    qp_table_put(table, row, 0, g_strdup(text));
    qp_table_view_show(view, table, look, NULL);
    return gtk_grid_get_child_at(GTK_GRID(view), 0, (int)row);
}

START_TEST(cells_change_in_place_and_nothing_stale_shows)
{
    static const QpTableLook look = {.style_of = style_of};
    g_autoptr(QpTableView) view = g_object_ref_sink(g_object_new(QP_TYPE_TABLE_VIEW, NULL));
    GtkWidget *cell = show(view, &look, 1, "< -90 dB");
    ck_assert(gtk_widget_has_css_class(cell, "noise"));
    ck_assert_ptr_eq(show(view, &look, 1, "-80 dB"), cell);
    ck_assert_str_eq(gtk_label_get_text(GTK_LABEL(cell)), "−80 dB");
    ck_assert(gtk_widget_has_css_class(cell, "figure") && !gtk_widget_has_css_class(cell, "noise"));
    ck_assert(gtk_widget_get_visible(show(view, &look, 0, "0 dB")));
    ck_assert(!gtk_widget_get_visible(cell));
}
END_TEST

START_TEST(a_users_text_stays_as_it_was_typed)
{
    static const QpTableLook look = {.style_of = style_of, .is_verbatim = TRUE};
    g_autoptr(QpTableView) view = g_object_ref_sink(g_object_new(QP_TYPE_TABLE_VIEW, NULL));
    ck_assert_str_eq(gtk_label_get_text(GTK_LABEL(show(view, &look, 0, "gain -1 <b>"))),
                     "gain -1 <b>");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, qp_test_display_start, qp_test_display_stop);
    tcase_add_checked_fixture(tests, gtk_init, NULL);
    tcase_add_test(tests, cells_change_in_place_and_nothing_stale_shows);
    tcase_add_test(tests, a_users_text_stays_as_it_was_typed);
}
