/* The guided step that calibrates the port to which one channel is connected. */
#include "app/connections/parts.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "base/error.h"
#include "base/number_format.h"
#include "base/number_parse.h"
#include "draw/text.h"
#include "model/calibration_tone.h"
#include "report/level_text.h"

enum {
    REFRESH_INTERVAL_MS = 250
};

struct _QpCalibrationDialog {
    AdwWindow parent;
    QpInstrument *instrument;
    QpDirection direction;
    unsigned channel;
    QpCalibrationTone *tone;
    guint refresh_id;
    GStrv ports;
    char *port;           /* the one being calibrated; NULL if the channel is not connected */
    QpCalibration saved;  /* or assumed */
    QpCalibration result; /* what Save would save */
    char *failure;        /* of the last save, until the next edit */

    AdwWindowTitle *heading;
    GtkDropDown *port_choice;
    GtkWidget *steps, *tone_step, *save, *forget;
    GtkLabel *present, *instruction, *tone_words, *question, *outcome;
    GtkCheckButton *by_tone;
    GtkButton *send;
    GtkEditable *reading, *relative;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpCalibrationDialog, qp_calibration_dialog, CALIBRATION_DIALOG,
                                AdwWindow, ADW_TYPE_WINDOW)

static const struct {
    const char *method, *instruction, *question;
} wordings[] = {
    [QP_INPUT] = {N_("From a known _tone"),
                  N_("Feed this input with a steady 1 kHz tone whose level you know."),
                  N_("The tone’s _level on the wire")},
    [QP_OUTPUT] = {N_("From a vol_tmeter reading"),
                   N_("Put an r.m.s. voltmeter across this output, with its usual load. The tone "
                      "reaches whatever else is connected."),
                   N_("The _level that the voltmeter reads")},
};

static void set_figures(GtkLabel *label, const char *text)
{
    g_autofree char *shown = qp_text_with_minus_signs(text);
    gtk_label_set_text(label, shown);
}

static void follow_ports(QpCalibrationDialog *self)
{
    g_auto(GStrv) ports =
        g_strdupv((GStrv)qp_instrument_peers(self->instrument, self->direction, self->channel));
    if (self->ports && g_strv_equal((const char *const *)ports, (const char *const *)self->ports))
        return;
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    for (char **port = ports; *port; port++)
        gtk_string_list_take(names, g_utf8_make_valid(*port, -1));
    g_strfreev(self->ports);
    self->ports = g_steal_pointer(&ports);
    gtk_drop_down_set_model(self->port_choice, G_LIST_MODEL(names));
    gtk_widget_set_visible(GTK_WIDGET(self->port_choice), g_strv_length(self->ports) > 1);
}

/* What was measured or typed for one port says nothing of another. */
static void take_port(QpCalibrationDialog *self, const char *port)
{
    g_free(self->port);
    self->port = g_strdup(port);
    g_clear_pointer(&self->tone, qp_calibration_tone_free);
    self->tone = qp_calibration_tone_new(self->instrument, self->direction, self->channel);
    g_autofree char *name = g_utf8_make_valid(port ? port : _("Not connected"), -1);
    g_autofree char *relative = qp_format_signed(self->saved.relative_dbr, 2, "dBr");
    adw_window_title_set_subtitle(self->heading, name);
    gtk_editable_set_text(self->reading, "");
    gtk_editable_set_text(self->relative, relative);
}

static void show_port(QpCalibrationDialog *self)
{
    follow_ports(self);
    unsigned chosen = gtk_drop_down_get_selected(self->port_choice);
    const char *port = self->ports[MIN(chosen, g_strv_length(self->ports))];
    self->saved =
        qp_calibrations_find(qp_instrument_calibrations(self->instrument), self->direction, port,
                             qp_instrument_assumed_calibration(self->instrument));
    if (!self->tone || g_strcmp0(port, self->port) != 0)
        take_port(self, port);
    g_autofree char *present = qp_format_calibration(self->saved);
    set_figures(self->present, port ? present
                                    : _("A calibration belongs to the port at the far end of a "
                                        "wire. Connect this channel first."));
    gtk_widget_set_sensitive(self->steps, port != NULL);
    gtk_widget_set_visible(self->forget, !self->saved.is_assumed);
}

