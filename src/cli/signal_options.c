/* The operand and the options that choose a test signal. */
#include "cli/signal_options.h"

#include <glib/gi18n.h>

#include "base/suggest.h"
#include "cli/output.h"
#include "signal/multitone.h"
#include "signal/settings.h"

static const double lowest_dbfs = -300;

static void declare_numbers(QpSignalOptions *signal, QpOptions *options)
{
    for (size_t i = 0; i < qp_n_signal_numbers; i++) {
        const QpSignalNumber *number = &qp_signal_numbers[i];
        const char *argument = _(number->argument), *help = _(number->help);
        QpRange range = {number->lowest, number->highest, number->unit};
        gpointer value = G_STRUCT_MEMBER_P(&signal->given, number->offset);
        if (number->is_whole)
            qp_options_whole(options, number->name, argument, help, range, value);
        else
            qp_options_number(options, number->name, argument, help, range, value);
    }
}

static void explain(QpOptions *options)
{
    g_autoptr(QpTable) signals = qp_table_new(FALSE, 0);
    for (size_t i = 0; i < qp_n_signal_types; i++)
        qp_table_add_term(signals, qp_signal_types[i].id, _(qp_signal_types[i].description));
    g_autofree char *signals_text = qp_table_to_text(signals);
    qp_options_explain(options, _("Signals:"), signals_text);

    g_autoptr(QpTable) presets = qp_table_new(FALSE, 0);
    for (size_t i = 0; i < qp_n_burst_presets; i++) {
        g_autofree char *expectation = qp_burst_preset_expectation(&qp_burst_presets[i]);
        qp_table_add_term(presets, qp_burst_presets[i].id, expectation);
    }
    g_autofree char *presets_text = qp_table_to_text(presets);
    qp_options_explain(options, _("Burst presets:"), presets_text);
}

void qp_signal_options_declare(QpSignalOptions *signal, QpOptions *options)
{
    qp_options_level(options, "level",
                     _("Such as -18, +4dBu, 0dBu0s or 775mV (the signal's usual)"), NULL,
                     &signal->level);
    declare_numbers(signal, options);
    qp_options_text(options, "preset", _("NAME"), _("A burst from a standard's table"),
                    &signal->preset_id);
    qp_options_text(options, "set", "a|b", _("The multitone's set (a)"), &signal->set);
    qp_options_text(options, "bits", "16|20|24|32|float",
                    _("The word to dither to (24 in a file, float on JACK)"), &signal->bits);
    qp_options_text(options, "mute", _("LIST"), _("Silence these channels, such as 2,4"),
                    &signal->muted);
    qp_options_text(options, "invert", _("LIST"), _("Invert these channels"), &signal->inverted);
    qp_options_alignment(options, &signal->alignment_dbfs);
    explain(options);
}

static const QpSignalType *find_type(const char *id, GError **error)
{
    const QpSignalType *type = id ? qp_signal_type_find(id) : NULL;
    if (!id) {
        qp_usage_error(error, _("Name a signal. “%s --help” lists them."), g_get_prgname());
    } else if (!type) {
        g_autofree const char **ids = g_new0(const char *, qp_n_signal_types + 1);
        for (size_t i = 0; i < qp_n_signal_types; i++)
            ids[i] = qp_signal_types[i].id;
        g_autofree char *nearest = qp_nearest_names(id, ids, 3);
        qp_usage_error(error, _("There is no signal “%s”. The nearest are: %s."), id, nearest);
    }
    return type;
}

static gboolean take_preset(QpSignalOptions *signal, const QpOptions *options, GError **error)
{
    if (!signal->preset_id || !(signal->settings.type->takes & QP_TAKES_ON))
        return TRUE;
    signal->preset = qp_burst_preset_find(signal->preset_id);
    if (!signal->preset)
        return qp_usage_error(error, _("There is no preset “%s”. “%s --help” lists them."),
                              signal->preset_id, g_get_prgname());
    if (qp_options_given(options, "on") || qp_options_given(options, "frequency") ||
        qp_options_given(options, "period"))
        return qp_usage_error(error, _("A preset sets --frequency, --on and --period itself."));
    qp_burst_preset_apply(signal->preset, &signal->settings);
    return TRUE;
}

