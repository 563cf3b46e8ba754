/* The panel that chooses a plan or single methods, and shows what a run would do. */
#include "app/bench/panels.h"

#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/widgets/file_chooser.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "draw/text.h"
#include "model/bench/text.h"
#include "report/results/result_text.h"
#include "testset/run.h"

/* The list holds the shipped plans, then the ticked methods, and then any file that is chosen. */
struct _QpBenchPlan {
    GtkBox parent;
    QpInstrument *instrument;
    GSettings *settings;
    gboolean is_updating;
    guint update_id;
    GtkDropDown *choice;
    GtkLabel *about, *agreement, *extent, *mistakes;
    GtkGrid *steps, *choices;
    GtkWidget *ticks; /* a check button for each of qp_methods */
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpBenchPlan, qp_bench_plan, BENCH_PLAN, GtkBox, GTK_TYPE_BOX)

static unsigned show_choice(QpBenchPlan *self)
{
    g_autofree char *name = g_settings_get_string(self->settings, "bench-plan");
    GtkStringList *names = GTK_STRING_LIST(gtk_drop_down_get_model(self->choice));
    unsigned place = 0, file_place = (unsigned)qp_n_shipped_plans + 1;
    while (place < qp_n_shipped_plans && !g_str_equal(qp_shipped_plans[place].id, name))
        place++;
    if (place == qp_n_shipped_plans && *name) {
        g_autofree char *base = g_path_get_basename(name);
        unsigned n_old = g_list_model_get_n_items(G_LIST_MODEL(names)) - file_place;
        if (!n_old || !g_str_equal(gtk_string_list_get_string(names, file_place), base))
            gtk_string_list_splice(names, file_place, n_old, (const char *[]){base, NULL});
        g_object_set_data_full(G_OBJECT(self), "file", g_steal_pointer(&name), g_free);
        place = file_place;
    }
    gtk_drop_down_set_selected(self->choice, place);
    return place;
}

static void on_choice(QpBenchPlan *self)
{
    unsigned place = gtk_drop_down_get_selected(self->choice);
    if (self->is_updating)
        return;
    const char *other =
        place == qp_n_shipped_plans ? "" : g_object_get_data(G_OBJECT(self), "file");
    g_settings_set_string(self->settings, "bench-plan",
                          place < qp_n_shipped_plans ? qp_shipped_plans[place].id : other);
}

static void on_file(gpointer self, const char *path)
{
    g_autofree char *valid = path ? g_utf8_make_valid(path, -1) : NULL;
    if (valid)
        g_settings_set_string(QP_BENCH_PLAN(self)->settings, "bench-plan", valid);
}

static void on_browse(QpBenchPlan *self)
{
    static const QpPathQuestion question = {GTK_FILE_CHOOSER_ACTION_OPEN,
                                            .title = N_("Choose a Plan")};
    qp_ask_path(GTK_WIDGET(self), &question, NULL, on_file, self);
}

static void show_ticks(QpBenchPlan *self)
{
    g_auto(GStrv) ids = g_settings_get_strv(self->settings, "bench-methods");
    g_autoptr(GPtrArray) methods = g_ptr_array_new();
    for (char **id = ids; *id; id++)
        qp_methods_add(methods, *id, NULL);
    GtkWidget *tick = gtk_widget_get_first_child(self->ticks);
    for (size_t i = 0; i < qp_n_methods; i++, tick = gtk_widget_get_next_sibling(tick))
        gtk_check_button_set_active(GTK_CHECK_BUTTON(tick),
                                    g_ptr_array_find(methods, &qp_methods[i], NULL));
}

static void on_tick(QpBenchPlan *self)
{
    if (self->is_updating)
        return;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    GtkWidget *tick = gtk_widget_get_first_child(self->ticks);
    for (size_t i = 0; i < qp_n_methods; i++, tick = gtk_widget_get_next_sibling(tick))
        if (gtk_check_button_get_active(GTK_CHECK_BUTTON(tick)))
            g_strv_builder_add(builder, qp_methods[i].id);
    g_auto(GStrv) ids = g_strv_builder_end(builder);
    g_settings_set_strv(self->settings, "bench-methods", (const char *const *)ids);
}

static void show_step(QpBenchPlan *self, const QpBenchConfig *draft, unsigned index)
{
    const QpPlanStep *step = qp_plan_step(draft->plan, index);
    const QpMethod *method = step->method;
    QpLink link = qp_bench_config_outline(draft);
    const char *lack = qp_link_lack(&link, TRUE, method);
    const QpResult blank = {.method = method, .limits = step->limits};
    g_autofree char *limits = qp_typeset(qp_result_limits_text(&blank, TRUE));
    GtkWidget *name = qp_label_new(_(method->name), lack ? "term" : NULL);
    g_object_set(name, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "tooltip-text",
                 _(lack ? lack : method->how), NULL);
    gtk_grid_attach(self->steps, qp_label_new(method->clause, "term"), 0, (int)index, 1, 1);
    gtk_grid_attach(self->steps, name, 1, (int)index, 1, 1);
    gtk_grid_attach(self->steps,
                    qp_label_new(lack ? C_("step of a plan", "skipped") : limits, "term"), 2,
                    (int)index, 1, 1);
}