/* Returns the dBFS that the typed level belongs to. */
static double show_method(QpCalibrationDialog *self)
{
    gboolean by_tone = gtk_check_button_get_active(self->by_tone);
    gboolean is_sent = qp_calibration_tone_is_sent(self->tone);
    g_autofree char *words = NULL;
    double tone_dbfs = qp_calibration_tone_read(self->tone, &words);
    set_figures(self->tone_words, words);
    gtk_widget_set_visible(self->tone_step, by_tone);
    gtk_label_set_text_with_mnemonic(self->question, by_tone ? _(wordings[self->direction].question)
                                                             : _("The _level at 0 dBFS"));
    const char *action = is_sent ? _("Sto_p Tone") : _("Se_nd Tone");
    if (g_strcmp0(action, gtk_button_get_label(self->send)) != 0)
        gtk_button_set_label(self->send, action);
    qp_set_style(self->send, "destructive-action", is_sent);
    return by_tone ? tone_dbfs : 0;
}

/* False with no error while something is still missing. */
static gboolean work_out(QpCalibrationDialog *self, double level_dbfs, GError **error)
{
    const char *reading = gtk_editable_get_text(self->reading);
    const char *relative = gtk_editable_get_text(self->relative);
    QpLevel analogue;
    self->result = self->saved;
    if (!qp_parse_number(relative, "dBr", &self->result.relative_dbr))
        return qp_usage_error(error, _("The relative level is a number of dBr, such as 0 or +4."));
    if (!*reading)
        return !self->saved.is_assumed && qp_calibration_check(self->result, error);
    gboolean by_voltmeter =
        self->direction == QP_OUTPUT && gtk_check_button_get_active(self->by_tone);
    if (!(by_voltmeter ? qp_parse_voltmeter_reading : qp_parse_analogue_level)(reading, &analogue,
                                                                               error) ||
        isnan(level_dbfs))
        return FALSE;
    self->result = qp_calibration_from_tone(level_dbfs, analogue, self->result.relative_dbr);
    return qp_calibration_check(self->result, error);
}

static char *describe_result(QpCalibration result)
{
    const char *caution = qp_calibration_caution(result);
    g_autofree char *full_scale = qp_format_level_as(0, QP_UNIT_DBU, result, 2);
    g_autofree char *alignment = qp_format_number(qp_calibration_alignment_dbfs(result), 2, "dBFS");
    return g_strchomp(g_strdup_printf(_("Full scale is %s, and 0 dBu0s is at %s. %s"), full_scale,
                                      alignment, caution ? caution : ""));
}

static void show_outcome(QpCalibrationDialog *self, double level_dbfs)
{
    g_autoptr(GError) error = NULL;
    gboolean is_ready = self->port && work_out(self, level_dbfs, &error);
    const char *notice = qp_calibrations_notice(qp_instrument_calibrations(self->instrument));
    const char *fault = error ? error->message : self->failure;
    g_autofree char *result = is_ready ? describe_result(self->result) : g_strdup("");
    g_autofree char *text = g_strjoin("\n", fault ? fault : result, notice, NULL);
    set_figures(self->outcome, g_strstrip(text));
    gboolean warns = fault || notice || (is_ready && qp_calibration_caution(self->result));
    qp_set_style(self->outcome, "warning", warns);
    gtk_widget_set_sensitive(self->save, is_ready);
}

static gboolean refresh(gpointer data)
{
    QpCalibrationDialog *self = data;
    show_port(self);
    show_outcome(self, show_method(self));
    return G_SOURCE_CONTINUE;
}

static void on_edit(QpCalibrationDialog *self)
{
    g_clear_pointer(&self->failure, g_free);
    if (self->tone)
        show_outcome(self, show_method(self));
}

static void on_method(QpCalibrationDialog *self)
{
    qp_calibration_tone_send(self->tone, FALSE);
    gtk_editable_set_text(self->reading, "");
    on_edit(self);
}

