/* The table of simulated equipment. */

#include <glib/gi18n.h>

#include "base/error.h"
#include "signal/equipment/equipment.h"
#include "signal/legs.h"

/* clang-format off */
const QpEquipmentType qp_equipment_types[] = {
    {"good", N_("Good line"), N_("No fault: both legs pass unchanged."),
     QP_EQUIPMENT_LINE, 2, "glits", {{0}}},
    {"level", N_("Wrong level"), N_("Both legs are 0.8 dB high."),
     QP_EQUIPMENT_LINE, 2, "alignment", {{qp_stage_gain, L | R, .db = 0.8}}},
    {"imbalance", N_("Imbalance"), N_("Left is 0.3 dB high and right is 0.4 dB low."),
     QP_EQUIPMENT_LINE, 2, "alignment",
     {{qp_stage_gain, L, .db = 0.3}, {qp_stage_gain, R, .db = -0.4}}},
    {"swapped", N_("Legs swapped"), N_("Left and right are exchanged."),
     QP_EQUIPMENT_LINE, 2, "glits", {{qp_stage_exchange, L | R, .db = 0}}},
    {"inverted", N_("Leg inverted"), N_("The right leg’s polarity is reversed."),
     QP_EQUIPMENT_LINE, 2, "alignment", {{qp_stage_invert, R, .db = 0}}},
    {"missing", N_("Leg missing"), N_("The right leg is cut."),
     QP_EQUIPMENT_LINE, 2, "alignment", {{qp_stage_cut, R, .db = 0}}},
    {"mono", N_("Summed to mono"), N_("Each leg carries half of left plus half of right."),
     QP_EQUIPMENT_LINE, 2, "glits", {{qp_stage_sum, L | R, .db = 0}}},
    {"limiter", N_("Limiter"), N_("A limiter takes 3 dB off the permitted maximum."),
     QP_EQUIPMENT_LINE, 2, "three-level", {{qp_stage_limiter, L | R, .db = 6}}},
    {"surround", N_("Miswired 5.1"), N_("C and LFE are exchanged, and so are Ls and Rs."),
     QP_EQUIPMENT_LINE, 6, "blits",
     {{qp_stage_exchange, C | LFE, .db = 0}, {qp_stage_exchange, LS | RS, .db = 0}}},

    {"converter", N_("Converter"),
     N_("16 bits, a spur and hum; harmonics of −80 and −90 dB at −18 dBFS."),
     QP_EQUIPMENT_DEVICE, 2, "sine",
     {{qp_stage_square_law, L | R, .db = -80 + 18},
      {qp_stage_cube_law, L | R, .db = -90 + 2 * 18},
      {qp_stage_crosstalk, L | R, .db = -80},
      {qp_stage_gain, L, .db = 0.1},
      {qp_stage_gain, R, .db = -0.15},
      {qp_stage_coupling, L | R, .hz = 5},
      {qp_stage_droop, L | R, .db = -0.5, .hz = 20000},
      {qp_stage_tone, L | R, .db = -100, .hz = 7350},
      {qp_stage_tone, L | R, .db = -104, .hz = 50},
      {qp_stage_hiss, L | R, .db = -96},
      {qp_stage_word, L | R, .bits = 16}}},
    {"analogue-loop", N_("Analogue loop"),
     N_("A good interface wired to itself: AC coupling, hum at −104 dBFS and hiss."),
     QP_EQUIPMENT_DEVICE, 2, "sine",
     {{qp_stage_square_law, L | R, .db = -96},
      {qp_stage_cube_law, L | R, .db = -90},
      {qp_stage_capacitive_crosstalk, L | R, .db = -108, .hz = 1000},
      {qp_stage_gain, L, .db = -0.3},
      {qp_stage_gain, R, .db = -0.35},
      {qp_stage_coupling, L | R, .hz = 2},
      {qp_stage_coupling, L, .hz = 6},
      {qp_stage_coupling, R, .hz = 7},
      {qp_stage_wander, L | R, .percent = 1e-5, .hz = 0.3},
      {qp_stage_offset, L | R, .db = -66, .hz = 0.2},
      {qp_stage_hum, L | R, .db = -104, .hz = 50.03},
      {qp_stage_rumble, L | R, .db = -112, .hz = 10},
      {qp_stage_hiss, L | R, .db = -108},
      {qp_stage_word, L | R, .bits = 24}}},
    {"noisy-line", N_("Noisy line"), N_("Hiss at −76 dBFS, and 50 Hz hum at −70 dBFS."),
     QP_EQUIPMENT_DEVICE, 2, "silence",
     {{qp_stage_hiss, L | R, .db = -76},
      {qp_stage_tone, L | R, .db = -70, .hz = 50}}},
    {"tape-deck", N_("Tape deck"),
     N_("0.1 % wow and 0.05 % flutter. A shift of 12.6 Hz mimics +0.4 % speed."),
     QP_EQUIPMENT_DEVICE, 2, "flutter",
     {{qp_stage_wobble, L | R, .percent = 0.1, .hz = 1.6},
      {qp_stage_wobble, L | R, .percent = 0.05, .hz = 20},
      {qp_stage_shift, L | R, .hz = 3150 * 0.004},
      {qp_stage_hiss, L | R, .db = -76}}},
    {"turntable", N_("Turntable"),
     N_("0.15 % wow once a turn at 33⅓ r.p.m., and clicks."),
     QP_EQUIPMENT_DEVICE, 2, "flutter",
     {{qp_stage_wobble, L | R, .percent = 0.15, .hz = 1 / 1.8},
      {qp_stage_clicks, L | R, .db = -12, .hz = 1 / (4 * 1.8)},
      {qp_stage_hiss, L | R, .db = -82}}},
};
/* clang-format on */

const size_t qp_n_equipment_types = G_N_ELEMENTS(qp_equipment_types);

const QpEquipmentType *qp_equipment_type_find(const char *id, GError **error)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    for (size_t i = 0; i < qp_n_equipment_types; i++) {
        if (g_ascii_strcasecmp(id, qp_equipment_types[i].id) == 0)
            return &qp_equipment_types[i];
        g_string_append_printf(ids, "%s%s", i ? ", " : "", qp_equipment_types[i].id);
    }
    qp_usage_error(error, _("The demo has no equipment called “%s”. Use one of: %s."), id,
                   ids->str);
    return NULL;
}

const QpSignalType *qp_equipment_signal(const QpEquipmentType *type)
{
    return qp_signal_type_find(type->signal_id);
}

QpSignalSettings qp_equipment_signal_settings(const QpEquipmentType *type, double alignment_dbfs)
{
    QpSignalSettings settings = qp_signal_defaults(qp_equipment_signal(type), alignment_dbfs);
    if (settings.type->takes & QP_TAKES_FLUTTER)
        settings.deviation_percent = 0;
    return settings;
}
