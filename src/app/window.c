/* The window: the header, the pages, and the application's actions that act on them. */
#include "app/window.h"

#include <glib/gi18n.h>

#include "app/actions.h"
#include "app/alarms/alarms.h"
#include "app/bench/page.h"
#include "app/file/readings.h"
#include "app/generator/strip.h"
#include "app/header/parts.h"
#include "app/header/source_bar.h"
#include "app/verify/window.h"
#include "app/widgets/file_chooser.h"
#include "app/widgets/flat_box.h"
#include "app/widgets/magnifier.h"
#include "app/widgets/template.h"
#include "model/signal_status.h"

struct _QpWindow {
    AdwApplicationWindow parent;
    QpInstrument *instrument;
    GActionMap *actions;
    GtkMenuButton *server_button;
    GtkMenuButton *alignment_button;
    GtkWidget *strip;
    QpBench *bench;
    GtkWidget *status_bar;
    QpAlarmController *alarms;
    GtkBox *foot;
    AdwHeaderBar *header;
    GtkBox *bars;
    GtkWidget *notice;
    GtkLabel *notice_text;
    GtkStack *stage;
    AdwViewStack *pages;
    AdwStatusPage *no_server;
};

QP_DEFINE_TEMPLATE_TYPE(QpWindow, qp_window, ADW_TYPE_APPLICATION_WINDOW)

void qp_window_say(QpWindow *self, const char *text)
{
    g_printerr("quasipeak: %s\n", text);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    const char *before = gtk_label_get_text(self->notice_text);
    gboolean adds = gtk_widget_get_visible(self->notice) && !strstr(before, valid);
    g_autofree char *both = g_strconcat(before, "\n", valid, NULL);
    if (adds || !gtk_widget_get_visible(self->notice))
        gtk_label_set_text(self->notice_text, adds ? both : valid);
    gtk_widget_show(self->notice);
}

static QpAnalysisRunner *shown_runner(QpWindow *self)
{
    return qp_source_bar_runner(adw_view_stack_get_visible_child(self->pages));
}

static void open_results(QpWindow *self, const char *path)
{
    g_autofree char *valid = g_utf8_make_valid(path, -1);
    adw_view_stack_set_visible_child_name(self->pages, "bench");
    g_action_activate(G_ACTION(qp_action("bench-open")), g_variant_new_string(valid));
}

void qp_window_open(QpWindow *self, GFile *file)
{
    if (g_file_peek_path(file) && qp_bench_is_results_file(g_file_peek_path(file)))
        open_results(self, g_file_peek_path(file));
    else if (shown_runner(self))
        qp_analysis_runner_set_file(shown_runner(self), file);
    else
        qp_file_readings_open(GTK_WINDOW(self), self->instrument, file);
}

/* Such as "Quasipeak — studio — Silent", so that a task bar tells instances and states apart. */
static void show_title(QpWindow *self)
{
    const QpSignalStatus *signal_status = qp_signal_status_of(self->instrument, shown_runner(self));
    gboolean is_sending = qp_generator_status(qp_instrument_generator(self->instrument)).sounding ||
                          qp_bench_status(self->bench).is_sending;
    g_autofree char *faults = qp_alarm_controller_faults(self->alarms);
    const char *parts[] = {
        is_sending ? _("SENDING") : NULL,
        *faults ? _("ALARM") : NULL,
        qp_instrument_name(self->instrument),
        qp_instrument_is_demo(self->instrument) ? _("Demo") : NULL,
        signal_status->advice ? _(signal_status->title) : NULL,
    };
    g_autoptr(GString) title = g_string_new(g_get_application_name());
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        if (parts[i])
            g_string_append_printf(title, " — %s", parts[i]);
    if (g_strcmp0(title->str, gtk_window_get_title(GTK_WINDOW(self))) != 0)
        gtk_window_set_title(GTK_WINDOW(self), title->str);
}

static gboolean shows_bench(QpWindow *self)
{
    return qp_bench_page_bench(adw_view_stack_get_visible_child(self->pages)) != NULL;
}

/* The Bench has ports of its own, so what feeds the meters says nothing about it. */
static void fit_status_bar(QpWindow *self)
{
    gtk_widget_set_visible(self->status_bar, !shows_bench(self) ||
                                                 qp_instrument_is_demo(self->instrument) ||
                                                 gtk_window_is_fullscreen(GTK_WINDOW(self)));
}

static void show_source(QpWindow *self)
{
    qp_status_bar_set_page(self->status_bar, shown_runner(self), shows_bench(self));
    show_title(self);
}

