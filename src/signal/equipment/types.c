/* The table of simulated equipment. */
#include "signal/equipment/types.h"

#include <glib/gi18n.h>

#include "dsp/error.h"

enum {
    L = 1,
    R = 2,
    C = 4,
    LFE = 8,
    LS = 16,
    RS = 32
};

/* clang-format off */
const QpEquipmentType qp_equipment_types[] = {
    {"good", N_("Good line"), N_("No fault: both legs pass unchanged."),
     2, "glits", {{0}}},
    {"level", N_("Wrong level"), N_("Both legs are 0.8 dB high."),
     2, "alignment", {{&qp_stage_gain, L | R, 0.8}}},
    {"imbalance", N_("Imbalance"), N_("Left is 0.3 dB high and right is 0.4 dB low."),
     2, "alignment", {{&qp_stage_gain, L, 0.3}, {&qp_stage_gain, R, -0.4}}},
    {"swapped", N_("Legs swapped"), N_("Left and right are exchanged."),
     2, "glits", {{&qp_stage_exchange, L | R, 0}}},
    {"inverted", N_("Leg inverted"), N_("The right leg’s polarity is reversed."),
     2, "alignment", {{&qp_stage_invert, R, 0}}},
    {"missing", N_("Leg missing"), N_("The right leg is cut."),
     2, "alignment", {{&qp_stage_cut, R, 0}}},
    {"mono", N_("Summed to mono"), N_("Each leg carries half of left plus half of right."),
     2, "glits", {{&qp_stage_sum, L | R, 0}}},
    {"limiter", N_("Limiter"), N_("A limiter takes 3 dB off the permitted maximum."),
     2, "three-level", {{&qp_stage_limiter, L | R, 6}}},
    {"surround", N_("Miswired 5.1"), N_("C and LFE are exchanged, and so are Ls and Rs."),
     6, "blits", {{&qp_stage_exchange, C | LFE, 0}, {&qp_stage_exchange, LS | RS, 0}}},
};
/* clang-format on */

const size_t qp_n_equipment_types = G_N_ELEMENTS(qp_equipment_types);

static char *list_ids(void)
{
    GString *ids = g_string_new(NULL);
    for (size_t i = 0; i < qp_n_equipment_types; i++)
        g_string_append_printf(ids, "%s%s", i ? ", " : "", qp_equipment_types[i].id);
    return g_string_free(ids, FALSE);
}

const QpEquipmentType *qp_equipment_type_find(const char *id, GError **error)
{
    for (size_t i = 0; i < qp_n_equipment_types; i++)
        if (g_ascii_strcasecmp(id, qp_equipment_types[i].id) == 0)
            return &qp_equipment_types[i];
    g_autofree char *ids = list_ids();
    qp_usage_error(error, _("The demo has no equipment called “%s”. Use one of: %s."), id, ids);
    return NULL;
}

const QpSignalType *qp_equipment_signal(const QpEquipmentType *type)
{
    return qp_signal_type_find(type->signal_id);
}
