/* Which loudspeaker each channel of a programme is meant for. */
#pragma once

#include <glib.h>

typedef enum {
    QP_ROLE_OTHER,
    QP_ROLE_MONO,
    QP_ROLE_LEFT,
    QP_ROLE_RIGHT,
    QP_ROLE_CENTRE,
    QP_ROLE_LFE,
    QP_ROLE_LEFT_SURROUND, /* the surrounds of 5.1, the sides of 7.1 */
    QP_ROLE_RIGHT_SURROUND,
    QP_ROLE_LEFT_BACK, /* behind the listener, in 7.1 */
    QP_ROLE_RIGHT_BACK,
    QP_ROLE_UNUSED, /* no part of the programme */
} QpRole;

/** The default order for 1 to 6 and 8 channels (L R C LFE Ls Rs for six), or else QP_ROLE_OTHER. */
void qp_roles_default(QpRole *roles, unsigned n_channels);

/** "L", "Ls" and so on, translated; "" for QP_ROLE_OTHER and QP_ROLE_UNUSED. */
const char *qp_role_label(QpRole role);

/** "L", "Ls", "other", "unused" and so on, in every language. */
const char *qp_role_id(QpRole role);

/**
 * Reads ids, in any letter case and with commas or spaces between them, into room for
 * QP_MAX_CHANNELS. Returns how many there were, or 0 with a usage error.
 */
unsigned qp_roles_parse(QpRole *roles, const char *list, GError **error);
