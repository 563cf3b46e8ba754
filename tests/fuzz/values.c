/* Fuzz targets for what is typed, and for what the window keeps in its settings. */
#include <math.h>

#include "base/number_parse.h"
#include "dsp/roles.h"
#include "fuzz/targets.h"
#include "meter/alignment.h"
#include "model/generator_settings.h"
#include "model/layout_settings.h"
#include "report/level_text.h"

static gboolean try_number(const char *text)
{
    double value = NAN, again = NAN;
    if (!qp_parse_number(text, "Hz", &value))
        return FALSE;
    char printed[G_ASCII_DTOSTR_BUF_SIZE];
    g_assert_true(qp_parse_number(g_ascii_dtostr(printed, sizeof printed, value), "", &again));
    g_assert_true(isfinite(value) && again == value);
    return TRUE;
}

static gboolean try_level(const char *text)
{
    GError *error = NULL;
    QpLevel level, again;
    qp_fuzz_outcome(qp_parse_analogue_level(text, &level, &error), &error);
    if (!qp_fuzz_outcome(qp_parse_level(text, QP_UNIT_DBFS, &level, &error), &error))
        return FALSE;
    QpCalibration calibration = qp_calibration_assume(QP_DEFAULT_ALIGNMENT_DBFS, NULL);
    for (QpLevelUnit unit = 0; unit < QP_N_LEVEL_UNITS; unit++)
        g_assert_true(isfinite(
            qp_level_from_dbfs(qp_level_dbfs(level, calibration), unit, calibration).value));
    if (level.unit == QP_UNIT_VOLTS && level.value < 1e-9) /* shown as 0.000 µV */
        return TRUE;
    g_autofree char *shown = qp_format_level(level, 2);
    g_assert_true(qp_parse_level(shown, QP_N_LEVEL_UNITS, &again, NULL));
    g_assert_cmpuint(again.unit, ==, level.unit);
    /* Half of the last digit. Volts have four digits or more, down to 1 µV. */
    double rounding = level.unit == QP_UNIT_VOLTS ? 0.0005 * fmax(level.value, 1e-6) : 0.005;
    g_assert_cmpfloat_with_epsilon(again.value, level.value, 1.001 * rounding);
    return TRUE;
}

static gboolean try_alignment(const char *text)
{
    GError *error = NULL;
    double level_dbfs = NAN;
    if (!qp_fuzz_outcome(qp_parse_alignment(text, &level_dbfs, &error), &error))
        return FALSE;
    g_assert_true(level_dbfs >= QP_LOWEST_ALIGNMENT_DBFS && level_dbfs <= 0);
    return TRUE;
}

static gboolean try_roles(const char *text)
{
    GError *error = NULL;
    QpRole roles[QP_MAX_CHANNELS], again[QP_MAX_CHANNELS];
    unsigned n = qp_roles_parse(roles, text, &error);
    if (!qp_fuzz_outcome(n > 0, &error))
        return FALSE;
    g_autoptr(GString) list = g_string_new(NULL);
    for (unsigned c = 0; c < n; c++)
        g_string_append_printf(list, "%s,", qp_role_id(roles[c]));
    g_assert_cmpuint(qp_roles_parse(again, list->str, NULL), ==, n);
    g_assert_true(memcmp(again, roles, n * sizeof *roles) == 0);
    return TRUE;
}

static gboolean try_meter_type(const char *text)
{
    const QpMeterType *type = qp_meter_type_find(text);
    g_assert_true(!type || g_ascii_strcasecmp(type->id, text) == 0);
    return type != NULL;
}

gboolean qp_fuzz_typed(const QpFuzzInput *reader)
{
    static gboolean (*const parsers[])(const char *text) = {try_number, try_level, try_alignment,
                                                            try_roles, try_meter_type};
    gboolean accepted = FALSE;
    for (size_t i = 0; i < G_N_ELEMENTS(parsers); i++)
        accepted |= parsers[i](reader->text);
    return accepted;
}

/* A refused layout leaves the default, which must be as sound as any other. */
gboolean qp_fuzz_layout(const QpFuzzInput *reader)
{
    if (!g_utf8_validate(reader->text, -1, NULL)) /* settings hold nothing else */
        return FALSE;
    GError *error = NULL;
    QpLayout layout, again;
    gboolean accepted = qp_fuzz_outcome(qp_layout_from_text(&layout, reader->text, &error), &error);
    g_autofree QpReaderSetup *setup = g_new0(QpReaderSetup, 1);
    QpPlace places[QP_MAX_UNITS];
    g_assert_cmpuint(qp_layout_set_up(&layout, setup, places), <=, QP_MAX_CHANNELS);
    for (unsigned i = 0; i < layout.n_units; i++)
        g_free(qp_unit_summary(&layout.units[i]));

    g_autofree char *text = qp_layout_to_text(&layout);
    g_assert_true(qp_layout_from_text(&again, text, NULL));
    g_autofree char *text_again = qp_layout_to_text(&again);
    g_assert_cmpstr(text_again, ==, text);
    return accepted;
}

/* Lines of NAME=VALUE. */
static GVariant *saved_setup(const char *text)
{
    GVariantBuilder saved = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{ss}"));
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) sides = g_strsplit(*line, "=", 2);
        if (g_strv_length(sides) == 2 && g_utf8_validate(*line, -1, NULL))
            g_variant_builder_add(&saved, "{ss}", sides[0], sides[1]);
    }
    return g_variant_ref_sink(g_variant_builder_end(&saved));
}

/* Whatever may be sent must stay within full scale. */
static gboolean try_signal(const QpSetup *setup)
{
    GError *error = NULL;
    QpSignalSettings sent = qp_setup_sent(setup);
    unsigned n_channels = qp_setup_n_channels(setup);
    g_autoptr(QpSignal) signal = qp_signal_new(&sent, 48000, n_channels, &error);
    if (!qp_fuzz_outcome(signal != NULL, &error))
        return FALSE;
    g_autoptr(QpBlock) block = qp_block_new(n_channels);
    qp_signal_render(signal, block, 256);
    for (size_t i = 0; i < block->n_frames; i++)
        g_assert_cmpfloat(fabs(block->channel[0][i]), <=, 1);
    return TRUE;
}

gboolean qp_fuzz_generator(const QpFuzzInput *reader)
{
    QpReference reference;
    for (unsigned c = 0; c < QP_GENERATOR_OUTPUTS; c++)
        reference.outputs[c] = (QpCalibration){18 + c, 0, FALSE};
    g_autoptr(GVariant) typed = saved_setup(reader->text);
    QpSetup setup = qp_setup_load(typed, &reference);
    g_autoptr(GVariant) saved = g_variant_ref_sink(qp_setup_save(&setup));
    QpSetup again = qp_setup_load(saved, &reference);
    g_assert_true(again.signal.type == setup.signal.type);
    g_assert_cmpfloat(again.signal.level_dbfs, ==, setup.signal.level_dbfs);
    g_assert_cmpuint(again.n_channels, ==, setup.n_channels);
    for (size_t i = 0; i < qp_n_signal_numbers; i++) {
        const QpSignalNumber *number = &qp_signal_numbers[i];
        if (setup.signal.type->takes & number->takes)
            g_assert_cmpfloat(qp_signal_number(&again.signal, number), ==,
                              qp_signal_number(&setup.signal, number));
    }
    return try_signal(&setup);
}
