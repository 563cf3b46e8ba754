/* Where the monitor's events go: the log and the alarm command. */
#include "model/alarm_outputs.h"

#include <glib/gi18n.h>

static gboolean runs_command(const QpEvent *event)
{
    return event->kind == QP_EVENT_ALARM || event->kind == QP_EVENT_DISCONNECTED ||
           event->is_return;
}

void qp_alarm_outputs_write(QpAlarmOutputs *outputs, const QpEvent *event, double alignment_dbfs)
{
    if (outputs->log) {
        g_autofree char *line = qp_event_line(event, alignment_dbfs);
        qp_log_write(outputs->log, line);
    }
    if (outputs->command && runs_command(event)) {
        g_auto(GStrv) variables = qp_event_variables(event);
        g_autofree char *key = g_strdup_printf("%s %d", qp_event_id(event), event->change.active);
        qp_alarm_command_queue(outputs->command, key, (const char *const *)variables);
    }
}

/* Takes `now` over. Returns whether it is news. */
static gboolean replace(char **trouble, char *now)
{
    gboolean differs = g_strcmp0(*trouble, now) != 0;
    g_free(*trouble);
    *trouble = now;
    return differs;
}

void qp_alarm_outputs_poll(QpAlarmOutputs *outputs, QpAlarmNotice say, void *data)
{
    if (outputs->log && replace(&outputs->log_trouble, qp_log_trouble(outputs->log)))
        say(data, outputs->log_trouble ? outputs->log_trouble : _("Logging has resumed."));
    if (!outputs->command)
        return;
    qp_alarm_command_poll(outputs->command, g_get_monotonic_time());
    char **trouble = &outputs->command_trouble;
    if (replace(trouble, g_strdup(qp_alarm_command_trouble(outputs->command))))
        say(data, *trouble ? *trouble : _("The alarm command works again."));
}

void qp_alarm_outputs_close_log(QpAlarmOutputs *outputs, QpAlarmNotice say, void *data)
{
    gulong n_lost = outputs->log ? qp_log_close(g_steal_pointer(&outputs->log)) : 0;
    g_clear_pointer(&outputs->log_trouble, g_free);
    if (n_lost == 0)
        return;
    g_autofree char *text = g_strdup_printf(
        ngettext("%lu line of the log was lost.", "%lu lines of the log were lost.", n_lost),
        n_lost);
    say(data, text);
}

void qp_alarm_outputs_close_command(QpAlarmOutputs *outputs)
{
    g_clear_pointer(&outputs->command, qp_alarm_command_free);
    g_clear_pointer(&outputs->command_trouble, g_free);
}
