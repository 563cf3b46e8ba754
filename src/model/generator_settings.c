/* What the generator is set to send, and its settings by name. */
#include "model/generator_settings.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/error.h"
#include "base/number_parse.h"
#include "report/level_text.h"

static gboolean read_number(const QpSignalNumber *number, const char *text, double *value,
                            GError **error)
{
    *value = 0;
    gboolean is_number = (number->zero && !*text) || qp_parse_number(text, number->unit, value);
    gboolean is_in_range =
        (number->zero && *value == 0) || (*value >= number->lowest && *value <= number->highest);
    if (is_number && is_in_range && (!number->is_whole || *value == floor(*value)))
        return TRUE;
    if (!qp_check_comma(text, number->unit, error))
        return FALSE;
    return qp_usage_error(error,
                          number->is_whole
                              ? _("%s takes a whole number from %.10g to %.10g%s%s, not “%s”.")
                              : _("%s takes a number from %.10g to %.10g%s%s, not “%s”."),
                          _(number->label), number->lowest, number->highest,
                          *number->unit ? " " : "", number->unit, text);
}

static void leave_altered_preset(QpSetup *setup)
{
    const QpBurstPreset *preset = setup->preset;
    if (preset &&
        (preset->frequency_hz != setup->signal.frequency_hz || preset->on_s != setup->signal.on_s ||
         preset->period_s != setup->signal.period_s))
        setup->preset = NULL;
}

static gboolean set_number(QpSetup *setup, const QpSignalNumber *number, const char *text,
                           GError **error)
{
    double value;
    if (!read_number(number, text, &value, error))
        return FALSE;
    qp_signal_set_number(&setup->signal, number, value);
    leave_altered_preset(setup);
    return TRUE;
}

static gboolean set_n_channels(QpSetup *setup, const char *text, GError **error)
{
    static const QpSignalNumber count = {.label = N_("Channels"),
                                         .unit = "",
                                         .lowest = 1,
                                         .highest = QP_GENERATOR_OUTPUTS,
                                         .is_whole = TRUE};
    double value;
    if (!read_number(&count, text, &value, error))
        return FALSE;
    setup->n_channels = (unsigned)value;
    return TRUE;
}

static double first_alignment_dbfs(const QpReference *reference)
{
    return qp_calibration_alignment_dbfs(reference->outputs[0]);
}

/* The typed level carries over, unless it is above the new signal's default. */
static gboolean set_signal(QpSetup *setup, const char *id, const QpReference *reference,
                           GError **error)
{
    const QpSignalType *type = qp_signal_type_find(id);
    if (!type)
        return qp_usage_error(error, _("There is no signal “%s”."), id);
    if (type == setup->signal.type)
        return TRUE;
    QpSignalSettings signal = qp_signal_defaults(type, first_alignment_dbfs(reference));
    if (type->takes & QP_TAKES_LEVEL &&
        qp_level_dbfs(setup->level, reference->outputs[0]) > signal.level_dbfs)
        setup->level =
            qp_level_from_dbfs(signal.level_dbfs, setup->level.unit, reference->outputs[0]);
    signal.bits = setup->signal.bits;
    signal.muted = setup->signal.muted;
    signal.inverted = setup->signal.inverted;
    setup->signal = signal;
    setup->preset = NULL;
    setup->steady = FALSE;
    return TRUE;
}

static gboolean set_level(QpSetup *setup, const char *text, GError **error)
{
    QpLevel level;
    if (!qp_parse_level(text, QP_UNIT_DBFS, &level, error))
        return FALSE;
    setup->level = level;
    return TRUE;
}

static gboolean set_preset(QpSetup *setup, const char *id, GError **error)
{
    const QpBurstPreset *preset = qp_burst_preset_find(id);
    if (!preset && *id)
        return qp_usage_error(error, _("There is no preset “%s”."), id);
    setup->preset = preset;
    if (preset)
        qp_burst_preset_apply(preset, &setup->signal);
    return TRUE;
}

static gboolean set_set(QpSetup *setup, const char *text, GError **error)
{
    return qp_signal_read_set(text, &setup->signal) ||
           qp_usage_error(error, _("The set is a or b, not “%s”."), text);
}

static gboolean set_bits(QpSetup *setup, const char *text, GError **error)
{
    return qp_signal_read_bits(text, &setup->signal.bits) ||
           qp_usage_error(error, _("The word length is 16, 20, 24, 32 or float, not “%s”."), text);
}

static gboolean read_channels(const char *list, guint64 *channels, GError **error)
{
    g_autofree char *wrong = qp_signal_read_channels(list, QP_GENERATOR_OUTPUTS, channels);
    return !wrong || qp_usage_error(error, _("“%s” is not a channel from 1 to %d."), wrong,
                                    QP_GENERATOR_OUTPUTS);
}

static gboolean set_muted(QpSetup *setup, const char *list, GError **error)
{
    return read_channels(list, &setup->signal.muted, error);
}

