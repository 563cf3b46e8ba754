/* The table of alarms. */
#include "monitor/alarm_rules.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/suggest.h"

const QpAlarmType qp_alarm_types[QP_N_ALARMS] = {
    {"silence",
     N_("Silence"),
     N_("The r.m.s. level is below"),
     QP_FAULT_BELOW,
     0.3,
     {{-60, -140, 0, "dBFS"}, {5, 0, 3600, "s"}, {3, 0, 20, "dB"}}},
    {"over",
     N_("Over"),
     N_("The true peak is above"),
     QP_FAULT_ABOVE,
     2,
     {{-1, -60, 20, "dBTP"}, {0, 0, 3600, "s"}, {1, 0, 20, "dB"}}},
    {"antiphase",
     N_("Antiphase"),
     N_("A pair’s correlation is below"),
     QP_FAULT_BELOW,
     2,
     {{-0.3, -0.99, 0.4, ""}, {3, 0, 3600, "s"}, {0.2, 0, 0.5, ""}}},
    {"tone",
     N_("Tone left on"),
     N_("A tone or an ident is above"),
     QP_FAULT_ABOVE,
     1,
     {{-50, -70, 0, "dBFS"}, {3, 0, 3600, "s"}, {3, 0, 20, "dB"}}},
    {"loudness",
     N_("Loudness out of range"),
     N_("Short-term loudness is off target by over"),
     QP_FAULT_EITHER_SIDE,
     2,
     {{6, 0.5, 30, "LU"}, {10, 0, 3600, "s"}, {1, 0, 15, "LU"}}},
};

const QpAlarmRange qp_alarm_target = {-23, -40, -5, "LUFS"};

const char *const qp_alarm_figure_names[QP_N_ALARM_FIGURES] = {N_("Threshold"), N_("Hold-off"),
                                                               N_("Hysteresis")};

QpAlarmSettings qp_alarm_defaults(void)
{
    QpAlarmSettings settings = {.target_lufs = qp_alarm_target.by_default};
    for (unsigned a = 0; a < QP_N_ALARMS; a++) {
        settings.rules[a].on = TRUE;
        for (unsigned f = 0; f < QP_N_ALARM_FIGURES; f++)
            settings.rules[a].figures[f] = qp_alarm_types[a].figures[f].by_default;
    }
    return settings;
}

static gboolean switch_on(QpAlarmSettings *settings, const char *id, GError **error)
{
    const char *ids[QP_N_ALARMS + 2] = {[QP_N_ALARMS] = "none"};
    for (unsigned a = 0; a < QP_N_ALARMS; a++) {
        ids[a] = qp_alarm_types[a].id;
        if (g_ascii_strcasecmp(id, ids[a]) == 0)
            return settings->rules[a].on = TRUE;
    }
    g_autofree char *known = qp_nearest_names(id, ids, G_MAXUINT);
    return qp_usage_error(error, _("There is no alarm “%s”. The choices are, nearest first: %s."),
                          id, known);
}

gboolean qp_alarm_choose(QpAlarmSettings *settings, const char *list, GError **error)
{
    g_auto(GStrv) ids = g_strsplit_set(list, ", ", -1);
    for (unsigned a = 0; a < QP_N_ALARMS; a++)
        settings->rules[a].on = FALSE;
    for (char **id = ids; *id; id++)
        if (**id && g_ascii_strcasecmp(*id, "none") != 0 && !switch_on(settings, *id, error))
            return FALSE;
    return TRUE;
}

gboolean qp_alarm_roles(const QpAlarmSettings *settings, unsigned n_channels, QpRole *roles)
{
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        roles[c] = c < MIN(settings->n_roles, n_channels) ? settings->roles[c] : QP_ROLE_UNUSED;
    return settings->n_roles > 0 || qp_roles_default(roles, n_channels);
}
