/* The keys of a plan and their values, as they are typed. */
#include "testset/plan/keys.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/number_parse.h"
#include "base/suggest.h"
#include "meter/alignment.h"
#include "testset/limit_check.h"

enum {
    MIN_KEY,
    MAX_KEY,
    TOLERANCE_KEY,
    MIN_MASK_KEY,
    MAX_MASK_KEY
};

static const char *const limit_keys[] = {"min", "max", "tolerance", "min-mask", "max-mask", NULL};

/* Keys that someone who wants a plan to choose the equipment would try. */
static const char *const link_keys[] = {"command", "exec", "run",      "link",     "jack",
                                        "in",      "out",  "stimulus", "response", NULL};

static const struct {
    const char *unit, *other;
    double factor;
} other_units[] = {
    {"s", "ms", 1e-3},        {"s", "min", 60},
    {"s", "h", 3600},         {"ms", "s", 1e3},
    {"ms", "us", 1e-3},       {"ms", "µs", 1e-3},
    {"°", "deg", 1},          {"°", "degrees", 1},
    {"dB CCIR-RMS", "dB", 1}, {"dBFS CCIR-RMS", "dBFS", 1},
};

static const char *const counts[] = {"tones", "record", NULL};
static const double furthest_from_alignment_db = 80;

char *qp_plan_word(const char *typed)
{
    return g_strdelimit(g_strstrip(g_ascii_strdown(typed, -1)), " _", '-');
}

static gboolean read_number(const char *text, const char *unit, double *value, GError **error)
{
    if (!qp_check_comma(text, unit, error))
        return FALSE;
    if (qp_parse_number(text, unit, value))
        return TRUE;
    for (size_t i = 0; i < G_N_ELEMENTS(other_units); i++)
        if (g_str_equal(unit, other_units[i].unit) &&
            qp_parse_number(text, other_units[i].other, value)) {
            *value *= other_units[i].factor;
            return TRUE;
        }
    return *unit ? qp_usage_error(error, _("“%s” is not a number in %s."), text, unit)
                 : qp_usage_error(error, _("“%s” is not a plain number."), text);
}

static gboolean refuse_key(const char *key, const char *const *others, GError **error)
{
    if (g_strv_contains(link_keys, key))
        return qp_usage_error(error,
                              _("“%s” has no place in a plan, which cannot name a command, a port "
                                "or a file. The link is chosen for each run."),
                              key);
    if (g_strv_contains(limit_keys, key))
        return qp_usage_error(error, _("“%s” is a limit, and belongs to one method."), key);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (size_t i = 0; i < qp_n_test_settings; i++)
        g_strv_builder_add(builder, qp_test_settings[i].key);
    for (; others && *others; others++)
        g_strv_builder_add(builder, *others);
    g_auto(GStrv) keys = g_strv_builder_end(builder);
    g_autofree char *nearest = qp_nearest_names(key, (const char *const *)keys, 3);
    return qp_usage_error(error, _("There is no key “%s”. The nearest are: %s."), key, nearest);
}

static gboolean is_alignment(const QpTestSetting *setting)
{
    return setting->offset == G_STRUCT_OFFSET(QpTestSettings, alignment_dbfs);
}

static gboolean read_relative(const QpTestSetting *setting, const char *text, double *value)
{
    double bare = 0;
    return g_str_equal(setting->unit, "dBFS") && !is_alignment(setting) &&
           !qp_parse_number(text, "dBFS", &bare) &&
           (qp_parse_number(text, "dBu0s", value) || qp_parse_number(text, "dBu0", value)) &&
           fabs(*value) <= furthest_from_alignment_db;
}

static gboolean read_word(const QpTestSetting *setting, const char *text, double *value,
                          GError **error)
{
    g_autofree char *words = qp_test_setting_list_words(setting);
    *value = qp_test_setting_parse_word(setting, text);
    return !isnan(*value) || qp_usage_error(error, _("“%s” cannot be “%s”. It is one of: %s."),
                                            setting->key, text, words);
}

static gboolean read_absolute(const QpTestSetting *setting, const char *text, double *value,
                              GError **error)
{
    if (setting->words)
        return read_word(setting, text, value, error);
    if (is_alignment(setting) && qp_alignment_find(text))
        *value = qp_alignment_find(text)->level_dbfs;
    else if (!read_number(text, setting->unit, value, error))
        return FALSE;
    if (g_strv_contains(counts, setting->key) && *value != floor(*value))
        return qp_usage_error(error, _("“%s” is a whole number, and cannot be “%s”."), setting->key,
                              text);
    return (*value >= setting->low && *value <= setting->high) ||
           qp_usage_error(error, _("“%s” goes from %.10g to %.10g%s%s, and cannot be “%s”."),
                          setting->key, setting->low, setting->high, *setting->unit ? " " : "",
                          setting->unit, text);
}

