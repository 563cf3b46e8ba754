/* A finished verification: the verdict, and a row for each table that opens on its checks. */
#include "app/verify/sheet.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "draw/text.h"
#include "report/verify/checks.h"

static GtkWidget *new_label(const char *text, const char *style)
{
    g_autofree char *typeset = qp_text_with_minus_signs(text);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", typeset, "xalign", 0.0, NULL);
    gtk_widget_add_css_class(label, style);
    return label;
}

static GtkWidget *new_note(const char *text)
{
    GtkWidget *label = new_label(text, "dim-label");
    gtk_label_set_wrap(GTK_LABEL(label), TRUE);
    return label;
}

static const char *style_of(QpCheckState state)
{
    return state == QP_CHECK_PASSED ? "success" : state == QP_CHECK_FAILED ? "error" : "dim-label";
}

static void add_cells(GtkGrid *grid, const QpTable *table, unsigned row, const char *verdict_style)
{
    const GPtrArray *cells = table->rows->pdata[row];
    for (unsigned c = 0; c < cells->len; c++) {
        GtkWidget *label = new_label(cells->pdata[c], row > 0 ? "cell" : "column");
        gboolean is_number = (table->right_aligned >> c & 1) != 0;
        gboolean is_name = c == QP_CHECK_NAME_COLUMN;
        g_object_set(label, "xalign", is_number ? 1.0 : 0.0, "hexpand", is_name, "wrap", is_name,
                     NULL);
        if (verdict_style && c + 1 == cells->len)
            gtk_widget_add_css_class(label, verdict_style);
        gtk_grid_attach(grid, label, (int)c, (int)row, 1, 1);
    }
}

static GtkWidget *new_grid(const QpVerification *verification, const QpProcedures *procedures)
{
    g_autoptr(QpTable) table = qp_verification_table(verification, procedures);
    GtkGrid *grid = GTK_GRID(gtk_grid_new());
    unsigned row = 0;
    add_cells(grid, table, row, NULL);
    for (unsigned i = 0; i < verification->n_checks; i++)
        if (verification->checks[i].table == procedures)
            add_cells(grid, table, ++row, style_of(verification->checks[i].state));
    return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", grid, "activatable", FALSE, "focusable",
                        FALSE, NULL);
}

static GtkWidget *new_section(const QpVerification *verification, const QpProcedures *table)
{
    gboolean failed = qp_verification_count(verification, table, QP_CHECK_FAILED) > 0;
    g_autofree char *tally = qp_verification_tally_text(verification, table);
    AdwExpanderRow *row = g_object_new(ADW_TYPE_EXPANDER_ROW, "use-markup", FALSE, "title",
                                       _(table->title), "expanded", failed, NULL);
    adw_expander_row_add_action(row, new_label(tally, failed ? "error" : "dim-label"));
    adw_expander_row_add_row(row, new_grid(verification, table));
    return GTK_WIDGET(row);
}

static GtkWidget *new_banner(const QpVerification *verification)
{
    gboolean passed = qp_verification_passed(verification);
    g_autofree char *tally = qp_verification_tally_text(verification, NULL);
    GtkWidget *banner = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    gtk_widget_add_css_class(banner, "banner");
    gtk_widget_add_css_class(banner, style_of(passed ? QP_CHECK_PASSED : QP_CHECK_FAILED));
    gtk_box_append(GTK_BOX(banner),
                   gtk_image_new_from_icon_name(passed ? "quasipeak-right-symbolic"
                                                       : "quasipeak-wrong-symbolic"));
    gtk_box_append(GTK_BOX(banner),
                   new_label(qp_verification_verdict_text(verification), "title-1"));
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
