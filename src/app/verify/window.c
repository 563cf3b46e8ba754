/* The window that verifies this build on other threads, shows the checks and saves a certificate.
 */
#include "app/verify/window.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/widgets/file_chooser.h"
#include "app/widgets/table_view.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "model/background.h"
#include "report/verify/certificate.h"
#include "report/verify/checks.h"
#include "verify/verification.h"

enum {
    PROGRESS_INTERVAL_MS = 250
};

struct _QpVerifyWindow {
    AdwWindow parent;
    QpVerification *verification; /* each job holds the window, and so this */
    guint progress_id;

    AdwWindowTitle *heading;
    AdwToastOverlay *toasts;
    GtkStack *stack;
    GtkProgressBar *progress;
    GtkViewport *checks;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpVerifyWindow, qp_verify_window, VERIFY_WINDOW, AdwWindow,
                                ADW_TYPE_WINDOW)

static QpVerifyWindow *shown;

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
    GtkWidget *mark = gtk_image_new_from_icon_name(passed ? "quasipeak-right-symbolic"
                                                          : "quasipeak-wrong-symbolic");
    GtkWidget *verdict =
        qp_figures_label_new(qp_verification_verdict_text(verification), "title-1");
    GtkWidget *count =
        g_object_new(GTK_TYPE_LABEL, "label", tally, "hexpand", TRUE, "xalign", 1.0, NULL);
    GtkWidget *banner =
        qp_box_new(GTK_ORIENTATION_HORIZONTAL, 12, "banner", mark, verdict, count, NULL);
    gtk_widget_add_css_class(banner, state_style(passed ? QP_CHECK_PASSED : QP_CHECK_FAILED));
    return banner;
}

static GtkWidget *new_sheet(const QpVerification *verification)
{
    GtkListBox *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(list), "boxed-list");
    for (const QpProcedures *const *table = verification->tables; *table; table++)
        gtk_list_box_append(list, new_section(verification, *table));
    return qp_box_new(GTK_ORIENTATION_VERTICAL, 12, "verify-sheet", new_banner(verification),
                      new_note(qp_verification_scope()), list, new_note(qp_verification_legend()),
                      NULL);
}

static gboolean show_progress(gpointer data)
{
    QpVerifyWindow *self = data;
    unsigned n_done = self->verification->n_done, n_checks = self->verification->n_checks;
    g_autofree char *text = g_strdup_printf(_("Checks done: %u of %u"), n_done, n_checks);
    gtk_progress_bar_set_text(self->progress, text);
    qp_show_progress(self->progress, n_done, n_checks);
    return G_SOURCE_CONTINUE;
}

static gboolean verify(gpointer window, GError **unused)
{
    qp_verification_run(((QpVerifyWindow *)window)->verification);
    return TRUE;
}

static void on_verified(gpointer window, const GError *unused)
{
    g_autoptr(QpVerifyWindow) self = window;
    if (self->verification->cancelled)
        return;
    g_clear_handle_id(&self->progress_id, g_source_remove);
    g_autofree char *title = g_strdup_printf(_("Self-Verification: %s"),
                                             qp_verification_verdict_text(self->verification));
    gtk_window_set_title(GTK_WINDOW(self), title);
    gtk_viewport_set_child(self->checks, new_sheet(self->verification));
    gtk_stack_set_visible_child_name(self->stack, "checks");
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "verify.save", TRUE);
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    gtk_widget_child_focus(GTK_WIDGET(self->checks), GTK_DIR_TAB_FORWARD);
}

static void start(QpVerifyWindow *self, unsigned rate_hz)
{
    g_autofree char *rate =
        g_strdup_printf(_("Quasipeak %s at %g kHz"), QP_VERSION, rate_hz / 1000.0);
    adw_window_title_set_subtitle(self->heading, rate);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "verify.save", FALSE);
    self->verification = qp_verification_new(qp_verification_tables, rate_hz);
    g_object_set_data_full(G_OBJECT(self), "verification", self->verification,
                           (GDestroyNotify)qp_verification_free);
    self->progress_id = g_timeout_add(PROGRESS_INTERVAL_MS, show_progress, self);
    show_progress(self);
    qp_background_run(verify, on_verified, g_object_ref(self));
}

void qp_verify_window_open(GtkWindow *parent, unsigned rate_hz)
{
    if (!shown) {
        shown = g_object_new(qp_verify_window_get_type(), "transient-for", parent, NULL);
        start(shown, rate_hz > 0 ? rate_hz : QP_DEFAULT_VERIFIED_HZ);
    }
    gtk_window_present(GTK_WINDOW(shown));
}

typedef struct {
    QpVerifyWindow *window;
    char *path;
} Saving;

static gboolean save(gpointer data, GError **error)
{
    const Saving *saving = data;
    return qp_certificate_write(saving->window->verification, saving->path, error);
}

static void on_saved(gpointer data, const GError *error)
{
    g_autofree Saving *saving = data;
    g_autoptr(QpVerifyWindow) self = saving->window;
    if (error)
        qp_show_failure(GTK_WINDOW(self), _("Cannot Save the Certificate"), error);
    else if (self == shown)
        adw_toast_overlay_add_toast(self->toasts, adw_toast_new(_("The certificate is saved")));
    g_free(saving->path);
}

static void on_chosen(gpointer window, const char *path)
{
    if (!path)
        return;
    Saving saving = {g_object_ref(window), g_strdup(path)};
    qp_background_write(save, on_saved, g_memdup2(&saving, sizeof saving));
}

static void on_save(GtkWidget *widget, const char *action, GVariant *unused)
{
    static const QpPathQuestion question = {GTK_FILE_CHOOSER_ACTION_SAVE,
                                            N_("Save the Certificate"), .accept = N_("_Save")};
    g_autofree char *name =
        g_date_time_format(QP_VERIFY_WINDOW(widget)->verification->date, "quasipeak-%Y-%m-%d.pdf");
    qp_ask_path(widget, &question, name, on_chosen, widget);
}

/* A window can outlive its closing, and the work must not. */
static void qp_verify_window_unrealize(GtkWidget *widget)
{
    QpVerifyWindow *self = QP_VERIFY_WINDOW(widget);
    g_clear_handle_id(&self->progress_id, g_source_remove);
    self->verification->cancelled = TRUE;
    shown = NULL;
    GTK_WIDGET_CLASS(qp_verify_window_parent_class)->unrealize(widget);
}

static void qp_verify_window_class_init(QpVerifyWindowClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    widget->unrealize = qp_verify_window_unrealize;
    gtk_widget_class_install_action(widget, "verify.save", NULL, on_save);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_s, GDK_CONTROL_MASK, "verify.save", NULL);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_w, GDK_CONTROL_MASK, "window.close", NULL);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_Escape, 0, "window.close", NULL);
    QP_SET_TEMPLATE(class, QpVerifyWindow, "verify-window.ui", QP_CHILD(heading), QP_CHILD(toasts),
                    QP_CHILD(stack), QP_CHILD(progress), QP_CHILD(checks));
}
