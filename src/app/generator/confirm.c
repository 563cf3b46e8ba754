/* The generator's actions, its Escape key, and its question before a high level. */
#include "app/generator/strip.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/actions.h"
#include "app/widgets/widgets.h"
#include "base/number_format.h"
#include "draw/text.h"

typedef struct {
    QpGenerator *generator;
    GtkWindow *window;
    GtkWindow *question; /* NULL unless it shows */
    double question_dbfs;
} Confirmation;

static void on_response(Confirmation *self, const char *response)
{
    self->question = NULL;
    qp_generator_answer(self->generator, g_str_equal(response, "send"));
}

static char *describe_excess(const QpGeneratorStatus *status)
{
    g_autofree char *peak = qp_format_number(status->asked_dbfs, 2, "dBFS");
    g_autofree char *limit = qp_format_number(status->limit_dbfs, 2, "dBFS");
    return qp_typeset(g_strdup_printf(
        _("This signal peaks at %s, and the permitted maximum is %s. It can overload a circuit "
          "or a loudspeaker. If you send it, Quasipeak does not ask again."),
        peak, limit));
}

static void ask(Confirmation *self, const QpGeneratorStatus *status)
{
    g_autofree char *body = describe_excess(status);
    self->question =
        qp_send_question_new(self->window, _("Send Above the Permitted Maximum?"), body);
    g_signal_connect_swapped(self->question, "response", G_CALLBACK(on_response), self);
    self->question_dbfs = status->asked_dbfs;
    gtk_window_present(self->question);
}

static void withdraw_question(Confirmation *self)
{
    g_signal_handlers_disconnect_by_data(self->question, self);
    gtk_window_destroy(g_steal_pointer(&self->question));
}

static void on_changed(Confirmation *self)
{
    QpGeneratorStatus status = qp_generator_status(self->generator);
    g_simple_action_set_state(qp_action("generator"),
                              g_variant_new_boolean(status.on || status.is_starting));
    if (self->question && status.asked_dbfs != self->question_dbfs)
        withdraw_question(self);
    if (!self->question && !isnan(status.asked_dbfs))
        ask(self, &status);
}

/* The strip shows it too, but a script's user may not be looking. */
static void on_refused(Confirmation *self, const char *reason)
{
    g_printerr("quasipeak: %s\n", reason);
}

static void on_switch(QpGenerator *generator, GVariant *state)
{
    if (g_variant_get_boolean(state))
        qp_generator_start(generator);
    else
        qp_generator_stop(generator);
}

static void on_set(QpGenerator *generator, GVariant *parameter)
{
    g_autofree char *name = g_variant_dup_string(parameter, NULL);
    char *text = name + strcspn(name, "=");
    if (*text)
        *text++ = '\0';
    qp_generator_set(generator, name, text);
}

static void free_confirmation(gpointer data)
{
    Confirmation *self = data;
    g_signal_handlers_disconnect_by_data(self->generator, self);
    g_free(self);
}

void qp_generator_add_confirmation(QpGenerator *generator, GtkWindow *window)
{
    static const QpAction actions[] = {
        {"generator", G_CALLBACK(on_switch), .state = "false"},
        {"generator-start", .handler = G_CALLBACK(qp_generator_start)},
        {"generator-stop", .handler = G_CALLBACK(qp_generator_stop)},
        {"generator-steady", .handler = G_CALLBACK(qp_generator_start_steady)},
        {"generator-set", G_CALLBACK(on_set), .parameter_type = "s"},
    };
    Confirmation *self = g_new(Confirmation, 1);
    *self = (Confirmation){.generator = generator, .window = window};
    qp_add_actions(actions, G_N_ELEMENTS(actions), generator);
    qp_on_escape(window, G_CALLBACK(qp_generator_stop), generator);
    g_signal_connect_swapped(generator, "changed", G_CALLBACK(on_changed), self);
    g_signal_connect_swapped(generator, "refused", G_CALLBACK(on_refused), self);
    g_object_set_data_full(G_OBJECT(window), "generator-confirmation", self, free_confirmation);
}
