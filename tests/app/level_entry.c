/* The field for a level, as a user works it. */
#include "app/widgets/level_entry.h"
#include "support/display.h"

static QpLevelEntry *field;
static GtkWidget *entry, *units, *mark;
static unsigned n_changes;

static void count(void)
{
    n_changes++;
}

static void make_field(void)
{
    gtk_init();
    field = QP_LEVEL_ENTRY(g_object_ref_sink(g_object_new(QP_TYPE_LEVEL_ENTRY, NULL)));
    entry = gtk_widget_get_first_child(gtk_widget_get_first_child(GTK_WIDGET(field)));
    units = gtk_widget_get_next_sibling(entry);
    mark = gtk_widget_get_last_child(GTK_WIDGET(field));
    g_signal_connect(field, "changed", count, NULL);
}

static void type(const char *text)
{
    gtk_editable_set_text(GTK_EDITABLE(entry), text);
    g_signal_emit_by_name(entry, "activate");
}

static void press(guint key, GdkModifierType modifiers)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(entry);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        gboolean is_handled = FALSE;
        if (GTK_IS_EVENT_CONTROLLER_KEY(controller))
            g_signal_emit_by_name(controller, "key-pressed", key, 0, modifiers, &is_handled);
    }
}

static void expect(const char *text, QpLevelUnit unit, gboolean is_marked)
{
    ck_assert_str_eq(gtk_editable_get_text(GTK_EDITABLE(entry)), text);
    ck_assert_uint_eq(qp_level_entry_level(field).unit, unit);
    ck_assert_uint_eq(gtk_drop_down_get_selected(GTK_DROP_DOWN(units)), unit);
    ck_assert_int_eq(gtk_widget_get_visible(mark), is_marked);
}

START_TEST(it_takes_steps_and_converts_a_level)
{
    make_field();
    expect("−18.0", QP_UNIT_DBFS, FALSE);
    type("775mV");
    expect("0.7750", QP_UNIT_VOLTS, TRUE);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(units), QP_UNIT_DBU);
    expect("0.0", QP_UNIT_DBU, TRUE);
    type("3,1");
    press(GDK_KEY_Up, 0);
    press(GDK_KEY_Down, GDK_SHIFT_MASK);
    qp_level_entry_set_calibration(field, (QpCalibration){24, 4, FALSE});
    expect("+4.0", QP_UNIT_DBU, FALSE);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(units), QP_UNIT_DBFS);
    expect("−20.0", QP_UNIT_DBFS, FALSE);
    ck_assert_uint_eq(n_changes, 6);

    qp_level_entry_set_level(field, (QpLevel){-12.25, QP_UNIT_DBU0S});
    expect("−12.25", QP_UNIT_DBU0S, FALSE);
    type("loud");
    press(GDK_KEY_Up, 0);
    ck_assert(gtk_widget_has_css_class(entry, "error"));
    qp_assert_near(qp_level_entry_level(field).value, -12.25, 1e-12);
    ck_assert_uint_eq(n_changes, 6);
}
END_TEST

/* GTK ends the process if its display goes first, so the display is left to end with the test. */
void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, qp_test_display_start, NULL);
    tcase_add_test(tests, it_takes_steps_and_converts_a_level);
}
