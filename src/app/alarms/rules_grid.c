/* A row of controls for each alarm in the table. */
#include "app/alarms/rules_grid.h"

#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "model/alarm_settings.h"

typedef struct {
    GSettings *settings;
    QpAlarm alarm;
    GtkCheckButton *on;
    GtkAdjustment *figures[QP_N_ALARM_FIGURES];
} Row;

static void save(Row *row)
{
    QpAlarmRule rule = {.on = gtk_check_button_get_active(row->on)};
    for (unsigned f = 0; f < QP_N_ALARM_FIGURES; f++)
        rule.figures[f] = gtk_adjustment_get_value(row->figures[f]);
    qp_alarm_settings_save_rule(row->settings, row->alarm, &rule);
}

static GtkWidget *new_label(const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);
    gtk_widget_add_css_class(label, style);
    return label;
}

static GtkAdjustment *add_figure(GtkGrid *grid, int column, int top, const QpAlarmRange *range,
                                 double value, const char *name)
{
    double step = *range->unit ? 0.5 : 0.05;
    GtkAdjustment *figure = gtk_adjustment_new(value, range->low, range->high, step, 10 * step, 0);
    GtkWidget *spin =
        g_object_new(GTK_TYPE_SPIN_BUTTON, "adjustment", figure, "digits", *range->unit ? 1 : 2,
                     "width-chars", 6, "max-width-chars", 6, "xalign", 1.0, "valign",
                     GTK_ALIGN_CENTER, "update-policy", GTK_UPDATE_IF_VALID, NULL);
    g_autofree char *label = g_strjoin(" ", name, range->unit, NULL);
    qp_set_accessible_name(spin, label);
    gtk_grid_attach(grid, spin, 1 + 2 * column, top, 1, 1);
    gtk_grid_attach(grid, new_label(range->unit, "unit"), 2 + 2 * column, top, 1, 1);
    return figure;
}

static GtkCheckButton *add_check(GtkGrid *grid, int top, const QpAlarmType *type, gboolean on)
{
    GtkWidget *words = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(words), new_label(_(type->name), "heading"));
    gtk_box_append(GTK_BOX(words), new_label(_(type->condition), "note"));
    GtkWidget *check =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "child", words, "active", on, "hexpand", TRUE, NULL);
    qp_set_accessible_name(check, _(type->name));
    gtk_grid_attach(grid, check, 0, top, 1, 1);
    return GTK_CHECK_BUTTON(check);
}

static void add_row(GtkGrid *grid, GSettings *settings, QpAlarm alarm, const QpAlarmRule *rule)
{
    const QpAlarmType *type = &qp_alarm_types[alarm];
    int top = 1 + (int)alarm;
    Row *row = g_new(Row, 1);
    *row = (Row){settings, alarm, .on = add_check(grid, top, type, rule->on)};
    g_object_set_data_full(G_OBJECT(grid), type->id, row, g_free);
    g_signal_connect_swapped(row->on, "toggled", G_CALLBACK(save), row);
    for (int f = 0; f < QP_N_ALARM_FIGURES; f++) {
        g_autofree char *name = g_strjoin(", ", _(type->name), _(qp_alarm_figure_names[f]), NULL);
        row->figures[f] = add_figure(grid, f, top, &type->figures[f], rule->figures[f], name);
        g_signal_connect_swapped(row->figures[f], "value-changed", G_CALLBACK(save), row);
    }
}

void qp_rules_grid_fill(GtkGrid *grid, GSettings *settings)
{
    QpAlarmSettings alarms = qp_alarm_settings_load(settings);
    for (int f = 0; f < QP_N_ALARM_FIGURES; f++)
        gtk_grid_attach(grid, new_label(_(qp_alarm_figure_names[f]), "note"), 1 + 2 * f, 0, 2, 1);
    for (unsigned a = 0; a < QP_N_ALARMS; a++)
        add_row(grid, settings, a, &alarms.rules[a]);
    const char *name = _("Loudness target");
    gtk_grid_attach(grid, new_label(name, "target"), 0, QP_N_ALARMS + 1, 1, 1);
    GtkAdjustment *target =
        add_figure(grid, 0, QP_N_ALARMS + 1, &qp_alarm_target, alarms.target_lufs, name);
    g_settings_bind(settings, "alarm-target", target, "value", G_SETTINGS_BIND_DEFAULT);
}
