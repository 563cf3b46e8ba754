/* The settings that a plan may give a method. */
#include "testset/settings.h"

#include <glib/gi18n.h>

#include "analysis/spectrum/power_spectrum.h"
#include "meter/alignment.h"
#include "signal/multitone.h"

#define AT(member) G_STRUCT_OFFSET(QpTestSettings, member)

/* clang-format off */
const QpTestSetting qp_test_settings[] = {
    {"frequency", N_("The normal measuring frequency"), AT(frequency_hz), 997, 20, 40000, "Hz"},
    {"normal-level", N_("The normal measuring level"), AT(normal_dbfs), -20, -100, 0, "dBFS"},
    {"maximal-level", N_("The maximal measuring level"), AT(maximal_dbfs), -1, -100, 0, "dBFS"},
    {"ceiling", N_("No stimulus peaks above this"), AT(ceiling_dbfs), 24, -60, 24, "dBFS"},
    {"headroom", N_("How far the equipment's full scale is below the link's"), AT(headroom_db), 0, 0, 60, "dB"},
    {"alignment", N_("The alignment level"), AT(alignment_dbfs), QP_DEFAULT_ALIGNMENT_DBFS, QP_LOWEST_ALIGNMENT_DBFS, 0, "dBFS"},
    {"band-edge", N_("The top of the band"), AT(band_edge_hz), QP_DEFAULT_BAND_EDGE_HZ, 2000, 180000, "Hz"},
    {"lowest-frequency", N_("Where sweeps begin"), AT(lowest_hz), 10, 5, 500, "Hz"},
    {"points-per-octave", N_("The density of sweeps"), AT(points_per_octave), 0, 0, 24, ""},
    {"duration", N_("The time measured in each step"), AT(duration_s), 0, 0, 604800, "s"},
    {"settling", N_("The time allowed before each step is measured"), AT(settling_s), 0.1, 0.02, 20, "s"},
    {"notch", N_("The notch's Q, or 0 for the window-width notch"), AT(notch_q), 0, 0, 10, ""},
    {"equipment-rate", N_("The lowest sample rate inside the equipment"), AT(equipment_rate_hz), 0, 0, 384000, "Hz"},
    {"tones", N_("The multitone's number of tones"), AT(n_tones), 0, 0, QP_MAX_TONES, ""},
    {"record", N_("The multitone's record length"), AT(n_record), 0, 0, QP_MAX_RECORD_FRAMES, ""},
};
/* clang-format on */

const size_t qp_n_test_settings = G_N_ELEMENTS(qp_test_settings);

QpTestSettings qp_test_settings_default(void)
{
    QpTestSettings settings = {0};
    for (size_t i = 0; i < qp_n_test_settings; i++)
        *qp_test_setting_at(&settings, &qp_test_settings[i]) = qp_test_settings[i].by_default;
    return settings;
}

const QpTestSetting *qp_test_setting_find(const char *key)
{
    for (size_t i = 0; i < qp_n_test_settings; i++)
        if (g_str_equal(key, qp_test_settings[i].key))
            return &qp_test_settings[i];
    return NULL;
}
