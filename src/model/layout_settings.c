/* A layout as it is stored, and the ready layouts. */
#include "model/layout_settings.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/number_format.h"
#include "base/variant_parse.h"

/*
 * The text is a version, a space and a GVariant: the hold, the target, whether the loudness scale
 * is wide and relative, and the units. A unit is its face, type, inputs, matrix, boost and label.
 */
enum {
    VERSION = 1
};
#define UNITS_TYPE "a(ssssbs)"
#define LAYOUT_TYPE "(sdbb" UNITS_TYPE ")"

#define LABELLED(face, type, inputs, label)                                                        \
    "('" face "','" type "','" inputs "','none',false,'" label "')"
#define UNIT(face, type, inputs) LABELLED(face, type, inputs, "")
#define NEEDLE_PAIR(type) LABELLED("needle", type, "1", "L") "," LABELLED("needle", type, "2", "R")
#define SUM_AND_DIFFERENCE "('needle','bbc','1,2','m6',false,'')"
#define NEEDLE(type, inputs) UNIT("needle", type, inputs)
#define BARS(type, inputs) UNIT("bars", type, inputs)
#define GONIOMETER UNIT("goniometer", "peak", "1,2")
#define CORRELATION UNIT("correlation", "peak", "1,2")
#define LOUDNESS(inputs) UNIT("loudness", "true-peak", inputs)

const QpPreset qp_presets[] = {
    {"studio", N_("Studio"),
     NEEDLE("bbc", "1,2") "," SUM_AND_DIFFERENCE "," GONIOMETER
                          "," BARS("true-peak", "1,2") "," LOUDNESS("1,2")},
    {"bbc", N_("BBC stereo with M/S"), NEEDLE("bbc", "1,2") "," SUM_AND_DIFFERENCE},
    {"ebu", N_("EBU PPM pair"), NEEDLE_PAIR("ebu")},
    {"din", N_("DIN"), BARS("din", "1,2") "," GONIOMETER},
    {"nordic", N_("Nordic"), BARS("nordic", "1,2") "," GONIOMETER},
    {"vu", N_("VU pair"), NEEDLE_PAIR("vu")},
    {"k20", N_("K-20 mastering"),
     BARS("k20", "1,2") "," BARS("peak", "1,2") "," CORRELATION "," BARS("true-peak", "1,2")},
    {"r128", N_("R 128 loudness"), BARS("true-peak", "1,2") "," LOUDNESS("1,2")},
    {"5.1", N_("5.1 surround"), BARS("true-peak", "1-6") "," LOUDNESS("1-6")},
    {"8", N_("8 channels"), BARS("peak", "1-8")},
    {"16", N_("16 channels"), BARS("peak", "1-16")},
    {"32", N_("32 channels"), BARS("peak", "1-16") "," BARS("peak", "17-32")},
    {"64", N_("64 channels"), BARS("peak", "1-32") "," BARS("peak", "33-64")},
};

const size_t qp_n_presets = G_N_ELEMENTS(qp_presets);

static const char *const matrix_ids[QP_N_MATRICES] = {"none", "m3", "m6"};
static const double default_target_lufs = -23;
static const char *const hold_ids[QP_N_HOLDS] = {"off", "timed", "until-reset"};

/* `n` if it is absent. */
static unsigned index_of(const char *id, const char *const *ids, unsigned n)
{
    unsigned i = 0;
    while (i < n && !g_str_equal(id, ids[i]))
        i++;
    return i;
}

static gboolean read_unit(QpUnit *unit, GVariant *units, size_t index)
{
    const char *face, *type, *channels, *matrix, *label;
    *unit = (QpUnit){0};
    g_variant_get_child(units, index, "(&s&s&s&sb&s)", &face, &type, &channels, &matrix,
                        &unit->side_boost, &label);
    while (unit->face < QP_N_FACES && !g_str_equal(face, qp_faces[unit->face].id))
        unit->face++;
    unit->type = qp_meter_type_find(type);
    unit->matrix = index_of(matrix, matrix_ids, QP_N_MATRICES);
    qp_unit_set_label(unit, label);
    return unit->face < QP_N_FACES && unit->type && unit->matrix < QP_N_MATRICES &&
           qp_unit_set_channels(unit, channels, NULL);
}

static gboolean read_units(QpLayout *layout, GVariant *units)
{
    size_t n = g_variant_n_children(units);
    unsigned n_loudness = 0;
    if (n < 1 || n > QP_MAX_UNITS)
        return FALSE;
    for (size_t i = 0; i < n; i++) {
        if (!read_unit(&layout->units[i], units, i))
            return FALSE;
        n_loudness += layout->units[i].face == QP_FACE_LOUDNESS;
    }
    layout->n_units = (unsigned)n;
    return n_loudness <= 1;
}

const QpPreset *qp_preset_find(const char *id)
{
    for (size_t i = 0; i < qp_n_presets; i++)
        if (g_ascii_strcasecmp(id, qp_presets[i].id) == 0)
            return &qp_presets[i];
    return NULL;
}

void qp_layout_apply_preset(QpLayout *layout, const QpPreset *preset)
{
    g_autofree char *text = g_strdup_printf("[%s]", preset->units);
    g_autoptr(GVariant) units = g_variant_parse(G_VARIANT_TYPE(UNITS_TYPE), text, NULL, NULL, NULL);
    read_units(layout, units);
}

const QpPreset *qp_layout_preset(const QpLayout *layout)
{
    g_autofree char *text = qp_layout_to_text(layout);
    for (size_t i = 0; i < qp_n_presets; i++) {
        QpLayout ready = *layout;
        qp_layout_apply_preset(&ready, &qp_presets[i]);
        g_autofree char *ready_text = qp_layout_to_text(&ready);
        if (g_str_equal(text, ready_text))
            return &qp_presets[i];
    }
    return NULL;
}

