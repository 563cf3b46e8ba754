/* The analyser's figures, under the band, weighting and notch that they were made with. */
#include "app/analyser/readouts.h"

#include <glib/gi18n.h>

#include "app/widgets/table_view.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "report/tone_report.h"

struct _QpReadouts {
    GtkBox parent;
    GtkLabel *conditions;
    GtkAdjustment *edge;
    GtkAdjustment *frequency;
    GtkDropDown *weighting;
    GtkDropDown *notch;
    GtkLabel *message;
    GtkLabel *doubts;
    QpTableView *grid;
    GtkWidget *footnote;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpReadouts, qp_readouts, READOUTS, GtkBox, GTK_TYPE_BOX)

enum {
    UNIT_COLUMN = 1 + QP_ANALYSER_CHANNELS,
    N_COLUMNS
};

static const double notch_qs[] = {0, 1, 2, 3, 4, 5, QP_NARROW_NOTCH_Q};
static const char *const chief_keys[] = {"frequency_hz", "level_dbfs", "thdn_db", "imd_db", NULL};

QpToneSettings qp_readouts_settings(GSettings *settings)
{
    return (QpToneSettings){1000 * g_settings_get_double(settings, "analyser-band-edge"),
                            notch_qs[g_settings_get_uint(settings, "analyser-notch")],
                            g_settings_get_uint(settings, "analyser-weighting"),
                            g_settings_get_double(settings, "analyser-frequency")};
}

static const char *style_of(const QpTable *table, unsigned row, unsigned column,
                            gconstpointer unused)
{
    static const char *const heads[N_COLUMNS] = {"term", "first", "second", "unit"};
    if (row == 0 || !qp_table_holds_numbers(table, column))
        return heads[column];
    if (g_strv_contains(chief_keys, qp_table_key(table, row)))
        return "chief";
    return *qp_table_cell(table, row, column) == '<' ? "noise" : "figure";
}

static void set_up_cell(GtkWidget *cell, unsigned row, unsigned column, gconstpointer unused)
{
    gtk_widget_set_valign(cell, GTK_ALIGN_BASELINE);
    if (column == 0)
        g_object_set(cell, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    else if (column < UNIT_COLUMN)
        gtk_widget_set_size_request(cell, 94, -1);
}

/* Where the unit begins in a figure such as "< -90.0 dB"; or its end, if it has none. */
static const char *unit_in(const char *figure)
{
    const char *space = strchr(figure + strspn(figure, "< "), ' ');
    return space ? space : figure + strlen(figure);
}

/* A row's unit stands once, after its numbers. */
static void show_table(QpReadouts *self, QpTable *table)
{
    static const QpTableLook look = {set_up_cell, .style_of = style_of};
    gboolean has_noise = FALSE;
    table->right_aligned = (1U << UNIT_COLUMN) - 2;
    for (unsigned row = 0; row < table->rows->len; row++)
        for (unsigned column = UNIT_COLUMN - 1; column > 0; column--) {
            const char *figure = qp_table_cell(table, row, column), *unit = unit_in(figure);
            has_noise |= *figure == '<';
            if (!*unit)
                continue;
            qp_table_put(table, row, UNIT_COLUMN, g_strdup(unit + 1));
            qp_table_put(table, row, column, g_strndup(figure, (size_t)(unit - figure)));
        }
    qp_table_view_show(self->grid, table, &look, NULL);
    gtk_widget_set_visible(self->footnote, has_noise);
}

void qp_readouts_show(GtkWidget *readouts, const QpAnalyserResult *result,
                      const QpToneSettings *settings)
{
    QpReadouts *self = QP_READOUTS(readouts);
    double rate_hz = result->findings ? result->findings->rate_hz : QP_MAX_RATE_HZ;
    g_autofree char *conditions = qp_tone_conditions(settings, rate_hz);
    g_autofree char *message = qp_analyser_message(result), *doubts = qp_analyser_doubts(result);
    g_autofree char *fault = qp_tone_frequency_fault(settings, rate_hz);
    g_autoptr(QpTable) table = qp_analyser_figures(result);
    qp_show_figures(self->conditions, conditions);
    qp_show_figures(self->message, fault ? fault : message);
    qp_show_figures(self->doubts, doubts);
    show_table(self, table);
}

static void list_choices(QpReadouts *self)
{
    for (QpWeighting w = 0; w <= QP_WEIGHTING_468; w++)
        qp_add_choice(self->weighting, qp_weighting_name(w));
    qp_add_choice(self->notch, _("window-width"));
    for (size_t i = 1; i < G_N_ELEMENTS(notch_qs); i++)
        qp_take_choice(self->notch,
                       g_strdup_printf(notch_qs[i] < QP_NARROW_NOTCH_Q ? _("standard, Q %g")
                                                                       : _("narrow, Q %g"),
                                       notch_qs[i]));
}

GtkWidget *qp_readouts_new(GSettings *settings)
{
    QpReadouts *self = g_object_new(qp_readouts_get_type(), NULL);
    list_choices(self);
    g_settings_bind(settings, "analyser-band-edge", self->edge, "value", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "analyser-frequency", self->frequency, "value",
                    G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "analyser-weighting", self->weighting, "selected",
                    G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "analyser-notch", self->notch, "selected", G_SETTINGS_BIND_DEFAULT);
    return GTK_WIDGET(self);
}

static void qp_readouts_class_init(QpReadoutsClass *class)
{
    QP_SET_TEMPLATE(class, QpReadouts, "analyser-readouts.ui", QP_CHILD(conditions), QP_CHILD(edge),
                    QP_CHILD(frequency), QP_CHILD(weighting), QP_CHILD(notch), QP_CHILD(message),
                    QP_CHILD(doubts), QP_CHILD(grid), QP_CHILD(footnote));
}
