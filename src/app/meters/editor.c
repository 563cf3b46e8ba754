/* The side panel in which the user composes the bridge. */
#include "app/meters/editor.h"

#include <glib/gi18n.h>

#include "app/widgets/template.h"
#include "app/widgets/widgets.h"

struct _QpEditor {
    GtkBox parent;
    QpLayout *layout;
    unsigned index;
    gboolean is_filling;
    GtkListBox *list;
    GtkWidget *add, *remove, *earlier, *later, *level_options, *loudness_options;
    GtkLabel *problem;
    GtkDropDown *face, *type, *matrix, *scale;
    GtkEditable *inputs, *label;
    GtkCheckButton *boost, *relative;
    GtkSpinButton *target;
};

G_DEFINE_FINAL_TYPE(QpEditor, qp_editor, GTK_TYPE_BOX)

static guint edited_signal;
static guint selected_signal;

static QpUnit *unit_of(QpEditor *self)
{
    return &self->layout->units[self->index];
}

/* Rows are kept and renamed, so that the keyboard's focus stays where it is. */
static void fill_list(QpEditor *self)
{
    for (GtkListBoxRow *row;
         (row = gtk_list_box_get_row_at_index(self->list, (int)self->layout->n_units));)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    for (int i = 0; i < (int)self->layout->n_units; i++) {
        if (!gtk_list_box_get_row_at_index(self->list, i))
            gtk_list_box_append(self->list, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                                                         PANGO_ELLIPSIZE_END, NULL));
        const QpUnit *unit = &self->layout->units[i];
        g_autofree char *summary = qp_unit_summary(unit);
        GtkWidget *label = gtk_list_box_row_get_child(gtk_list_box_get_row_at_index(self->list, i));
        gtk_label_set_text(GTK_LABEL(label), unit->label[0] ? unit->label : summary);
    }
    gtk_list_box_select_row(self->list,
                            gtk_list_box_get_row_at_index(self->list, (int)self->index));
    gtk_widget_set_sensitive(self->add, self->layout->n_units < QP_MAX_UNITS);
    gtk_widget_set_sensitive(self->remove, self->layout->n_units > 1);
    gtk_widget_set_sensitive(self->earlier, self->index > 0);
    gtk_widget_set_sensitive(self->later, self->index + 1 < self->layout->n_units);
}

static void fill_choices(QpEditor *self)
{
    const QpUnit *unit = unit_of(self);
    self->is_filling = TRUE;
    fill_list(self);
    gtk_drop_down_set_selected(self->face, unit->face);
    gtk_drop_down_set_selected(self->type, (guint)(unit->type - qp_meter_types));
    gtk_drop_down_set_selected(self->matrix,
                               qp_unit_is_matrixed(unit) ? unit->matrix : QP_MATRIX_NONE);
    gtk_check_button_set_active(self->boost, unit->side_boost);
    gtk_drop_down_set_selected(self->scale, self->layout->wide_scale);
    gtk_check_button_set_active(self->relative, self->layout->relative);
    gtk_spin_button_set_value(self->target, self->layout->target_lufs);
    gtk_widget_set_visible(self->level_options, qp_faces[unit->face].has_type);
    gtk_widget_set_visible(self->loudness_options, unit->face == QP_FACE_LOUDNESS);
    gtk_widget_set_sensitive(GTK_WIDGET(self->matrix), unit->n_channels == 2);
    gtk_widget_set_sensitive(GTK_WIDGET(self->boost), qp_unit_is_matrixed(unit));
    self->is_filling = FALSE;
}

void qp_editor_edit(QpEditor *self, QpLayout *layout, unsigned index)
{
    self->layout = layout;
    self->index = MIN(index, layout->n_units - 1);
    g_autofree char *inputs = qp_unit_channels_text(unit_of(self));
    self->is_filling = TRUE;
    gtk_editable_set_text(self->inputs, inputs);
    gtk_editable_set_text(self->label, unit_of(self)->label);
    fill_choices(self);
    qp_show_text(self->problem, NULL);
    g_signal_emit(self, selected_signal, 0);
}

unsigned qp_editor_index(QpEditor *self)
{
    return self->index;
}

static void on_row_selected(QpEditor *self, GtkListBoxRow *row)
{
    if (row && !self->is_filling)
        qp_editor_edit(self, self->layout, gtk_list_box_row_get_index(row));
}

static void on_button(QpEditor *self, GtkWidget *button)
{
    unsigned index;
    if (button == self->add)
        index = qp_layout_duplicate(self->layout, self->index);
    else if (button == self->remove)
        index = qp_layout_remove(self->layout, self->index);
    else
        index = qp_layout_move(self->layout, self->index, button == self->later ? 1 : -1);
    qp_editor_edit(self, self->layout, index);
    if (!gtk_widget_get_sensitive(button))
        gtk_widget_grab_focus(GTK_WIDGET(gtk_list_box_get_selected_row(self->list)));
    g_signal_emit(self, edited_signal, 0);
}