static gboolean take_set(QpSignalOptions *signal, GError **error)
{
    return !signal->set || qp_signal_read_set(signal->set, &signal->settings) ||
           qp_usage_error(error, _("--set takes a or b, not “%s”."), signal->set);
}

static void note_if_idle(const QpSignalType *type, const QpOptions *options, const char *name)
{
    if (qp_options_given(options, name) && !qp_signal_has_setting(type, name))
        qp_say(_("--%s does nothing to the signal “%s”."), name, type->id);
}

gboolean qp_parse_bits(const char *text, unsigned *bits, GError **error)
{
    return qp_signal_read_bits(text, bits) ||
           qp_usage_error(error, _("--bits takes 16, 20, 24, 32 or float, not “%s”."), text);
}

static gboolean take_bits(QpSignalOptions *signal, unsigned default_bits, GError **error)
{
    signal->settings.bits = default_bits;
    return !signal->bits || qp_parse_bits(signal->bits, &signal->settings.bits, error);
}

static QpLevel default_level(const QpSignalType *type, unsigned n_tones)
{
    if (type->takes & QP_TAKES_TONES)
        return (QpLevel){qp_multitone_default_dbfs(n_tones), QP_UNIT_DBFS};
    return type->level_dbfs < 0 ? (QpLevel){type->level_dbfs, QP_UNIT_DBFS}
                                : (QpLevel){type->step_db, QP_UNIT_DBU0S};
}

gboolean qp_signal_options_choose(QpSignalOptions *signal, const QpOptions *options,
                                  unsigned default_bits, GError **error)
{
    const QpSignalType *type = find_type(qp_options_operands(options)[0], error);
    if (!type)
        return FALSE;
    signal->settings = qp_signal_defaults(type, signal->alignment_dbfs);
    if (!qp_options_given(options, "level"))
        signal->level = default_level(type, signal->given.n_tones);
    for (size_t i = 0; i < qp_n_signal_numbers; i++) {
        const QpSignalNumber *number = &qp_signal_numbers[i];
        if (qp_options_given(options, number->name))
            qp_signal_set_number(&signal->settings, number,
                                 qp_signal_number(&signal->given, number));
        note_if_idle(type, options, number->name);
    }
    note_if_idle(type, options, "preset");
    note_if_idle(type, options, "set");
    return take_preset(signal, options, error) && take_set(signal, error) &&
           take_bits(signal, default_bits, error);
}

static gboolean read_channels(const char *option, const char *list, unsigned n_channels,
                              guint64 *bits, GError **error)
{
    g_autofree char *wrong = list ? qp_signal_read_channels(list, n_channels, bits) : NULL;
    return !wrong || qp_usage_error(error, _("--%s takes channels from 1 to %u, not “%s”."), option,
                                    n_channels, wrong);
}

gboolean qp_signal_options_switch(QpSignalOptions *signal, unsigned n_channels, GError **error)
{
    return read_channels("mute", signal->muted, n_channels, &signal->settings.muted, error) &&
           read_channels("invert", signal->inverted, n_channels, &signal->settings.inverted, error);
}

gboolean qp_signal_options_level(QpSignalOptions *signal, const QpCalibration *calibrations,
                                 unsigned n_channels, GError **error)
{
    QpSignalSettings *settings = &signal->settings;
    settings->level_dbfs =
        qp_level_spread(signal->level, calibrations, n_channels, settings->trim_db);
    return settings->level_dbfs >= lowest_dbfs ||
           qp_usage_error(error, _("--level takes nothing below %g dBFS."), lowest_dbfs);
}
