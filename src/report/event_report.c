/* What the monitor saw, as a line of the log and in words. */
#include "report/event_report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/number_format.h"
#include "report/meter_report.h"

static char *format_time(gint64 time_us)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(time_us / G_USEC_PER_SEC);
    g_autofree char *seconds = g_date_time_format(time, "%Y-%m-%dT%H:%M:%S");
    return g_strdup_printf("%s.%03dZ", seconds, (int)(time_us % G_USEC_PER_SEC / 1000));
}

char *qp_event_clock(const QpEvent *event)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(event->time_us / G_USEC_PER_SEC);
    return g_date_time_format(time, "%Y-%m-%d %H:%M:%S");
}

const char *qp_event_id(const QpEvent *event)
{
    static const char *const ids[] = {[QP_EVENT_CONNECTED] = "connected",
                                      [QP_EVENT_DISCONNECTED] = "disconnected",
                                      [QP_EVENT_DROPOUT] = "dropout"};
    return event->kind == QP_EVENT_ALARM ? qp_alarm_types[event->change.alarm].id
                                         : ids[event->kind];
}

gboolean qp_event_is_fault(const QpEvent *event)
{
    return event->kind == QP_EVENT_DISCONNECTED || event->change.active;
}

static const char *unit_of(const QpAlarmChange *change)
{
    return qp_alarm_types[change->alarm].figures[QP_THRESHOLD].unit;
}

static JsonBuilder *begin_line(gint64 time_us)
{
    JsonBuilder *json = json_builder_begin_object(json_builder_new());
    g_autofree char *time = format_time(time_us);
    qp_json_count(json, "version", QP_LOG_VERSION);
    qp_json_text(json, "time", time);
    return json;
}

/* They are `inputs`, since a line with `channels` is an interval's. */
static void add_change(JsonBuilder *json, const QpAlarmChange *change)
{
    qp_json_flag(json, "active", change->active);
    qp_json_begin_array(json, "inputs");
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        if (change->inputs >> c & 1)
            qp_json_count(json, NULL, c + 1);
    json_builder_end_array(json);
    if (change->active) {
        qp_json_number(json, "reading", change->reading);
        qp_json_text(json, "unit", unit_of(change));
    }
}

static void add_event(JsonBuilder *json, const QpEvent *event)
{
    qp_json_text(json, "event", qp_event_id(event));
    if (event->kind == QP_EVENT_CONNECTED)
        qp_json_count(json, "rate", event->rate_hz);
    else if (event->kind == QP_EVENT_DISCONNECTED)
        qp_json_text(json, "reason", event->is_stall ? "stalled" : "lost");
    else if (event->kind == QP_EVENT_DROPOUT)
        qp_json_count(json, "count", event->n_dropouts);
    else
        add_change(json, &event->change);
}

static void add_interval(JsonBuilder *json, const QpMeterRun *meter_run, double alignment_dbfs)
{
    qp_meter_run_add_json(json, meter_run, alignment_dbfs, NULL);
    qp_json_number(json, "integrated_s", meter_run->snapshot.loudness.integrated_s);
    qp_json_flag(json, "integrated_in_doubt", meter_run->snapshot.loudness.in_doubt);
}

char *qp_event_line(const QpEvent *event, double alignment_dbfs)
{
    g_autoptr(JsonBuilder) json = begin_line(event->time_us);
    if (event->interval)
        add_interval(json, &event->interval->meter_run, alignment_dbfs);
    else
        add_event(json, event);
    return qp_json_to_text(json_builder_end_object(json), FALSE);
}

char *qp_event_loss_line(guint64 n_lost)
{
    g_autoptr(JsonBuilder) json = begin_line(g_get_real_time());
    qp_json_text(json, "event", "lines-lost");
    qp_json_count(json, "count", n_lost);
    return qp_json_to_text(json_builder_end_object(json), FALSE);
}

/* With `as_runs`, three or more in a row are given as "3–8". */
static char *list_inputs(guint64 inputs, const char *separator, gboolean as_runs)
{
    GString *text = g_string_new(NULL);
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++) {
        if (!(inputs >> c & 1))
            continue;
        g_string_append_printf(text, "%s%u", text->len ? separator : "", c + 1);
        if (!as_runs || (inputs >> c & 7) != 7)
            continue;
        while (inputs >> c & 2)
            c++;
        g_string_append_printf(text, "–%u", c + 1);
    }
    return g_string_free(text, FALSE);
}

static char *describe_change(const QpAlarmChange *change)
{
    g_autofree char *inputs = list_inputs(change->inputs, ", ", TRUE);
    const char *name = _(qp_alarm_types[change->alarm].name);
    gulong n = (gulong)__builtin_popcountll(change->inputs);
    if (change->active)
        /* Translators: an alarm's name, and numbers. */
        return g_strdup_printf(ngettext("%s: input %s", "%s: inputs %s", n), name, inputs);
    return g_strdup_printf(ngettext("%s has ended: input %s", "%s has ended: inputs %s", n), name,
                           inputs);
}

char *qp_event_headline(const QpEvent *event)
{
    gulong n_dropouts = event->n_dropouts;
    if (event->kind == QP_EVENT_CONNECTED)
        return g_strdup_printf(_("Connected at %g kHz"), event->rate_hz / 1000.0);
    if (event->kind == QP_EVENT_DISCONNECTED)
        return g_strdup(event->is_stall ? _("The server has stalled") : _("The server has gone"));
    if (event->kind == QP_EVENT_DROPOUT)
        return g_strdup_printf(ngettext("%lu dropout", "%lu dropouts", n_dropouts), n_dropouts);
    return describe_change(&event->change);
}

char *qp_event_text(const QpEvent *event)
{
    g_autofree char *headline = qp_event_headline(event);
    if (!event->change.active || !isfinite(event->change.reading))
        return g_steal_pointer(&headline);
    const char *unit = unit_of(&event->change);
    g_autofree char *reading = qp_format_signed(event->change.reading, *unit ? 1 : 2, unit);
    return g_strdup_printf("%s (%s)", headline, reading);
}

GStrv qp_event_variables(const QpEvent *event)
{
    const struct {
        const char *name;
        char *value;
    } variables[] = {
        {"EVENT", g_strdup(qp_event_id(event))},
        {"ACTIVE", g_strdup(qp_event_is_fault(event) ? "true" : "false")},
        {"INPUTS", list_inputs(event->change.inputs, ",", FALSE)},
        {"TIME", format_time(event->time_us)},
        {"TEXT", qp_event_text(event)},
        {"JSON", qp_event_line(event, 0)},
    };
    GStrv lines = g_new0(char *, G_N_ELEMENTS(variables) + 1);
    for (size_t i = 0; i < G_N_ELEMENTS(variables); i++) {
        lines[i] = g_strconcat("QUASIPEAK_", variables[i].name, "=", variables[i].value, NULL);
        g_free(variables[i].value);
    }
    return lines;
}
