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
    QP_ROLE_LEFT_WIDE, /* at 60°, in 22.2 */
    QP_ROLE_RIGHT_WIDE,
    QP_ROLE_LEFT_TOP_FRONT, /* and the one pair of tops in 5.1.2 and 7.1.2 */
    QP_ROLE_RIGHT_TOP_FRONT,
    QP_ROLE_LEFT_TOP_BACK,
    QP_ROLE_RIGHT_TOP_BACK,
    QP_ROLE_UNUSED, /* no part of the programme */
} QpRole;

/**
 * The customary order of 1 to 6 and 8 channels: L R C LFE Ls Rs for six. Any other number has none,
 * and gets QP_ROLE_OTHER and a result of false.
 */
gboolean qp_roles_default(QpRole *roles, unsigned n_channels);

/** The same, but 10, 12 and 24 channels are taken for 5.1.4, 7.1.4 and 22.2. That is still false.
 */
gboolean qp_roles_guess(QpRole *roles, unsigned n_channels);

/** The other of a left and a right, or else QP_ROLE_UNUSED. QP_ROLE_OTHER pairs with its like. */
QpRole qp_role_partner(QpRole role);

/** "L", "Ls" and so on, translated; "" for QP_ROLE_OTHER and QP_ROLE_UNUSED. */
const char *qp_role_label(QpRole role);

/** "L", "Ls", "other", "unused" and so on, in every language. */
const char *qp_role_id(QpRole role);

/**
 * Reads ids and named layouts such as "7.1.4", in any letter case and with commas or spaces between
 * them, into room for QP_MAX_CHANNELS. Returns how many there were, or 0 with a usage error.
 */
unsigned qp_roles_parse(QpRole *roles, const char *list, GError **error);

/** The same for audio of so many channels, as --layout gives it. Those beyond the list are unused.
 */
gboolean qp_roles_lay_out(QpRole *roles, unsigned n_channels, const char *list, GError **error);
