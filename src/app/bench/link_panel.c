/* The panel that chooses the way to the equipment, and the conditions of the run. */
#include "app/bench/panels.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/widgets/file_chooser.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "model/bench/settings.h"
#include "model/bench/text.h"

struct _QpBenchLink {
    GtkBox parent;
    QpInstrument *instrument;
    GSettings *settings;
    gboolean is_updating;
    GtkDropDown *kind, *simulated, *bits, *rate;
    GtkLabel *hint;
    AdwBin *ports;
    GtkWidget *command, *limit, *channels, *equipment;
    GtkWidget *simulated_row, *equipment_row;
    GtkWidget *command_row, *stimulus_row, *recording_row, *rate_row, *reference_row, *capture_row;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpBenchLink, qp_bench_link, BENCH_LINK, GtkBox, GTK_TYPE_BOX)

typedef struct {
    const char *key;
    QpPathQuestion question;
    const char *none; /* for gettext: what shows while there is no path */
    const char *name; /* proposed for a new file, or NULL */
} PathChoice;

/* A button that shows and chooses the path in a setting, and one to clear it. */
struct _QpPathField {
    GtkBox parent;
    GSettings *settings;
    const PathChoice *choice;
    GtkWidget *choose, *text, *clear;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpPathField, qp_path_field, PATH_FIELD, GtkBox, GTK_TYPE_BOX)

static const PathChoice stimulus = {
    "bench-stimulus",
    {GTK_FILE_CHOOSER_ACTION_SAVE, N_("Choose the Stimulus File"), .pattern = "*.wav"},
    N_("Choose the file to write…"),
    "stimulus.wav"};
static const PathChoice recording = {
    "bench-recording",
    {GTK_FILE_CHOOSER_ACTION_OPEN, .title = N_("Choose the Recording")},
    .none = N_("Choose the recording…")};
static const PathChoice reference = {
    "bench-reference",
    {GTK_FILE_CHOOSER_ACTION_OPEN, N_("Choose a Run of the Bare Interface"), .pattern = "*.json"},
    .none = N_("None. Choose a saved run of the bare interface…")};
static const PathChoice capture = {
    "bench-capture",
    {GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, .title = N_("Choose a Folder for Captures")},
    .none = N_("Not kept. Choose a folder to keep it in…")};

/* A list of whole numbers. One that a script has set is added to it. */
typedef struct {
    const char *key;
    char *(*describe)(unsigned value);
    unsigned n_values, values[10];
} Menu;

static char *describe_rate(unsigned rate_hz)
{
    return g_strdup_printf(_("%g kHz"), rate_hz / 1000.0);
}

static const Menu words = {"bench-bits", qp_bench_word_text, 5, {16, 20, 24, 32, 0}};
static const Menu rates = {
    "bench-rate", describe_rate, 7, {32000, 44100, 48000, 88200, 96000, 176400, 192000}};

static void show_menu(QpBenchLink *self, GtkDropDown *list, const Menu *menu)
{
    GtkStringList *names = GTK_STRING_LIST(gtk_drop_down_get_model(list));
    unsigned value = g_settings_get_uint(self->settings, menu->key), place = 0;
    while (place < menu->n_values && menu->values[place] != value)
        place++;
    if (g_list_model_get_n_items(G_LIST_MODEL(names)) > menu->n_values)
        gtk_string_list_remove(names, menu->n_values);
    if (place == menu->n_values)
        gtk_string_list_take(names, menu->describe(value));
    gtk_drop_down_set_selected(list, place);
}

static void on_menu(GtkDropDown *list, GParamSpec *unused, const Menu *menu)
{
    QpBenchLink *self =
        QP_BENCH_LINK(gtk_widget_get_ancestor(GTK_WIDGET(list), qp_bench_link_get_type()));
    unsigned place = gtk_drop_down_get_selected(list);
    if (!self->is_updating && place < menu->n_values)
        g_settings_set_uint(self->settings, menu->key, menu->values[place]);
}

static void fill_menu(GtkDropDown *list, const Menu *menu)
{
    for (unsigned i = 0; i < menu->n_values; i++)
        qp_take_choice(list, menu->describe(menu->values[i]));
    g_signal_connect(list, "notify::selected", G_CALLBACK(on_menu), (gpointer)menu);
}

static void on_kind(QpBenchLink *self)
{
    if (!self->is_updating)
        g_settings_set_string(self->settings, "bench-link",
                              qp_link_types[gtk_drop_down_get_selected(self->kind)].id);
}

static void on_simulated(QpBenchLink *self)
{
    if (!self->is_updating)
        g_settings_set_string(self->settings, "bench-simulated",
                              qp_equipment_types[gtk_drop_down_get_selected(self->simulated)].id);
}

static const char *hint_of(QpLinkKind kind, gboolean is_simulated)
{
    if (!is_simulated)
        return qp_link_types[kind].hint;
    return kind == QP_LINK_JACK ? N_("Run tests the simulated equipment that is chosen here.")
                                : qp_bench_no_far_end;
}

