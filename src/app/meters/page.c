/* The Meters page: the bridge, its controls and its actions. */
#include "app/pages.h"

#include <glib/gi18n.h>

#include "app/actions.h"
#include "app/meters/bridge.h"
#include "app/meters/editor.h"
#include "app/widgets/flat_box.h"
#include "app/widgets/template.h"
#include "base/suggest.h"
#include "model/layout_settings.h"

struct _QpMetersPage {
    GtkBox parent;
    QpInstrument *instrument;
    QpLayout layout;
    QpBridge *bridge;
    QpEditor *editor;
    GtkBox *stage;
    GtkWidget *side_panel;
    GtkMenuButton *layouts;
    GtkDropDown *hold;
    GtkInfoBar *notice;
    GtkLabel *notice_text;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpMetersPage, qp_meters_page, METERS_PAGE, GtkBox, GTK_TYPE_BOX)

static const char own_id[] = "own";

static void say(QpMetersPage *self, const char *text)
{
    gtk_label_set_text(self->notice_text, text);
    gtk_widget_show(GTK_WIDGET(self->notice));
}

static void show_layout(QpMetersPage *self)
{
    const QpPreset *preset = qp_layout_preset(&self->layout);
    gboolean has_loudness = qp_layout_find_loudness(&self->layout) >= 0;
    qp_bridge_show(self->bridge, &self->layout);
    gtk_menu_button_set_label(self->layouts, preset ? _(preset->name) : _("My layout"));
    g_simple_action_set_state(qp_action("layout"),
                              g_variant_new_string(preset ? preset->id : own_id));
    g_simple_action_set_enabled(qp_action("loudness-pause"), has_loudness);
    g_simple_action_set_enabled(qp_action("loudness-reset"), has_loudness);
}

static void on_edited(QpMetersPage *self)
{
    show_layout(self);
    qp_layout_save(&self->layout, qp_instrument_settings(self->instrument));
}

static void on_target(QpMetersPage *self, const char *key, GSettings *settings)
{
    if (self->layout.target_lufs == g_settings_get_double(settings, key))
        return;
    self->layout.target_lufs = g_settings_get_double(settings, key);
    qp_editor_edit(self->editor, &self->layout, qp_editor_index(self->editor));
    on_edited(self);
}

static void on_selected(QpMetersPage *self)
{
    gboolean editing = gtk_widget_get_visible(self->side_panel);
    qp_bridge_select(self->bridge, editing ? (int)qp_editor_index(self->editor) : -1);
}

static void on_picked(QpMetersPage *self, unsigned index)
{
    qp_editor_edit(self->editor, &self->layout, index);
}

static void on_hold(QpMetersPage *self)
{
    if (self->layout.hold == gtk_drop_down_get_selected(self->hold))
        return;
    self->layout.hold = gtk_drop_down_get_selected(self->hold);
    on_edited(self);
}

static void on_reset_holds(QpMetersPage *self)
{
    qp_instrument_reset_holds(self->instrument);
}

static void refuse_layout(QpMetersPage *self, const char *id)
{
    g_autofree const char **ids = g_new0(const char *, qp_n_presets + 1);
    for (size_t i = 0; i < qp_n_presets; i++)
        ids[i] = qp_presets[i].id;
    g_autofree char *nearest = qp_nearest_names(id, ids, 3);
    g_autofree char *text =
        g_strdup_printf(_("There is no layout “%s”. The nearest are: %s."), id, nearest);
    say(self, text);
}

static void on_layout(QpMetersPage *self, GVariant *state)
{
    const char *id = g_variant_get_string(state, NULL);
    if (qp_preset_find(id)) {
        qp_layout_apply_preset(&self->layout, qp_preset_find(id));
    } else if (!g_str_equal(id, own_id)) {
        refuse_layout(self, id);
        return;
    } else if (!qp_layout_apply_own(&self->layout, qp_instrument_settings(self->instrument))) {
        g_action_change_state(G_ACTION(qp_action("edit-layout")), g_variant_new_boolean(TRUE));
        return;
    }
    qp_editor_edit(self->editor, &self->layout, 0);
    on_edited(self);
}

static void on_edit_layout(QpMetersPage *self, GVariant *state, GSimpleAction *action)
{
    g_simple_action_set_state(action, state);
    gtk_widget_set_visible(self->side_panel, g_variant_get_boolean(state));
    if (g_variant_get_boolean(state))
        gtk_widget_child_focus(self->side_panel, GTK_DIR_TAB_FORWARD);
    on_selected(self);
}

static void on_loudness_pause(QpMetersPage *self, GVariant *state, GSimpleAction *action)
{
    g_simple_action_set_state(action, state);
    qp_reader_pause_loudness(qp_instrument_reader(self->instrument), g_variant_get_boolean(state));
}

/* The panel's highest true peak belongs to the programme too, and that is a hold. */
static void on_loudness_reset(QpMetersPage *self)
{
    qp_reader_reset_loudness(qp_instrument_reader(self->instrument));
    on_reset_holds(self);
}

static const QpAction actions[] = {
    {"reset-holds", G_CALLBACK(on_reset_holds), .key = "<Control>r"},
    {"layout", G_CALLBACK(on_layout), .parameter_type = "s", .state = "''"},
    {"edit-layout", G_CALLBACK(on_edit_layout), "<Control>e", .state = "false"},
    {"loudness-pause", G_CALLBACK(on_loudness_pause), "<Control>p", .state = "false"},
    {"loudness-reset", G_CALLBACK(on_loudness_reset), .key = "<Control><Shift>r"},
};

static void fill_menu(QpMetersPage *self)
{
    g_autoptr(GMenu) menu = g_menu_new();
    for (size_t i = 0; i < qp_n_presets; i++)
        qp_menu_append(menu, _(qp_presets[i].name), "layout", qp_presets[i].id);
    qp_menu_append(menu, _("My layout"), "layout", own_id);
    gtk_menu_button_set_menu_model(self->layouts, G_MENU_MODEL(menu));
}

GtkWidget *qp_meters_page_new(QpInstrument *instrument)
{
    QpMetersPage *self = g_object_new(qp_meters_page_get_type(), NULL);
    self->instrument = instrument;
    self->bridge = qp_bridge_new(instrument);
    gtk_box_prepend(self->stage, GTK_WIDGET(self->bridge));
    g_signal_connect_swapped(self->bridge, "picked", G_CALLBACK(on_picked), self);
    qp_add_actions(actions, G_N_ELEMENTS(actions), self);
    fill_menu(self);
    g_autoptr(GError) error = NULL;
    GSettings *settings = qp_instrument_settings(instrument);
    if (!qp_layout_load(&self->layout, settings, &error))
        say(self, error->message);
    qp_connect(settings, "changed::alarm-target", on_target, self);
    gtk_drop_down_set_selected(self->hold, self->layout.hold);
    qp_editor_edit(self->editor, &self->layout, 0);
    show_layout(self);
    return GTK_WIDGET(self);
}

static void qp_meters_page_class_init(QpMetersPageClass *class)
{
    g_type_ensure(QP_TYPE_EDITOR);
    g_type_ensure(QP_TYPE_FLAT_BOX);
    QP_SET_TEMPLATE(class, QpMetersPage, "meters-page.ui", QP_CHILD(editor), QP_CHILD(stage),
                    QP_CHILD(side_panel), QP_CHILD(layouts), QP_CHILD(hold), QP_CHILD(notice),
                    QP_CHILD(notice_text), QP_HANDLER(on_edited), QP_HANDLER(on_selected),
                    QP_HANDLER(on_hold), QP_HANDLER(gtk_widget_hide));
}