static void on_changed(QpWindow *self)
{
    QpEngineStatus status = qp_instrument_status(self->instrument);
    g_autofree char *cause = g_markup_escape_text(status.message ? status.message : "", -1);
    adw_status_page_set_description(self->no_server, cause);
    gboolean is_idle =
        status.state == QP_SERVER_ABSENT && !shown_runner(self) && !shows_bench(self);
    gtk_stack_set_visible_child_name(self->stage, is_idle ? "no-server" : "pages");
    g_simple_action_set_state(qp_action("demo"),
                              g_variant_new_boolean(qp_instrument_is_demo(self->instrument)));
    fit_status_bar(self);
    show_source(self);
}

static void on_demo(QpWindow *self, GVariant *state)
{
    qp_instrument_set_demo(self->instrument, g_variant_get_boolean(state));
}

/* Its header is hidden while the window fills the screen, and a popover needs one to point at. */
static void pop_up(QpWindow *self, GtkMenuButton *button)
{
    gtk_widget_show(GTK_WIDGET(self->header));
    gtk_menu_button_popup(button);
}

static void fit_header(QpWindow *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self->header), !gtk_window_is_fullscreen(GTK_WINDOW(self)));
    fit_status_bar(self);
}

static void on_connections(QpWindow *self)
{
    pop_up(self, self->server_button);
}

static void on_choose_alignment(QpWindow *self)
{
    pop_up(self, self->alignment_button);
}

static void on_alignment(QpWindow *self, GVariant *parameter)
{
    g_autoptr(GError) error = NULL;
    if (!qp_instrument_set_alignment(self->instrument, g_variant_get_string(parameter, NULL),
                                     &error))
        qp_window_say(self, error->message);
}

static void on_chosen(gpointer self, const char *path)
{
    g_autoptr(GFile) file = path ? g_file_new_for_commandline_arg(path) : NULL;
    if (file)
        qp_window_open(self, file);
}

static void on_open(QpWindow *self)
{
    qp_ask_path(GTK_WIDGET(self), &qp_sound_question, NULL, on_chosen, self);
}

static gboolean on_drop(QpWindow *self, const GValue *file)
{
    qp_window_open(self, g_value_get_object(file));
    return TRUE;
}

static void on_verify(QpWindow *self)
{
    unsigned rate_hz = qp_instrument_status(self->instrument).rate_hz;
    qp_verify_window_open(GTK_WINDOW(self), rate_hz);
}

static void on_about(QpWindow *self)
{
    adw_show_about_window(GTK_WINDOW(self), "application-name", g_get_application_name(),
                          "application-icon", QP_APP_ID, "version", QP_VERSION, "license-type",
                          GTK_LICENSE_GPL_3_0, "comments",
                          _("A programme meter and audio test set for JACK."), NULL);
}

static void add_switch(QpWindow *self, const char *key)
{
    g_autoptr(GAction) action =
        g_settings_create_action(qp_instrument_settings(self->instrument), key);
    g_action_map_add_action(self->actions, action);
}

static void add_actions(QpWindow *self)
{
    static const QpAction actions[] = {
        {"demo", G_CALLBACK(on_demo), .state = "false"},
        {"connections", G_CALLBACK(on_connections), .key = "<Control>k"},
        {"choose-alignment", G_CALLBACK(on_choose_alignment), .key = "<Control>l"},
        {"alignment", G_CALLBACK(on_alignment), .parameter_type = "s"},
        {"open", G_CALLBACK(on_open), .key = "<Control>o"},
        {"verify", .handler = G_CALLBACK(on_verify)},
        {"about", .handler = G_CALLBACK(on_about)},
        {"quit", G_CALLBACK(gtk_window_close), .key = "<Control>q"},
    };
    qp_add_actions(actions, G_N_ELEMENTS(actions), self);
    add_switch(self, "full-screen");
    qp_set_key("full-screen", "F11");
}

static GtkMenuButton *pack(QpWindow *self, void (*put)(AdwHeaderBar *, GtkWidget *), AdwBin *bin)
{
    GtkMenuButton *button = GTK_MENU_BUTTON(adw_bin_get_child(bin));
    put(self->header, GTK_WIDGET(bin));
    qp_connect(gtk_menu_button_get_popover(button), "closed", fit_header, self);
    return button;
}

static void add_to_header(QpWindow *self)
{
    adw_header_bar_set_title_widget(self->header, qp_page_switcher_new(qp_pages, qp_n_pages));
    self->server_button =
        pack(self, adw_header_bar_pack_start, qp_server_button_new(self->instrument));
    self->alignment_button =
        pack(self, adw_header_bar_pack_end, qp_alignment_button_new(self->instrument));
}