static gboolean set_inverted(QpSetup *setup, const char *list, GError **error)
{
    return read_channels(list, &setup->signal.inverted, error);
}

gboolean qp_setup_set(QpSetup *setup, const char *name, const char *text,
                      const QpReference *reference, GError **error)
{
    static const struct {
        const char *name;
        gboolean (*set)(QpSetup *setup, const char *text, GError **error);
    } words[] = {
        {"level", set_level},     {"preset", set_preset},       {"set", set_set},
        {"bits", set_bits},       {"channels", set_n_channels}, {"mute", set_muted},
        {"invert", set_inverted},
    };
    if (!qp_signal_has_setting(setup->signal.type, name))
        return qp_usage_error(error, _("The signal “%s” has no setting “%s”."),
                              setup->signal.type->id, name);
    if (g_str_equal(name, "signal"))
        return set_signal(setup, text, reference, error);
    if (qp_signal_number_find(name))
        return set_number(setup, qp_signal_number_find(name), text, error);
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        if (g_str_equal(name, words[i].name))
            return words[i].set(setup, text, error);
    return qp_usage_error(error, _("The generator has no setting “%s”."), name);
}

void qp_setup_reckon(QpSetup *setup, const QpReference *reference)
{
    QpSignalSettings *signal = &setup->signal;
    QpLevel level = signal->type->takes & QP_TAKES_LEVEL
                        ? setup->level
                        : (QpLevel){signal->type->step_db, QP_UNIT_DBU0S};
    signal->level_dbfs =
        qp_level_spread(level, reference->outputs, qp_setup_n_channels(setup), signal->trim_db);
}

QpCalibration qp_setup_calibration(const QpSetup *setup, const QpReference *reference)
{
    QpCalibration calibration = reference->outputs[0];
    for (unsigned c = 1; c < qp_setup_n_channels(setup); c++)
        calibration.is_assumed |= reference->outputs[c].is_assumed;
    return calibration;
}

QpSignalSettings qp_setup_sent(const QpSetup *setup)
{
    QpSignalSettings sent = setup->signal;
    if (setup->steady)
        sent.type = qp_signal_type_find("sine");
    return sent;
}

unsigned qp_setup_n_channels(const QpSetup *setup)
{
    const QpSignalType *type = setup->signal.type;
    /* This ident alone has a form for several numbers of channels. */
    if (g_str_equal(type->id, "ebu-multichannel") && setup->n_channels > 2)
        return setup->n_channels;
    return type->n_channels ? type->n_channels : setup->n_channels;
}

static void save_channels(GVariantBuilder *saved, const char *name, guint64 channels)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (unsigned c = 0; c < QP_GENERATOR_OUTPUTS; c++)
        if (channels >> c & 1)
            g_string_append_printf(list, "%s%u", list->len ? "," : "", c + 1);
    g_variant_builder_add(saved, "{ss}", name, list->str);
}

GVariant *qp_setup_save(const QpSetup *setup)
{
    const QpSignalSettings *signal = &setup->signal;
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    GVariantBuilder saved = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{ss}"));
    g_variant_builder_add(&saved, "{ss}", "signal", signal->type->id);
    for (size_t i = 0; i < qp_n_signal_numbers; i++) {
        const QpSignalNumber *number = &qp_signal_numbers[i];
        if (signal->type->takes & number->takes)
            g_variant_builder_add(
                &saved, "{ss}", number->name,
                g_ascii_dtostr(text, sizeof text, qp_signal_number(signal, number)));
    }
    g_variant_builder_add(&saved, "{ss}", "channels",
                          g_ascii_dtostr(text, sizeof text, setup->n_channels));
    g_autofree char *level = g_strconcat(g_ascii_dtostr(text, sizeof text, setup->level.value), " ",
                                         qp_level_unit_symbol(setup->level.unit), NULL);
    g_variant_builder_add(&saved, "{ss}", "level", level);
    g_variant_builder_add(&saved, "{ss}", "preset", setup->preset ? setup->preset->id : "");
    g_variant_builder_add(&saved, "{ss}", "set", signal->set_b ? "b" : "a");
    g_variant_builder_add(&saved, "{ss}", "bits",
                          signal->bits ? g_ascii_dtostr(text, sizeof text, signal->bits) : "float");
    save_channels(&saved, "mute", signal->muted);
    save_channels(&saved, "invert", signal->inverted);
    return g_variant_builder_end(&saved);
}

QpSetup qp_setup_load(GVariant *saved, const QpReference *reference)
{
    QpSetup setup = {
        .signal =
            qp_signal_defaults(qp_signal_type_find("alignment"), first_alignment_dbfs(reference)),
        .level = {first_alignment_dbfs(reference), QP_UNIT_DBFS},
        .n_channels = 2,
    };
    GVariantIter each;
    g_variant_iter_init(&each, saved);
    for (const char *name, *text; g_variant_iter_next(&each, "{&s&s}", &name, &text);)
        qp_setup_set(&setup, name, text, reference, NULL);
    qp_setup_reckon(&setup, reference);
    return setup;
}