gboolean qp_plan_read_setting(QpPlanSettings *settings, const char *key, const char *value,
                              const char *const *others, GError **error)
{
    const QpTestSetting *setting = qp_test_setting_find(key);
    if (!setting)
        return refuse_key(key, others, error);
    double number = 0;
    gboolean is_relative = read_relative(setting, value, &number);
    if (!is_relative && !read_absolute(setting, value, &number, error))
        return FALSE;
    guint32 bit = 1U << (setting - qp_test_settings);
    *qp_test_setting_at(&settings->values, setting) = number;
    settings->given |= bit;
    settings->relative = is_relative ? settings->relative | bit : settings->relative & ~bit;
    return TRUE;
}

static gboolean read_corner(QpMask *mask, const QpMethod *method, const char *text, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, ":", -1);
    unsigned n = mask->n_points;
    if (g_strv_length(parts) != 2)
        return qp_usage_error(
            error, _("Write a mask as in “20 Hz: -0.5; 20 kHz: -1”. “%s” is not such a corner."),
            text);
    if (n == QP_MAX_MASK_POINTS)
        return qp_usage_error(error, _("A mask has room for %d corners."), QP_MAX_MASK_POINTS);
    if (!read_number(g_strstrip(parts[0]), method->x->unit, &mask->x[n], error) ||
        !read_number(g_strstrip(parts[1]), method->unit, &mask->y[n], error))
        return FALSE;
    if (method->x->is_logarithmic && mask->x[n] <= 0)
        return qp_usage_error(error, _("A mask's frequencies are above 0, and “%s” is not."),
                              parts[0]);
    if (n > 0 && mask->x[n] < mask->x[n - 1])
        return qp_usage_error(error, _("A mask's corners go from low to high, and “%s” goes back."),
                              parts[0]);
    mask->n_points++;
    return TRUE;
}

static gboolean read_mask(QpMask *mask, const QpMethod *method, const char *text, GError **error)
{
    if (!method->x)
        return qp_usage_error(error, _("“%s” has no curve to mask. Give it “min” or “max”."),
                              method->id);
    g_auto(GStrv) corners = g_strsplit(text, ";", -1);
    *mask = (QpMask){0};
    for (char **corner = corners; *corner; corner++)
        if (*g_strstrip(*corner) && !read_corner(mask, method, *corner, error))
            return FALSE;
    return (mask->n_points >= 2 && mask->x[0] < mask->x[mask->n_points - 1]) ||
           qp_usage_error(error, _("A mask needs two corners or more, at different places."));
}

static gboolean read_tolerance(QpLimits *limits, const char *unit, const char *text, GError **error)
{
    if (!read_number(text + (g_str_has_prefix(text, "±") ? strlen("±") : 0), unit, &limits->high,
                     error))
        return FALSE;
    limits->high = fabs(limits->high);
    limits->low = -limits->high;
    return TRUE;
}

static gboolean read_limit(QpLimits *limits, const QpMethod *method, const char *key,
                           const char *text, GError **error)
{
    if (g_str_equal(key, limit_keys[MIN_KEY]))
        return read_number(text, method->unit, &limits->low, error);
    if (g_str_equal(key, limit_keys[MAX_KEY]))
        return read_number(text, method->unit, &limits->high, error);
    if (g_str_equal(key, limit_keys[TOLERANCE_KEY]))
        return read_tolerance(limits, method->unit, text, error);
    gboolean is_low = g_str_equal(key, limit_keys[MIN_MASK_KEY]);
    return read_mask(is_low ? &limits->low_mask : &limits->high_mask, method, text, error);
}

gboolean qp_plan_read_step_key(QpPlanStep *step, gboolean is_of_group, const char *key,
                               const char *value, GError **error)
{
    if (!g_strv_contains(limit_keys, key))
        return qp_plan_read_setting(&step->settings, key, value, limit_keys, error);
    if (is_of_group)
        return qp_usage_error(error, _("A limit belongs to one of these results, such as “%s”."),
                              step->method->id);
    QpLimits limits = step->limits;
    if (!read_limit(&limits, step->method, key, value, error))
        return FALSE;
    if (qp_limits_cross(&limits, step->method))
        return qp_usage_error(error, _("The lower limit is above the upper, so nothing can pass."));
    step->limits = limits;
    return TRUE;
}