static gboolean update(gpointer data)
{
    QpBenchPlan *self = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(QpBenchConfig) draft = qp_bench_config_draft(self->instrument, &error);
    self->update_id = 0;
    self->is_updating = TRUE;
    unsigned place = show_choice(self);
    show_ticks(self);
    self->is_updating = FALSE;
    const char *description = draft ? draft->plan->description : NULL;
    g_autofree char *extent = draft ? qp_bench_draft_text(draft) : NULL;
    qp_show_text(self->about,
                 place < qp_n_shipped_plans ? _(qp_shipped_plans[place].summary) : description);
    g_autofree char *agreement = draft ? qp_bench_agreement_text(draft) : NULL;
    qp_show_text(self->agreement, agreement);
    qp_show_text(self->extent, extent);
    qp_show_text(self->mistakes, error ? error->message : NULL);
    gtk_widget_set_visible(self->ticks, place == qp_n_shipped_plans);
    qp_empty_grid(self->steps);
    for (unsigned i = 0; draft && place != qp_n_shipped_plans && i < draft->plan->steps->len; i++)
        show_step(self, draft, i);
    return G_SOURCE_REMOVE;
}

/* A plan is rehearsed to time it, so that waits until the panel shows and the changes are over. */
static void queue_update(QpBenchPlan *self)
{
    if (!self->update_id && gtk_widget_get_mapped(GTK_WIDGET(self)))
        self->update_id =
            g_idle_add_full(G_PRIORITY_HIGH_IDLE, update, g_object_ref(self), g_object_unref);
}

static void add_tick(QpBenchPlan *self, const QpMethod *method)
{
    g_autofree char *name = g_strconcat(method->clause, "\u2003", _(method->name), NULL);
    g_autofree char *guided = g_strdup_printf(_("%s (guided)"), name);
    GtkWidget *tick =
        gtk_check_button_new_with_label(method->needs & QP_NEEDS_PERSON ? guided : name);
    gtk_label_set_ellipsize(GTK_LABEL(gtk_widget_get_last_child(tick)), PANGO_ELLIPSIZE_END);
    gtk_widget_set_tooltip_text(tick, _(method->how));
    g_signal_connect_swapped(tick, "toggled", G_CALLBACK(on_tick), self);
    gtk_box_append(GTK_BOX(self->ticks), tick);
}

static gboolean word_to_place(GValue *place, GVariant *word, gpointer setting)
{
    g_value_set_uint(place, (unsigned)fmax(0, qp_test_setting_parse_word(
                                                  setting, g_variant_get_string(word, NULL))));
    return TRUE;
}

static GVariant *place_to_word(const GValue *place, const GVariantType *type, gpointer data)
{
    const QpTestSetting *setting = data;
    unsigned index = g_value_get_uint(place);
    return g_variant_new_string(index > 0 && index <= setting->high ? setting->words[index] : "");
}

static void add_choices(QpBenchPlan *self)
{
    static const char *const names[][2] = {{"input", NC_("of the equipment", "Input")},
                                           {"output", NC_("of the equipment", "Output")},
                                           {"emphasis", NC_("of the equipment", "Emphasis")}};
    for (int i = 0; i < (int)G_N_ELEMENTS(names); i++) {
        const QpTestSetting *setting = qp_test_setting_find(names[i][0]);
        g_autofree char *key = g_strconcat("bench-", setting->key, NULL);
        GtkWidget *label =
            qp_label_new(g_dpgettext2(NULL, "of the equipment", names[i][1]), "term");
        GtkWidget *menu = gtk_drop_down_new_from_strings((const char *[]){_("as planned"), NULL});
        for (const char *const *word = setting->words + 1; *word; word++)
            qp_add_choice(GTK_DROP_DOWN(menu), _(*word));
        gtk_label_set_mnemonic_widget(GTK_LABEL(label), menu);
        gtk_widget_set_tooltip_text(menu, _(setting->help));
        qp_set_accessible_name(menu, _(setting->help));
        g_settings_bind_with_mapping(self->settings, key, menu, "selected", G_SETTINGS_BIND_DEFAULT,
                                     word_to_place, place_to_word, (gpointer)setting, NULL);
        g_signal_connect_swapped(menu, "notify::selected", G_CALLBACK(queue_update), self);
        gtk_grid_attach(self->choices, label, i, 0, 1, 1);
        gtk_grid_attach(self->choices, menu, i, 1, 1, 1);
    }
}

GtkWidget *qp_bench_plan_new(QpInstrument *instrument)
{
    static const char *const signals[] = {"changed::bench-plan",  "changed::bench-methods",
                                          "changed::bench-link",  "changed::bench-channels",
                                          "changed::bench-rate",  "changed::bench-bits",
                                          "changed::bench-sends", "changed::bench-simulated"};
    QpBenchPlan *self = g_object_new(qp_bench_plan_get_type(), NULL);
    self->is_updating = TRUE;
    for (size_t i = 0; i < qp_n_shipped_plans; i++)
        qp_add_choice(self->choice, _(qp_shipped_plans[i].title));
    qp_add_choice(self->choice, _("Methods that you tick"));
    for (size_t i = 0; i < qp_n_methods; i++)
        add_tick(self, &qp_methods[i]);
    self->instrument = instrument;
    self->settings = qp_instrument_settings(instrument);
    add_choices(self);
    g_signal_connect(self, "map", G_CALLBACK(queue_update), NULL);
    qp_connect(instrument, "changed", queue_update, self);
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        qp_connect(self->settings, signals[i], queue_update, self);
    return GTK_WIDGET(self);
}

static void qp_bench_plan_class_init(QpBenchPlanClass *class)
{
    QP_SET_TEMPLATE(class, QpBenchPlan, "bench-plan.ui", QP_CHILD(choice), QP_CHILD(about),
                    QP_CHILD(agreement), QP_CHILD(extent), QP_CHILD(mistakes), QP_CHILD(steps),
                    QP_CHILD(ticks), QP_CHILD(choices), QP_HANDLER(on_choice),
                    QP_HANDLER(on_browse));
}
