/* A finished verification: the verdict, and a row for each table that opens on its checks. */
#include "app/verify/sheet.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/widgets/table_view.h"
#include "app/widgets/widgets.h"
#include "report/verify/checks.h"

static GtkWidget *new_note(const char *text)
{
    GtkWidget *label = qp_figures_label_new(text, "dim-label");
    gtk_label_set_wrap(GTK_LABEL(label), TRUE);
    return label;
}

static const char *state_style(QpCheckState state)
{
    return state == QP_CHECK_PASSED ? "success" : state == QP_CHECK_FAILED ? "error" : "dim-label";
}

static void set_up_cell(GtkWidget *cell, unsigned row, unsigned column, gconstpointer unused)
{
    gboolean is_name = column == QP_CHECK_NAME_COLUMN;
    g_object_set(cell, "hexpand", is_name, "wrap", is_name, NULL);
    gtk_widget_add_css_class(cell, row > 0 ? "cell" : "column");
}

/* The last column is the verdict. */
static const char *style_of(const QpTable *table, unsigned row, unsigned column,
                            gconstpointer styles)
{
    gboolean is_verdict = row > 0 && column + 1 == qp_table_n_columns(table);
    return is_verdict ? ((const GPtrArray *)styles)->pdata[row - 1] : NULL;
}

static GtkWidget *new_grid(const QpVerification *verification, const QpProcedures *procedures)
{
    static const QpTableLook look = {set_up_cell, style_of, .shows_empty_cells = TRUE};
    g_autoptr(QpTable) table = qp_verification_table(verification, procedures);
    g_autoptr(GPtrArray) styles = g_ptr_array_new();
    for (unsigned i = 0; i < verification->n_checks; i++)
        if (verification->checks[i].table == procedures)
            g_ptr_array_add(styles, (gpointer)state_style(verification->checks[i].state));
    QpTableView *grid = g_object_new(QP_TYPE_TABLE_VIEW, NULL);
    qp_table_view_show(grid, table, &look, styles);
    return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", grid, "activatable", FALSE, "focusable",
                        FALSE, NULL);
}

static GtkWidget *new_section(const QpVerification *verification, const QpProcedures *table)
{
    gboolean failed = qp_verification_count(verification, table, QP_CHECK_FAILED) > 0;
    g_autofree char *tally = qp_verification_tally_text(verification, table);
    AdwExpanderRow *row = g_object_new(ADW_TYPE_EXPANDER_ROW, "use-markup", FALSE, "title",
                                       _(table->title), "expanded", failed, NULL);
    adw_expander_row_add_action(row, qp_figures_label_new(tally, failed ? "error" : "dim-label"));
    adw_expander_row_add_row(row, new_grid(verification, table));
    return GTK_WIDGET(row);
}

static GtkWidget *new_banner(const QpVerification *verification)
{
    gboolean passed = qp_verification_passed(verification);
    g_autofree char *tally = qp_verification_tally_text(verification, NULL);
    GtkWidget *banner = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    gtk_widget_add_css_class(banner, "banner");
    gtk_widget_add_css_class(banner, state_style(passed ? QP_CHECK_PASSED : QP_CHECK_FAILED));
    gtk_box_append(GTK_BOX(banner),
                   gtk_image_new_from_icon_name(passed ? "quasipeak-right-symbolic"
                                                       : "quasipeak-wrong-symbolic"));
    gtk_box_append(GTK_BOX(banner),
                   qp_figures_label_new(qp_verification_verdict_text(verification), "title-1"));
    gtk_box_append(GTK_BOX(banner), g_object_new(GTK_TYPE_LABEL, "label", tally, "hexpand", TRUE,
                                                 "xalign", 1.0, NULL));
    return banner;
}

GtkWidget *qp_verify_sheet_new(const QpVerification *verification)
{
    GtkBox *sheet = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 12));
    GtkListBox *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(sheet), "verify-sheet");
    gtk_widget_add_css_class(GTK_WIDGET(list), "boxed-list");
    for (const QpProcedures *const *table = verification->tables; *table; table++)
        gtk_list_box_append(list, new_section(verification, *table));
    gtk_box_append(sheet, new_banner(verification));
    gtk_box_append(sheet, new_note(qp_verification_scope()));
    gtk_box_append(sheet, GTK_WIDGET(list));
    gtk_box_append(sheet, new_note(qp_verification_legend()));
    return GTK_WIDGET(sheet);
}
