/* The settings that a plan may give a method. */
#include "testset/settings.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/spectrum/power_spectrum.h"
#include "meter/alignment.h"
#include "signal/multitone.h"

#define AT(member) G_STRUCT_OFFSET(QpTestSettings, member)
#define CHOICE(list) 0, 0, G_N_ELEMENTS(list) - 2, "", list

static const char *const domains[] = {"unset", N_("analogue"), N_("digital"), NULL};
static const char *const emphases[] = {"unset", N_("none"), "50/15us", "J.17",
                                       "50us",  "75us",     NULL};

/* clang-format off */
const QpTestSetting qp_test_settings[] = {
    {"frequency", N_("The normal measuring frequency"), AT(frequency_hz), 997, 20, 40000, "Hz", NULL},
    {"normal-level", N_("The normal measuring level"), AT(normal_dbfs), -20, -100, 0, "dBFS", NULL},
    {"maximal-level", N_("The maximal measuring level"), AT(maximal_dbfs), -1, -100, 0, "dBFS", NULL},
    {"ceiling", N_("No stimulus peaks above this"), AT(ceiling_dbfs), 24, -60, 24, "dBFS", NULL},
    {"headroom", N_("How far the equipment's full scale is below the link's"), AT(headroom_db), 0, 0, 60, "dB", NULL},
    {"alignment", N_("The alignment level"), AT(alignment_dbfs), QP_DEFAULT_ALIGNMENT_DBFS, QP_LOWEST_ALIGNMENT_DBFS, 0, "dBFS", NULL},
    {"band-edge", N_("The top of the band"), AT(band_edge_hz), QP_DEFAULT_BAND_EDGE_HZ, 2000, 180000, "Hz", NULL},
    {"lowest-frequency", N_("Where sweeps begin"), AT(lowest_hz), 10, 5, 500, "Hz", NULL},
    {"points-per-octave", N_("The density of sweeps"), AT(points_per_octave), 0, 0, 24, "", NULL},
    {"duration", N_("The time measured in each step"), AT(duration_s), 0, 0, 604800, "s", NULL},
    {"settling", N_("The time allowed before each step is measured"), AT(settling_s), 0.1, 0.02, 20, "s", NULL},
    {"notch", N_("The notch's Q, or 0 for the window-width notch"), AT(notch_q), 0, 0, 10, "", NULL},
    {"equipment-rate", N_("The lowest sample rate inside the equipment"), AT(equipment_rate_hz), 0, 0, 384000, "Hz", NULL},
    {"tones", N_("The multitone's number of tones"), AT(n_tones), 0, 0, QP_MAX_TONES, "", NULL},
    {"record", N_("The multitone's record length"), AT(n_record), 0, 0, QP_MAX_RECORD_FRAMES, "", NULL},
    {"output", N_("The equipment's output"), AT(output), CHOICE(domains)},
    {"input", N_("The equipment's input"), AT(input), CHOICE(domains)},
    {"emphasis", N_("The equipment's emphasis"), AT(emphasis), CHOICE(emphases)},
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

const char *qp_test_setting_word(const QpTestSettings *settings, const QpTestSetting *setting)
{
    double place = qp_test_setting_of(settings, setting);
    return setting->words && place > 0 ? setting->words[(size_t)place] : NULL;
}

static char *letters_and_digits(const char *text)
{
    GString *kept = g_string_new(NULL);
    for (; *text; text++)
        if (g_str_has_prefix(text, "µ") || g_str_has_prefix(text, "μ"))
            g_string_append_c(kept, 'u');
        else if (g_ascii_isalnum(*text))
            g_string_append_c(kept, g_ascii_tolower(*text));
    return g_string_free(kept, FALSE);
}

double qp_test_setting_parse_word(const QpTestSetting *setting, const char *typed)
{
    const size_t shortest_prefix = 4;
    g_autofree char *given = letters_and_digits(typed);
    for (size_t i = 0; setting->words[i]; i++) {
        g_autofree char *word = letters_and_digits(setting->words[i]);
        if (strncmp(word, given, MAX(shortest_prefix, strlen(given))) == 0)
            return (double)i;
    }
    return NAN;
}

char *qp_test_setting_list_words(const QpTestSetting *setting)
{
    return g_strjoinv(", ", (GStrv)setting->words + 1);
}