static void on_send(QpCalibrationDialog *self)
{
    qp_calibration_tone_send(self->tone, !qp_calibration_tone_is_sent(self->tone));
    on_edit(self);
}

/* The tone stops first, or the new calibration would move its level. */
static void store(QpCalibrationDialog *self, const QpCalibration *calibration)
{
    g_autoptr(GError) error = NULL;
    QpCalibrations *store = qp_instrument_calibrations(self->instrument);
    qp_calibration_tone_send(self->tone, FALSE);
    if (!qp_calibrations_save(store, self->direction, self->port, calibration, &error)) {
        g_free(self->failure);
        self->failure = g_strdup(error->message);
        refresh(self);
        return;
    }
    if (qp_calibrations_notice(store))
        g_signal_emit_by_name(self->instrument, "failed", qp_calibrations_notice(store));
    g_signal_emit_by_name(self->instrument, "changed");
    gtk_window_close(GTK_WINDOW(self));
}

static void on_save(QpCalibrationDialog *self)
{
    store(self, &self->result);
}

static void on_forget(QpCalibrationDialog *self)
{
    store(self, NULL);
}

static void finish(QpCalibrationDialog *self)
{
    g_clear_handle_id(&self->refresh_id, g_source_remove);
    g_clear_pointer(&self->tone, qp_calibration_tone_free);
}

void qp_calibration_dialog_open(GtkWindow *parent, QpInstrument *instrument, QpDirection direction,
                                unsigned channel)
{
    g_autofree char *title = g_strdup_printf(
        direction == QP_INPUT ? _("Calibrate Input %u") : _("Calibrate Output %u"), channel + 1);
    QpCalibrationDialog *self = g_object_new(qp_calibration_dialog_get_type(), "transient-for",
                                             parent, "title", title, NULL);
    self->instrument = g_object_ref(instrument);
    self->direction = direction;
    self->channel = channel;
    adw_window_title_set_title(self->heading, title);
    gtk_check_button_set_label(self->by_tone, _(wordings[direction].method));
    gtk_label_set_text(self->instruction, _(wordings[direction].instruction));
    gtk_widget_set_visible(GTK_WIDGET(self->send), direction == QP_OUTPUT);
    refresh(self);
    self->refresh_id = g_timeout_add(REFRESH_INTERVAL_MS, refresh, self);
    g_signal_connect(self, "unmap", G_CALLBACK(finish), NULL);
    gtk_window_set_focus(GTK_WINDOW(self), GTK_WIDGET(self->reading));
    gtk_window_present(GTK_WINDOW(self));
}

static void qp_calibration_dialog_finalize(GObject *object)
{
    QpCalibrationDialog *self = QP_CALIBRATION_DIALOG(object);
    finish(self);
    g_object_unref(self->instrument);
    g_strfreev(self->ports);
    g_free(self->port);
    g_free(self->failure);
    G_OBJECT_CLASS(qp_calibration_dialog_parent_class)->finalize(object);
}

static void qp_calibration_dialog_class_init(QpCalibrationDialogClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qp_calibration_dialog_finalize;
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    QP_SET_TEMPLATE(class, QpCalibrationDialog, "calibration-dialog.ui", QP_CHILD(heading),
                    QP_CHILD(port_choice), QP_CHILD(steps), QP_CHILD(tone_step), QP_CHILD(save),
                    QP_CHILD(forget), QP_CHILD(present), QP_CHILD(instruction),
                    QP_CHILD(tone_words), QP_CHILD(question), QP_CHILD(outcome), QP_CHILD(by_tone),
                    QP_CHILD(send), QP_CHILD(reading), QP_CHILD(relative), QP_HANDLER(on_edit),
                    QP_HANDLER(on_method), QP_HANDLER(on_send), QP_HANDLER(on_save),
                    QP_HANDLER(on_forget));
    gtk_widget_class_add_binding_action(widget, GDK_KEY_Escape, 0, "window.close", NULL);
}
