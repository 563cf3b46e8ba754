/* The alarms' settings, as the window saves them. */
#include "model/alarm_settings.h"

static double validate(double value, const QpAlarmRange *range)
{
    return value >= range->low && value <= range->high ? value : range->by_default;
}

QpAlarmSettings qp_alarm_settings_load(GSettings *settings)
{
    QpAlarmSettings alarms = qp_alarm_defaults();
    g_autoptr(GVariant) saved = g_settings_get_value(settings, "alarm-rules");
    for (unsigned a = 0; a < QP_N_ALARMS; a++) {
        double *figures = alarms.rules[a].figures;
        g_variant_lookup(saved, qp_alarm_types[a].id, "(bddd)", &alarms.rules[a].on,
                         &figures[QP_THRESHOLD], &figures[QP_HOLD_OFF_TIME],
                         &figures[QP_HYSTERESIS]);
        for (unsigned f = 0; f < QP_N_ALARM_FIGURES; f++)
            figures[f] = validate(figures[f], &qp_alarm_types[a].figures[f]);
    }
    alarms.target_lufs =
        validate(g_settings_get_double(settings, "alarm-target"), &qp_alarm_target);
    g_autofree char *layout = g_settings_get_string(settings, "alarm-layout");
    alarms.n_roles = *layout ? qp_roles_parse(alarms.roles, layout, NULL) : 0;
    return alarms;
}

void qp_alarm_settings_save_rule(GSettings *settings, QpAlarm alarm, const QpAlarmRule *rule)
{
    QpAlarmSettings alarms = qp_alarm_settings_load(settings);
    alarms.rules[alarm] = *rule;
    GVariantBuilder rules = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{s(bddd)}"));
    for (unsigned a = 0; a < QP_N_ALARMS; a++) {
        const double *figures = alarms.rules[a].figures;
        g_variant_builder_add(&rules, "{s(bddd)}", qp_alarm_types[a].id, alarms.rules[a].on,
                              figures[QP_THRESHOLD], figures[QP_HOLD_OFF_TIME],
                              figures[QP_HYSTERESIS]);
    }
    g_settings_set_value(settings, "alarm-rules", g_variant_builder_end(&rules));
}
