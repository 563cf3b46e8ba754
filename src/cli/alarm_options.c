/* The options that set the alarms, made from their table. */
#include "cli/alarm_options.h"

#include <glib/gi18n.h>

/* The options borrow their names and help. */
static const char *keep(char *text)
{
    const char *kept = g_intern_string(text);
    g_free(text);
    return kept;
}

static void declare_figure(QpOptions *options, const char *name, const char *help,
                           const QpAlarmRange *range, double *value)
{
    const char *unit = range->unit;
    const char *argument = g_str_equal(unit, "s") ? _("SECONDS") : keep(g_ascii_strup(unit, -1));
    qp_options_number(options, name, *unit ? argument : _("NUMBER"),
                      keep(g_strdup_printf("%s (%g)", help, range->by_default)),
                      (QpRange){range->low, range->high, unit}, value);
}

static void declare_rule(QpOptions *options, const QpAlarmType *type, QpAlarmRule *rule)
{
    static const char *const suffixes[QP_N_ALARM_FIGURES] = {"", "-hold-off", "-hysteresis"};
    const char *help[QP_N_ALARM_FIGURES] = {
        keep(g_strdup_printf(_("%s this…"), _(type->condition))), _("…for this long"),
        _("It ends this far back from there")};
    for (unsigned f = 0; f < QP_N_ALARM_FIGURES; f++)
        declare_figure(options, keep(g_strconcat(type->id, suffixes[f], NULL)), help[f],
                       &type->figures[f], &rule->figures[f]);
}

void qp_alarm_options_declare(QpAlarmOptions *alarms, QpOptions *options)
{
    *alarms->settings = qp_alarm_defaults();
    qp_options_text(options, "layout", _("LIST"), _("What each channel is: L,R,C,LFE,Ls,Rs,unused"),
                    &alarms->layout);
    qp_options_text(options, "alarms", _("LIST"),
                    _("Only these alarms, such as silence,over; or none"), &alarms->chosen);
    for (unsigned a = 0; a < QP_N_ALARMS; a++)
        declare_rule(options, &qp_alarm_types[a], &alarms->settings->rules[a]);
    declare_figure(options, "target", _("The loudness alarm’s target"), &qp_alarm_target,
                   &alarms->settings->target_lufs);
}

gboolean qp_alarm_options_apply(const QpAlarmOptions *alarms, unsigned n_channels, GError **error)
{
    QpAlarmSettings *settings = alarms->settings;
    if (alarms->chosen && !qp_alarm_choose(settings, alarms->chosen, error))
        return FALSE;
    if (!alarms->layout)
        return TRUE;
    settings->n_roles = qp_roles_parse(settings->roles, alarms->layout, error);
    if (settings->n_roles > n_channels)
        return qp_usage_error(error, _("--layout names %u channels, but the audio has only %u."),
                              settings->n_roles, n_channels);
    return settings->n_roles > 0;
}
