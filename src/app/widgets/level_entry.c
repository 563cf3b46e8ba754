/* A field that takes and shows a level in dBFS, dBu, dBu0s or volts. */
#include "app/widgets/level_entry.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/accessibility.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "base/number_format.h"
#include "draw/text.h"
#include "report/level_text.h"

struct _QpLevelEntry {
    GtkBox parent;
    QpLevel level;
    QpCalibration calibration;
    char *shown; /* the text that stands for `level`, which it may round */
    GtkEntry *entry;
    GtkDropDown *units;
    GtkWidget *assumed;
};

G_DEFINE_FINAL_TYPE(QpLevelEntry, qp_level_entry, GTK_TYPE_BOX)

static guint changed_signal;

static char *format_figure(QpLevel level)
{
    if (level.unit == QP_UNIT_VOLTS)
        return g_strdup_printf("%#.4g", level.value);
    gboolean has_hundredths = fabs(remainder(level.value, 0.1)) >= 0.005;
    return qp_typeset(qp_format_signed(level.value, has_hundredths ? 2 : 1, ""));
}

static void show_fault(QpLevelEntry *self, const char *fault)
{
    GtkWidget *entry = GTK_WIDGET(self->entry);
    qp_entry_show_fault(entry, fault);
    gtk_widget_set_tooltip_text(entry, fault ? fault
                                             : _("Type dBFS, dBu, dBu0s or volts. Up and Down step "
                                                 "by 1 dB, and with Shift by 0.1 dB."));
    gtk_accessible_update_state(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_STATE_INVALID,
                                fault ? GTK_ACCESSIBLE_INVALID_TRUE : GTK_ACCESSIBLE_INVALID_FALSE,
                                -1);
}

static void show_assumption(QpLevelEntry *self)
{
    gtk_widget_set_visible(self->assumed, qp_level_is_assumed(self->level.unit, self->calibration));
}

static void show(QpLevelEntry *self, QpLevel level)
{
    self->level = level;
    self->shown = format_figure(level);
    g_object_set_data_full(G_OBJECT(self), "shown", self->shown, g_free);
    gtk_editable_set_text(GTK_EDITABLE(self->entry), self->shown);
    gtk_editable_select_region(GTK_EDITABLE(self->entry), 0,
                               gtk_widget_get_focus_child(GTK_WIDGET(self->entry)) ? -1 : 0);
    gtk_drop_down_set_selected(self->units, level.unit);
    show_fault(self, NULL);
    show_assumption(self);
}

static void change(QpLevelEntry *self, QpLevel level)
{
    show(self, level);
    g_signal_emit(self, changed_signal, 0);
}

static gboolean take_text(QpLevelEntry *self)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->entry));
    QpLevel level;
    g_autoptr(GError) error = NULL;
    if (g_str_equal(text, self->shown))
        show_fault(self, NULL);
    else if (qp_parse_level(text, self->level.unit, &level, &error))
        change(self, level);
    else
        show_fault(self, error->message);
    return !error;
}

static void on_activate(QpLevelEntry *self)
{
    if (!take_text(self))
        gtk_widget_error_bell(GTK_WIDGET(self));
}

/* A figure that is not the level in force must not be left standing. */
static void on_leave(QpLevelEntry *self)
{
    if (!take_text(self))
        show(self, self->level);
}

static void on_unit(QpLevelEntry *self)
{
    QpLevelUnit unit = gtk_drop_down_get_selected(self->units);
    double level_dbfs = qp_level_dbfs(self->level, self->calibration);
    if (unit != self->level.unit)
        change(self, qp_level_from_dbfs(level_dbfs, unit, self->calibration));
}

static gboolean on_key(QpLevelEntry *self, guint key, guint code, GdkModifierType modifiers)
{
    int sign = (key == GDK_KEY_Up || key == GDK_KEY_KP_Up) -
               (key == GDK_KEY_Down || key == GDK_KEY_KP_Down);
    if (sign && take_text(self))
        change(self, qp_level_step(self->level, sign * (modifiers & GDK_SHIFT_MASK ? 0.1 : 1.0)));
    return sign != 0;
}

QpLevel qp_level_entry_level(QpLevelEntry *self)
{
    return self->level;
}

/* Setting the level that is already there leaves alone what the user is typing. */
void qp_level_entry_set_level(QpLevelEntry *self, QpLevel level)
{
    if (level.value != self->level.value || level.unit != self->level.unit)
        show(self, level);
}

void qp_level_entry_set_calibration(QpLevelEntry *self, QpCalibration calibration)
{
    self->calibration = calibration;
    show_assumption(self);
}

static void qp_level_entry_class_init(QpLevelEntryClass *class)
{
    QP_SET_TEMPLATE(class, QpLevelEntry, "level-entry.ui", QP_CHILD(entry), QP_CHILD(units),
                    QP_CHILD(assumed), QP_HANDLER(on_activate), QP_HANDLER(on_leave),
                    QP_HANDLER(on_key));
    changed_signal = qp_class_add_signal(class, "changed", G_TYPE_NONE);
}

static void qp_level_entry_init(QpLevelEntry *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (QpLevelUnit unit = 0; unit < QP_N_LEVEL_UNITS; unit++)
        qp_add_choice(self->units, qp_level_unit_symbol(unit));
    g_signal_connect_swapped(self->units, "notify::selected", G_CALLBACK(on_unit), self);
    self->calibration = qp_calibration_assume(QP_DEFAULT_ALIGNMENT_DBFS, NULL);
    g_autofree char *units = g_strdup_printf(_("%s: unit"), _("Level"));
    qp_set_accessible_name(self->entry, _("Level"));
    qp_set_accessible_name(self->units, units);
    show(self, (QpLevel){QP_DEFAULT_ALIGNMENT_DBFS, QP_UNIT_DBFS});
}