static void add_pages(QpWindow *self)
{
    for (size_t i = 0; i < qp_n_pages; i++) {
        const QpPage *page = &qp_pages[i];
        GtkWidget *widget = page->create(self->instrument);
        qp_source_bar_follow(widget, G_CALLBACK(show_source), self);
        adw_view_stack_add_titled_with_icon(self->pages, widget, page->id, _(page->title),
                                            page->icon_name);
        g_autofree char *action = g_strconcat("page::", page->id, NULL);
        g_autofree char *key = g_strdup_printf("<Alt>%zu", i + 1);
        qp_set_key(action, key);
    }
    g_autoptr(GPropertyAction) show =
        g_property_action_new("page", self->pages, "visible-child-name");
    g_action_map_add_action(self->actions, G_ACTION(show));
}

static void add_generator(QpWindow *self)
{
    QpGenerator *generator = qp_instrument_generator(self->instrument);
    qp_generator_add_confirmation(generator, GTK_WINDOW(self));
    self->strip = qp_strip_new(self->instrument);
    gtk_box_append(self->foot, self->strip);
    qp_connect(generator, "changed", show_title, self);
}

static void add_bench(QpWindow *self)
{
    self->bench = qp_bench_page_bench(adw_view_stack_get_child_by_name(self->pages, "bench"));
    qp_bench_add_confirmation(self->bench, GTK_WINDOW(self));
    GtkWidget *bar = qp_bench_bar_new(self->bench);
    gtk_box_append(self->foot, bar);
    g_object_bind_property(bar, "visible", self->strip, "visible", G_BINDING_INVERT_BOOLEAN);
    qp_connect(self->bench, "changed", show_title, self);
}

static void add_alarms(QpWindow *self, GtkApplication *application)
{
    self->alarms = qp_alarm_controller_new(self->instrument);
    g_object_set_data_full(G_OBJECT(application), "alarms", self->alarms, g_object_unref);
    qp_connect(application, "shutdown", qp_alarm_controller_close, self->alarms);
    add_switch(self, "alarms");
    gtk_box_prepend(self->bars, qp_alarm_bar_new(self->alarms, GTK_BOX(self->status_bar)));
    qp_connect(self->alarms, "changed", show_title, self);
}

static void restore_size(QpWindow *self)
{
    GSettings *settings = qp_instrument_settings(self->instrument);
    int width, height;
    g_settings_get(settings, "window-size", "(ii)", &width, &height);
    gtk_window_set_default_size(GTK_WINDOW(self), CLAMP(width, 1, G_MAXINT16 / 2),
                                CLAMP(height, 1, G_MAXINT16 / 2));
    g_settings_bind(settings, "maximised", self, "maximized", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "full-screen", self, "fullscreened", G_SETTINGS_BIND_DEFAULT);
}

static void quit(QpWindow *self)
{
    int width, height;
    gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
    g_settings_set(qp_instrument_settings(self->instrument), "window-size", "(ii)", width, height);
    g_application_quit(G_APPLICATION(self->actions));
}

static gboolean on_close_request(QpWindow *self)
{
    if (!qp_bench_may_close(self->bench))
        return GDK_EVENT_STOP;
    quit(self);
    return GDK_EVENT_PROPAGATE;
}

void qp_window_end(QpWindow *self)
{
    gtk_widget_hide(GTK_WIDGET(self));
    gdk_display_flush(gtk_widget_get_display(GTK_WIDGET(self)));
    qp_bench_cancel_and_wait(self->bench);
    qp_bench_rescue(self->bench);
    quit(self);
}

QpWindow *qp_window_new(GtkApplication *application, QpInstrument *instrument)
{
    QpWindow *self = g_object_new(QP_TYPE_WINDOW, "application", application, NULL);
    self->instrument = instrument;
    self->actions = G_ACTION_MAP(application);
    add_actions(self);
    add_to_header(self);
    self->status_bar = qp_status_bar_new(instrument);
    gtk_box_prepend(self->bars, self->status_bar);
    add_alarms(self, application);
    add_generator(self);
    add_pages(self);
    add_bench(self);
    restore_size(self);
    qp_connect(instrument, "changed", on_changed, self);
    qp_connect(instrument, "failed", qp_window_say, self);
    qp_connect(self->pages, "notify::visible-child", on_changed, self);
    on_changed(self);
    return self;
}

static void qp_window_class_init(QpWindowClass *class)
{
    g_type_ensure(QP_TYPE_FLAT_BOX);
    g_type_ensure(QP_TYPE_MAGNIFIER);
    QP_SET_TEMPLATE(class, QpWindow, "window.ui", QP_CHILD(foot), QP_CHILD(header), QP_CHILD(bars),
                    QP_CHILD(notice), QP_CHILD(notice_text), QP_CHILD(stage), QP_CHILD(pages),
                    QP_CHILD(no_server), QP_HANDLER(on_close_request), QP_HANDLER(on_drop),
                    QP_HANDLER(fit_header), QP_HANDLER(gtk_widget_hide));
}
