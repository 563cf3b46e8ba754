/* What a screen reader is told of the toolkit's own controls. */
#include <gtk/gtk.h>

#include "app/accessibility.h"
#include "support/display.h"

static void start(void)
{
    qp_test_display_start();
    g_setenv("GTK_A11Y", "test", TRUE);
    gtk_init();
    qp_accessibility_init();
}

static void show(GtkWidget *widget)
{
    gtk_window_present(g_object_new(GTK_TYPE_WINDOW, "child", widget, NULL));
    ck_assert(gtk_widget_get_mapped(widget));
}

static void assert_says(GtkWidget *widget, GtkAccessibleProperty property, const char *text)
{
    g_autofree char *other =
        gtk_test_accessible_check_property(GTK_ACCESSIBLE(widget), property, text);
    ck_assert_pstr_eq(other, NULL);
}

START_TEST(a_mnemonic_is_not_spoken)
{
    start();
    GtkWidget *button = gtk_button_new_with_mnemonic("_Run");
    show(button);
    assert_says(button, GTK_ACCESSIBLE_PROPERTY_LABEL, "Run");
    gtk_button_set_label(GTK_BUTTON(button), "Ca_ncel");
    assert_says(button, GTK_ACCESSIBLE_PROPERTY_LABEL, "Cancel");
    qp_test_display_stop();
}
END_TEST

START_TEST(a_name_is_not_joined_to_a_mnemonic_label)
{
    start();
    GtkWidget *entry = gtk_entry_new();
    gtk_widget_add_mnemonic_label(entry, gtk_label_new("Plan"));
    qp_set_accessible_name(entry, "Plan");
    show(entry);
    assert_says(entry, GTK_ACCESSIBLE_PROPERTY_LABEL, "Plan");
    ck_assert(!gtk_test_accessible_has_relation(GTK_ACCESSIBLE(entry),
                                                GTK_ACCESSIBLE_RELATION_LABELLED_BY));
    qp_test_display_stop();
}
END_TEST

START_TEST(a_drop_down_says_its_choice)
{
    start();
    GtkWidget *list = gtk_drop_down_new_from_strings((const char *[]){"10 s", "20 s", NULL});
    show(list);
    assert_says(gtk_widget_get_first_child(list), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, "10 s");
    gtk_drop_down_set_selected(GTK_DROP_DOWN(list), 1);
    assert_says(gtk_widget_get_first_child(list), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, "20 s");
    qp_test_display_stop();
}
END_TEST

static void assert_hidden(GtkWidget *widget, gboolean is_hidden)
{
    g_autofree char *other = gtk_test_accessible_check_state(
        GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_STATE_HIDDEN, is_hidden);
    ck_assert_pstr_eq(other, NULL);
}

START_TEST(only_the_visible_page_is_read)
{
    start();
    GtkWidget *stack = gtk_stack_new();
    GtkWidget *pages[] = {gtk_label_new("-18.0"), gtk_label_new("-20.0")};
    gtk_stack_add_child(GTK_STACK(stack), pages[0]);
    gtk_stack_add_child(GTK_STACK(stack), pages[1]);
    show(stack);
    for (int turn = 0; turn < 3; turn++) {
        gtk_stack_set_visible_child(GTK_STACK(stack), pages[turn % 2]);
        assert_hidden(pages[turn % 2], FALSE);
        assert_hidden(pages[1 - turn % 2], TRUE);
    }
    qp_test_display_stop();
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, only_the_visible_page_is_read);
    tcase_add_test(tests, a_mnemonic_is_not_spoken);
    tcase_add_test(tests, a_name_is_not_joined_to_a_mnemonic_label);
    tcase_add_test(tests, a_drop_down_says_its_choice);
}