static void update(QpBenchLink *self)
{
    QpLinkKind kind = qp_bench_link_kind(self->settings);
    const QpEquipmentType *simulated = qp_bench_demo_equipment(self->instrument);
    gboolean is_simulated = simulated != NULL;
    self->is_updating = TRUE;
    gtk_drop_down_set_selected(self->kind, kind);
    if (simulated)
        gtk_drop_down_set_selected(self->simulated, (guint)(simulated - qp_equipment_types));
    show_menu(self, self->bits, &words);
    show_menu(self, self->rate, &rates);
    self->is_updating = FALSE;
    gtk_label_set_text(self->hint, _(hint_of(kind, is_simulated)));
    gtk_widget_set_sensitive(self->channels, !is_simulated);
    gtk_widget_set_sensitive(self->equipment, qp_link_types[kind].measures);
    gtk_widget_set_visible(self->simulated_row, is_simulated);
    gtk_widget_set_visible(self->equipment_row, !is_simulated);
    gtk_widget_set_visible(GTK_WIDGET(self->ports), qp_link_is_live(kind));
    gtk_widget_set_visible(self->command_row, kind == QP_LINK_COMMAND);
    gtk_widget_set_visible(self->stimulus_row, kind == QP_LINK_STIMULUS);
    gtk_widget_set_visible(self->recording_row, kind == QP_LINK_RECORDING);
    gtk_widget_set_visible(self->rate_row, !qp_link_types[kind].has_ports[QP_OUTPUT]);
    gtk_widget_set_visible(self->reference_row, qp_link_types[kind].measures && !is_simulated);
    gtk_widget_set_visible(self->capture_row,
                           qp_link_types[kind].measures && kind != QP_LINK_RECORDING);
}

static void show_path(QpPathField *field)
{
    g_autofree char *path = g_settings_get_string(field->settings, field->choice->key);
    gtk_label_set_text(GTK_LABEL(field->text), *path ? path : _(field->choice->none));
    gtk_widget_set_sensitive(field->clear, *path != '\0');
}

static void on_chosen(gpointer data, const char *path)
{
    QpPathField *field = data;
    g_autofree char *valid = path ? g_utf8_make_valid(path, -1) : NULL;
    if (valid)
        g_settings_set_string(field->settings, field->choice->key, valid);
}

static void on_choose(QpPathField *field)
{
    qp_ask_path(field->text, &field->choice->question, field->choice->name, on_chosen, field);
}

static void on_clear(QpPathField *field)
{
    on_chosen(field, "");
}

static void add_path_field(GtkWidget *row, GSettings *settings, const PathChoice *choice)
{
    QpPathField *field = g_object_new(qp_path_field_get_type(), NULL);
    field->settings = settings;
    field->choice = choice;
    qp_show_tooltip(field->choose, _(choice->question.title));
    qp_set_accessible_name(field->choose, _(choice->question.title));
    qp_connect(settings, "changed", show_path, field);
    show_path(field);
    gtk_box_append(GTK_BOX(row), GTK_WIDGET(field));
}

static void qp_path_field_class_init(QpPathFieldClass *class)
{
    QP_SET_TEMPLATE(class, QpPathField, "bench-path.ui", QP_CHILD(choose), QP_CHILD(text),
                    QP_CHILD(clear), QP_HANDLER(on_choose), QP_HANDLER(on_clear));
}

static void bind(QpBenchLink *self)
{
    GSettings *settings = self->settings;
    g_settings_bind(settings, "bench-command", self->command, "text", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "bench-time-limit", self->limit, "value", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "bench-channels", self->channels, "value",
                    G_SETTINGS_BIND_NO_SENSITIVITY);
    g_settings_bind(settings, "bench-equipment", self->equipment, "text",
                    G_SETTINGS_BIND_NO_SENSITIVITY);
    add_path_field(self->stimulus_row, settings, &stimulus);
    add_path_field(self->recording_row, settings, &recording);
    add_path_field(self->reference_row, settings, &reference);
    add_path_field(self->capture_row, settings, &capture);
}

static void list_choices(QpBenchLink *self)
{
    for (size_t i = 0; i < QP_N_LINK_KINDS; i++)
        qp_add_choice(self->kind, _(qp_link_types[i].name));
    for (size_t i = 0; i < qp_n_equipment_types; i++)
        qp_take_choice(self->simulated,
                       g_strdup_printf(_("%s (simulated)"), _(qp_equipment_types[i].name)));
    fill_menu(self->bits, &words);
    fill_menu(self->rate, &rates);
}

GtkWidget *qp_bench_link_new(QpInstrument *instrument)
{
    QpBenchLink *self = g_object_new(qp_bench_link_get_type(), NULL);
    self->is_updating = TRUE;
    list_choices(self);
    self->instrument = instrument;
    self->settings = qp_instrument_settings(instrument);
    adw_bin_set_child(self->ports, qp_bench_ports_new(instrument));
    bind(self);
    qp_connect(instrument, "changed", update, self);
    qp_connect(self->settings, "changed", update, self);
    update(self);
    return GTK_WIDGET(self);
}

static void qp_bench_link_class_init(QpBenchLinkClass *class)
{
    QP_SET_TEMPLATE(class, QpBenchLink, "bench-link.ui", QP_CHILD(kind), QP_CHILD(bits),
                    QP_CHILD(rate), QP_CHILD(hint), QP_CHILD(ports), QP_CHILD(command),
                    QP_CHILD(limit), QP_CHILD(channels), QP_CHILD(equipment), QP_CHILD(command_row),
                    QP_CHILD(stimulus_row), QP_CHILD(recording_row), QP_CHILD(rate_row),
                    QP_CHILD(reference_row), QP_CHILD(capture_row), QP_CHILD(simulated),
                    QP_CHILD(simulated_row), QP_CHILD(equipment_row), QP_HANDLER(on_kind),
                    QP_HANDLER(on_simulated));
}
