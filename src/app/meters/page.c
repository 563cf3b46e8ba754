/* The Meters page: the bridge, its controls and its actions. */
#include "app/meters/page.h"

#include <glib/gi18n.h>

#include "app/meters/bridge.h"
#include "app/meters/editor.h"
#include "app/widgets/flat_box.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "base/suggest.h"
#include "model/layout_settings.h"

struct _QpMetersPage {
    GtkBox parent;
    QpInstrument *instrument;
    GtkApplication *application;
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

static GSimpleAction *action_of(QpMetersPage *self, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->application), name));
}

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
    g_simple_action_set_state(action_of(self, "layout"),
                              g_variant_new_string(preset ? preset->id : own_id));
    g_simple_action_set_enabled(action_of(self, "loudness-pause"), has_loudness);
    g_simple_action_set_enabled(action_of(self, "loudness-reset"), has_loudness);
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

static void on_reset_holds(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    QpMetersPage *self = data;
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

static void on_layout(GSimpleAction *action, GVariant *state, gpointer data)
{
    QpMetersPage *self = data;
    const char *id = g_variant_get_string(state, NULL);
    if (qp_preset_find(id)) {
        qp_layout_apply_preset(&self->layout, qp_preset_find(id));
    } else if (!g_str_equal(id, own_id)) {
        refuse_layout(self, id);
        return;
    } else if (!qp_layout_apply_own(&self->layout, qp_instrument_settings(self->instrument))) {
        g_action_change_state(G_ACTION(action_of(self, "edit-layout")),
                              g_variant_new_boolean(TRUE));
        return;
    }
    qp_editor_edit(self->editor, &self->layout, 0);
    on_edited(self);
}

static void on_edit_layout(GSimpleAction *action, GVariant *state, gpointer data)
{
    QpMetersPage *self = data;
    g_simple_action_set_state(action, state);
    gtk_widget_set_visible(self->side_panel, g_variant_get_boolean(state));
    if (g_variant_get_boolean(state))
        gtk_widget_child_focus(self->side_panel, GTK_DIR_TAB_FORWARD);
    on_selected(self);
}

static void on_loudness_pause(GSimpleAction *action, GVariant *state, gpointer data)
{
    QpMetersPage *self = data;
    g_simple_action_set_state(action, state);
    qp_reader_pause_loudness(qp_instrument_reader(self->instrument), g_variant_get_boolean(state));
}

/* The panel's highest true peak belongs to the programme too, and that is a hold. */
static void on_loudness_reset(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    QpMetersPage *self = data;
    qp_reader_reset_loudness(qp_instrument_reader(self->instrument));
    on_reset_holds(action, parameter, data);
}

static const GActionEntry actions[] = {
    {.name = "reset-holds", .activate = on_reset_holds},
    {.name = "layout", .parameter_type = "s", .state = "''", .change_state = on_layout},
    {.name = "edit-layout", .state = "false", .change_state = on_edit_layout},
    {.name = "loudness-pause", .state = "false", .change_state = on_loudness_pause},
    {.name = "loudness-reset", .activate = on_loudness_reset},
};

static void add_actions(QpMetersPage *self)
{
    static const char *const keys[][3] = {
        {"app.reset-holds", "<Control>r"},
        {"app.edit-layout", "<Control>e"},
        {"app.loudness-pause", "<Control>p"},
        {"app.loudness-reset", "<Control><Shift>r"},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self->application), actions, G_N_ELEMENTS(actions),
                                    self);
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        gtk_application_set_accels_for_action(self->application, keys[i][0], &keys[i][1]);
}

static void add_layout_item(GMenu *menu, const char *name, const char *id)
{
    g_autofree char *action = g_strconcat("app.layout::", id, NULL);
    g_menu_append(menu, name, action);
}

static void fill_menu(QpMetersPage *self)
{
    g_autoptr(GMenu) menu = g_menu_new();
    for (size_t i = 0; i < qp_n_presets; i++)
        add_layout_item(menu, _(qp_presets[i].name), qp_presets[i].id);
    add_layout_item(menu, _("My layout"), own_id);
    gtk_menu_button_set_menu_model(self->layouts, G_MENU_MODEL(menu));
}

GtkWidget *qp_meters_page_new(QpInstrument *instrument)
{
    QpMetersPage *self = g_object_new(qp_meters_page_get_type(), NULL);
    self->instrument = g_object_ref(instrument);
    self->application = g_object_ref(GTK_APPLICATION(g_application_get_default()));
    self->bridge = qp_bridge_new(instrument);
    gtk_box_prepend(self->stage, GTK_WIDGET(self->bridge));
    g_signal_connect_swapped(self->bridge, "picked", G_CALLBACK(on_picked), self);
    add_actions(self);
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

static void qp_meters_page_dispose(GObject *object)
{
    QpMetersPage *self = QP_METERS_PAGE(object);
    for (size_t i = 0; self->application && i < G_N_ELEMENTS(actions); i++)
        g_action_map_remove_action(G_ACTION_MAP(self->application), actions[i].name);
    g_clear_object(&self->application);
    g_clear_object(&self->instrument);
    G_OBJECT_CLASS(qp_meters_page_parent_class)->dispose(object);
}

static void qp_meters_page_class_init(QpMetersPageClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qp_meters_page_dispose;
    g_type_ensure(QP_TYPE_EDITOR);
    g_type_ensure(QP_TYPE_FLAT_BOX);
    QP_SET_TEMPLATE(class, QpMetersPage, "meters-page.ui", QP_CHILD(editor), QP_CHILD(stage),
                    QP_CHILD(side_panel), QP_CHILD(layouts), QP_CHILD(hold), QP_CHILD(notice),
                    QP_CHILD(notice_text), QP_HANDLER(on_edited), QP_HANDLER(on_selected),
                    QP_HANDLER(on_hold), QP_HANDLER(gtk_widget_hide));
}
