/* Which loudspeaker each channel of a programme is meant for. */
#include "dsp/roles.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "dsp/block.h"

#define FRONT QP_ROLE_LEFT, QP_ROLE_RIGHT
#define SURROUNDS QP_ROLE_LEFT_SURROUND, QP_ROLE_RIGHT_SURROUND

static const QpRole defaults[][8] = {
    [1] = {QP_ROLE_MONO},
    [2] = {FRONT},
    [3] = {FRONT, QP_ROLE_CENTRE},
    [4] = {FRONT, SURROUNDS},
    [5] = {FRONT, QP_ROLE_CENTRE, SURROUNDS},
    [6] = {FRONT, QP_ROLE_CENTRE, QP_ROLE_LFE, SURROUNDS},
    /* The order of WAV and FLAC, which have the backs before the sides. */
    [8] = {FRONT, QP_ROLE_CENTRE, QP_ROLE_LFE, QP_ROLE_LEFT_BACK, QP_ROLE_RIGHT_BACK, SURROUNDS},
};

static const char *const ids[] = {
    [QP_ROLE_OTHER] = "other",
    [QP_ROLE_MONO] = NC_("channel", "Mono"),
    [QP_ROLE_LEFT] = NC_("channel", "L"),
    [QP_ROLE_RIGHT] = NC_("channel", "R"),
    [QP_ROLE_CENTRE] = NC_("channel", "C"),
    [QP_ROLE_LFE] = NC_("channel", "LFE"),
    [QP_ROLE_LEFT_SURROUND] = NC_("channel", "Ls"),
    [QP_ROLE_RIGHT_SURROUND] = NC_("channel", "Rs"),
    [QP_ROLE_LEFT_BACK] = NC_("channel", "Lb"),
    [QP_ROLE_RIGHT_BACK] = NC_("channel", "Rb"),
    [QP_ROLE_UNUSED] = "unused",
    NULL,
};

void qp_roles_default(QpRole *roles, unsigned n_channels)
{
    for (unsigned c = 0; c < n_channels; c++)
        roles[c] = n_channels < G_N_ELEMENTS(defaults) ? defaults[n_channels][c] : QP_ROLE_OTHER;
}

const char *qp_role_label(QpRole role)
{
    gboolean has_label = role != QP_ROLE_OTHER && role != QP_ROLE_UNUSED;
    return has_label ? g_dpgettext2(NULL, "channel", ids[role]) : "";
}

const char *qp_role_id(QpRole role)
{
    return ids[role];
}

static gboolean find_role(const char *id, QpRole *role)
{
    for (*role = 0; ids[*role]; ++*role)
        if (g_ascii_strcasecmp(id, ids[*role]) == 0)
            return TRUE;
    return FALSE;
}

static unsigned refuse_role(const char *id, GError **error)
{
    g_autofree char *known = g_strjoinv(", ", (GStrv)ids);
    qp_usage_error(error, _("A channel cannot be called “%s”. The names are: %s."), id, known);
    return 0;
}

unsigned qp_roles_parse(QpRole *roles, const char *list, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(list, ", ", -1);
    unsigned n_roles = 0;
    for (char **word = words; *word; word++) {
        if (n_roles == QP_MAX_CHANNELS && **word) {
            qp_usage_error(error, _("Name at most %d channels."), QP_MAX_CHANNELS);
            return 0;
        }
        if (**word && !find_role(*word, &roles[n_roles++]))
            return refuse_role(*word, error);
    }
    return n_roles > 0 ? n_roles : refuse_role("", error);
}
