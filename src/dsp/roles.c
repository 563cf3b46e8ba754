/* Which loudspeaker each channel of a programme is meant for. */
#include "dsp/roles.h"

#include <glib/gi18n.h>

#define FRONT QP_ROLE_LEFT, QP_ROLE_RIGHT
#define SURROUNDS QP_ROLE_LEFT_SURROUND, QP_ROLE_RIGHT_SURROUND

static const QpRole usual[][8] = {
    [1] = {QP_ROLE_MONO},
    [2] = {FRONT},
    [3] = {FRONT, QP_ROLE_CENTRE},
    [4] = {FRONT, SURROUNDS},
    [5] = {FRONT, QP_ROLE_CENTRE, SURROUNDS},
    [6] = {FRONT, QP_ROLE_CENTRE, QP_ROLE_LFE, SURROUNDS},
    /* The order of WAV and FLAC, which have the backs before the sides. */
    [8] = {FRONT, QP_ROLE_CENTRE, QP_ROLE_LFE, QP_ROLE_LEFT_BACK, QP_ROLE_RIGHT_BACK, SURROUNDS},
};

static const char *const labels[] = {
    [QP_ROLE_MONO] = NC_("channel", "Mono"),         [QP_ROLE_LEFT] = NC_("channel", "L"),
    [QP_ROLE_RIGHT] = NC_("channel", "R"),           [QP_ROLE_CENTRE] = NC_("channel", "C"),
    [QP_ROLE_LFE] = NC_("channel", "LFE"),           [QP_ROLE_LEFT_SURROUND] = NC_("channel", "Ls"),
    [QP_ROLE_RIGHT_SURROUND] = NC_("channel", "Rs"), [QP_ROLE_LEFT_BACK] = NC_("channel", "Lb"),
    [QP_ROLE_RIGHT_BACK] = NC_("channel", "Rb"),
};

void qp_roles_default(QpRole *roles, unsigned n_channels)
{
    for (unsigned c = 0; c < n_channels; c++)
        roles[c] = n_channels < G_N_ELEMENTS(usual) ? usual[n_channels][c] : QP_ROLE_OTHER;
}

const char *qp_role_label(QpRole role)
{
    return labels[role] ? g_dpgettext2(NULL, "channel", labels[role]) : "";
}