char *qp_layout_to_text(const QpLayout *layout)
{
    GVariantBuilder units;
    g_variant_builder_init(&units, G_VARIANT_TYPE(UNITS_TYPE));
    for (unsigned i = 0; i < layout->n_units; i++) {
        const QpUnit *unit = &layout->units[i];
        g_autofree char *channels = qp_unit_channels_text(unit);
        g_variant_builder_add(&units, "(ssssbs)", qp_faces[unit->face].id, unit->type->id, channels,
                              matrix_ids[unit->matrix], unit->side_boost, unit->label);
    }
    g_autoptr(GVariant) whole =
        g_variant_ref_sink(g_variant_new(LAYOUT_TYPE, hold_ids[layout->hold], layout->target_lufs,
                                         layout->wide_scale, layout->relative, &units));
    g_autofree char *body = g_variant_print(whole, FALSE);
    return g_strdup_printf("%d %s", VERSION, body);
}

static gboolean read_body(QpLayout *layout, const char *body)
{
    g_autoptr(GVariant) whole = qp_variant_parse(G_VARIANT_TYPE(LAYOUT_TYPE), body);
    if (!whole)
        return FALSE;
    const char *hold;
    g_autoptr(GVariant) units = NULL;
    g_variant_get(whole, "(&sdbb@" UNITS_TYPE ")", &hold, &layout->target_lufs, &layout->wide_scale,
                  &layout->relative, &units);
    layout->hold = index_of(hold, hold_ids, QP_N_HOLDS);
    return layout->hold < QP_N_HOLDS && layout->target_lufs >= QP_LOWEST_TARGET_LUFS &&
           layout->target_lufs <= QP_HIGHEST_TARGET_LUFS && read_units(layout, units);
}

gboolean qp_layout_from_text(QpLayout *layout, const char *text, GError **error)
{
    char *body;
    guint64 version = g_ascii_strtoull(text, &body, 10);
    if (version == VERSION && read_body(layout, body))
        return TRUE;
    *layout = (QpLayout){.hold = QP_HOLD_TIMED, .target_lufs = default_target_lufs};
    qp_layout_apply_preset(layout, &qp_presets[0]);
    if (text[0] == '\0')
        return TRUE;
    g_set_error_literal(error, QP_ERROR, QP_ERROR_FILE,
                        version > VERSION
                            ? _("The saved layout is from a later version of Quasipeak, so the "
                                "default is shown. A copy is kept in the settings file.")
                            : _("The saved layout is damaged, so the default is shown. A copy is "
                                "kept in the settings file."));
    return FALSE;
}

static void set_aside(GSettings *settings, const char *text)
{
    g_auto(GStrv) kept = g_settings_get_strv(settings, "layouts-set-aside");
    if (g_strv_contains((const char *const *)kept, text))
        return;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_addv(builder, (const char **)kept);
    g_strv_builder_add(builder, text);
    g_auto(GStrv) all = g_strv_builder_end(builder);
    g_settings_set_strv(settings, "layouts-set-aside", (const char *const *)all);
}

static gboolean load_key(QpLayout *layout, GSettings *settings, const char *key, GError **error)
{
    g_autofree char *text = g_settings_get_string(settings, key);
    if (qp_layout_from_text(layout, text, error))
        return TRUE;
    set_aside(settings, text);
    return FALSE;
}

/*
 * Settings may hold two targets that differ. One that was changed from the default counts before
 * one that was not. Of two that were, the alarm's counts if alarms are on.
 */
static gboolean share_target(QpLayout *layout, GSettings *settings, GError **error)
{
    double of_meters = layout->target_lufs;
    double of_alarm = g_settings_get_double(settings, "alarm-target");
    if (of_meters == of_alarm)
        return TRUE;
    if (of_meters == default_target_lufs ||
        (of_alarm != default_target_lufs && g_settings_get_boolean(settings, "alarms")))
        layout->target_lufs = of_alarm;
    qp_layout_save(layout, settings);
    g_autofree char *meters = qp_format_number(of_meters, 1, "LUFS");
    g_autofree char *alarm = qp_format_number(of_alarm, 1, "LUFS");
    g_autofree char *both = qp_format_number(layout->target_lufs, 1, "LUFS");
    return qp_usage_error(error,
                          _("The loudness target was %s for the meters and %s for the alarm. They "
                            "share one, which is now %s."),
                          meters, alarm, both);
}

gboolean qp_layout_load(QpLayout *layout, GSettings *settings, GError **error)
{
    load_key(layout, settings, "own-layout", NULL);
    if (load_key(layout, settings, "layout", error))
        return share_target(layout, settings, error);
    layout->target_lufs = g_settings_get_double(settings, "alarm-target");
    return FALSE;
}

void qp_layout_save(const QpLayout *layout, GSettings *settings)
{
    g_autofree char *text = qp_layout_to_text(layout);
    g_settings_set_string(settings, "layout", text);
    g_settings_set_double(settings, "alarm-target", layout->target_lufs);
    if (!qp_layout_preset(layout))
        g_settings_set_string(settings, "own-layout", text);
}

gboolean qp_layout_apply_own(QpLayout *layout, GSettings *settings)
{
    QpLayout own;
    if (!load_key(&own, settings, "own-layout", NULL) || qp_layout_preset(&own))
        return FALSE;
    memcpy(layout->units, own.units, sizeof own.units);
    layout->n_units = own.n_units;
    return TRUE;
}