static void on_face(QpEditor *self)
{
    QpFace face = gtk_drop_down_get_selected(self->face);
    if (self->is_filling || face == unit_of(self)->face)
        return;
    gboolean refused = face == QP_FACE_LOUDNESS && qp_layout_find_loudness(self->layout) >= 0;
    if (!refused)
        qp_unit_set_face(unit_of(self), face);
    qp_editor_edit(self, self->layout, self->index);
    if (refused)
        qp_show_text(self->problem,
                     _("A bridge has one loudness meter. Change or remove the other one first."));
    else
        g_signal_emit(self, edited_signal, 0);
}

static void on_choice(QpEditor *self)
{
    if (self->is_filling)
        return;
    QpUnit *unit = unit_of(self);
    unit->type = &qp_meter_types[gtk_drop_down_get_selected(self->type)];
    unit->matrix = gtk_drop_down_get_selected(self->matrix);
    unit->side_boost = gtk_check_button_get_active(self->boost);
    qp_unit_set_label(unit, gtk_editable_get_text(self->label));
    self->layout->wide_scale = gtk_drop_down_get_selected(self->scale) == 1;
    self->layout->relative = gtk_check_button_get_active(self->relative);
    self->layout->target_lufs = gtk_spin_button_get_value(self->target);
    fill_choices(self);
    g_signal_emit(self, edited_signal, 0);
}

/* Inputs apply only once they are typed in full: a change can reopen the client. */
static void on_inputs(QpEditor *self)
{
    const char *typed = gtk_editable_get_text(self->inputs);
    g_autofree char *before = qp_unit_channels_text(unit_of(self));
    g_autoptr(GError) error = NULL;
    qp_unit_set_channels(unit_of(self), typed, &error);
    qp_show_text(self->problem, error ? error->message : NULL);
    g_autofree char *after = qp_unit_channels_text(unit_of(self));
    if (!g_str_equal(before, after))
        on_choice(self);
}

/* Tab leaves the list. GTK would select each row in turn, so that only the last could be edited. */
static gboolean qp_editor_focus(GtkWidget *widget, GtkDirectionType direction)
{
    QpEditor *self = QP_EDITOR(widget);
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(widget));
    gboolean in_list = focus && gtk_widget_is_ancestor(focus, GTK_WIDGET(self->list));
    if (in_list && direction == GTK_DIR_TAB_FORWARD)
        return gtk_widget_grab_focus(self->add) || gtk_widget_grab_focus(self->remove);
    if (in_list && direction == GTK_DIR_TAB_BACKWARD)
        return FALSE;
    return GTK_WIDGET_CLASS(qp_editor_parent_class)->focus(widget, direction);
}

static void qp_editor_class_init(QpEditorClass *class)
{
    GTK_WIDGET_CLASS(class)->focus = qp_editor_focus;
    QP_SET_TEMPLATE(class, QpEditor, "meters-editor.ui", QP_CHILD(list), QP_CHILD(add),
                    QP_CHILD(remove), QP_CHILD(earlier), QP_CHILD(later), QP_CHILD(problem),
                    QP_CHILD(level_options), QP_CHILD(loudness_options), QP_CHILD(face),
                    QP_CHILD(type), QP_CHILD(matrix), QP_CHILD(scale), QP_CHILD(inputs),
                    QP_CHILD(label), QP_CHILD(boost), QP_CHILD(relative), QP_CHILD(target),
                    QP_HANDLER(on_row_selected), QP_HANDLER(on_button), QP_HANDLER(on_face),
                    QP_HANDLER(on_choice), QP_HANDLER(on_inputs));
    edited_signal = qp_class_add_signal(class, "edited", G_TYPE_NONE);
    selected_signal = qp_class_add_signal(class, "selected", G_TYPE_NONE);
}

static void qp_editor_init(QpEditor *self)
{
    self->is_filling = TRUE;
    gtk_widget_init_template(GTK_WIDGET(self));
    for (size_t i = 0; i < QP_N_FACES; i++)
        qp_add_choice(self->face, _(qp_faces[i].name));
    for (size_t i = 0; i < qp_n_meter_types; i++)
        qp_add_choice(self->type, _(qp_meter_types[i].name));
    gtk_entry_set_max_length(GTK_ENTRY(self->label), QP_LABEL_CHARS);
    gtk_spin_button_set_range(self->target, QP_LOWEST_TARGET_LUFS, QP_HIGHEST_TARGET_LUFS);
    gtk_spin_button_set_increments(self->target, 1, 5);
}
