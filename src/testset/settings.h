/* The settings that a plan may give a method. Plain data. */
#pragma once

#include <glib.h>

/** What one side of the equipment is. */
typedef enum {
    QP_DOMAIN_UNSET,
    QP_DOMAIN_ANALOGUE,
    QP_DOMAIN_DIGITAL
} QpDomain;

/** Levels are in dBFS of the equipment. 0 in a time or a count leaves it to the method. */
typedef struct {
    double frequency_hz; /* IEC 61606-3 §3.20, the normal measuring frequency */
    double normal_dbfs;  /* §3.19 */
    double maximal_dbfs; /* §3.17 */
    double ceiling_dbfs; /* no stimulus peaks above this */
    double headroom_db;  /* the equipment's full scale is this far below the link's, both ways */
    double alignment_dbfs;
    double band_edge_hz;
    double lowest_hz; /* of a sweep */
    double points_per_octave;
    double duration_s; /* measured in each step */
    double settling_s; /* allowed before each step is measured */
    double notch_q;    /* 0 for the window-width notch */
    double
        equipment_rate_hz; /* the lowest rate inside the equipment, where the link cannot see it */
    double n_tones, n_record; /* of the multitone */
    double output, input;     /* each a QpDomain */
    double emphasis;          /* §4: stated, and not applied */
} QpTestSettings;

typedef struct {
    const char *key;  /* in plans and results: "band-edge" */
    const char *help; /* for gettext */
    glong offset;     /* of a double in QpTestSettings */
    double by_default, low, high;
    const char *unit;
    const char *const *words; /* if it is a choice: its value is a place here, and 0 is unset */
} QpTestSetting;

extern const QpTestSetting qp_test_settings[];
extern const size_t qp_n_test_settings;

QpTestSettings qp_test_settings_default(void);

/** NULL if there is none of that key. */
const QpTestSetting *qp_test_setting_find(const char *key);

/** The word that is chosen. NULL if it is unset, or is a number. */
const char *qp_test_setting_word(const QpTestSettings *settings, const QpTestSetting *setting);

/** The value for a word as it may be typed, such as "Analog" or "50/15 µs"; NAN if it is none. */
double qp_test_setting_parse_word(const QpTestSetting *setting, const char *typed);

/** "analogue, digital". Free it with g_free(). */
char *qp_test_setting_list_words(const QpTestSetting *setting);

static inline double *qp_test_setting_at(QpTestSettings *settings, const QpTestSetting *setting)
{
    return G_STRUCT_MEMBER_P(settings, setting->offset);
}

static inline double qp_test_setting_of(const QpTestSettings *settings,
                                        const QpTestSetting *setting)
{
    return G_STRUCT_MEMBER(double, settings, setting->offset);
}
