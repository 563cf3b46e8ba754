/* A signal's settings by name. */
#include "signal/settings.h"

#include <glib/gi18n.h>

#include "signal/multitone.h"

#define FIELD(name) G_STRUCT_OFFSET(QpSignalSettings, name)

const QpSignalNumber qp_signal_numbers[] = {
    {"frequency", N_("Frequency"), "Hz", QP_TAKES_FREQUENCY, 0.001, 1e6, FALSE, FIELD(frequency_hz),
     NULL, N_("HZ"), N_("The frequency, or a sweep's first")},
    {"end", N_("Last frequency"), "Hz", QP_TAKES_END, 0.001, 1e6, FALSE, FIELD(end_hz),
     N_("Highest"), N_("HZ"), N_("A sweep's last frequency (20000)")},
    {"on", N_("Length"), "s", QP_TAKES_ON, 1e-6, 3600, FALSE, FIELD(on_s), NULL, N_("SECONDS"),
     N_("A burst's length (0.01)")},
    {"period", N_("Period"), "s", QP_TAKES_PERIOD, 0, 86400, FALSE, FIELD(period_s), N_("Once"),
     N_("SECONDS"), N_("Repeat a burst, an impulse or a sweep this often")},
    {"deviation", N_("Peak deviation"), "%", QP_TAKES_FLUTTER, 0, 50, FALSE,
     FIELD(deviation_percent), NULL, N_("PERCENT"), N_("The flutter's peak deviation (0.1)")},
    {"modulation", N_("Flutter rate"), "Hz", QP_TAKES_FLUTTER, 0.001, 1e4, FALSE,
     FIELD(modulation_hz), NULL, N_("HZ"), N_("The flutter's rate (4)")},
    {"tones", N_("Tones"), "", QP_TAKES_TONES, 2, QP_MAX_TONES, TRUE, FIELD(n_tones),
     N_("Table A.1"), N_("N"), N_("The multitone's number of tones (12)")},
    {"record", N_("Record length"), "", QP_TAKES_TONES, QP_MIN_RECORD_FRAMES, QP_MAX_RECORD_FRAMES,
     TRUE, FIELD(n_record), NULL, N_("FRAMES"), N_("The multitone's record length (16384)")},
};

const size_t qp_n_signal_numbers = G_N_ELEMENTS(qp_signal_numbers);

const QpSignalNumber *qp_signal_number_find(const char *name)
{
    for (size_t i = 0; i < qp_n_signal_numbers; i++)
        if (g_str_equal(name, qp_signal_numbers[i].name))
            return &qp_signal_numbers[i];
    return NULL;
}

double qp_signal_number(const QpSignalSettings *settings, const QpSignalNumber *number)
{
    return number->is_whole ? G_STRUCT_MEMBER(unsigned, settings, number->offset)
                            : G_STRUCT_MEMBER(double, settings, number->offset);
}

void qp_signal_set_number(QpSignalSettings *settings, const QpSignalNumber *number, double value)
{
    if (number->is_whole)
        G_STRUCT_MEMBER(unsigned, settings, number->offset) = (unsigned)value;
    else
        G_STRUCT_MEMBER(double, settings, number->offset) = value;
}

gboolean qp_signal_has_setting(const QpSignalType *type, const char *name)
{
    static const struct {
        const char *name;
        unsigned takes;
    } words[] = {{"level", QP_TAKES_LEVEL}, {"preset", QP_TAKES_ON}, {"set", QP_TAKES_TONES}};
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        if (g_str_equal(name, words[i].name))
            return (type->takes & words[i].takes) != 0;
    const QpSignalNumber *number = qp_signal_number_find(name);
    return !number || type->takes & number->takes;
}

gboolean qp_signal_read_bits(const char *text, unsigned *bits)
{
    static const struct {
        const char *word;
        unsigned bits;
    } words[] = {{"16", 16}, {"20", 20}, {"24", 24}, {"32", 32}, {"float", 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        if (g_ascii_strcasecmp(text, words[i].word) == 0) {
            *bits = words[i].bits;
            return TRUE;
        }
    return FALSE;
}

gboolean qp_signal_read_set(const char *text, QpSignalSettings *settings)
{
    gboolean set_b = g_ascii_strcasecmp(text, "b") == 0;
    if (!set_b && g_ascii_strcasecmp(text, "a") != 0)
        return FALSE;
    settings->set_b = set_b;
    return TRUE;
}

char *qp_signal_read_channels(const char *list, unsigned n_channels, guint64 *channels)
{
    g_auto(GStrv) words = g_strsplit(list, ",", -1);
    guint64 bits = 0, number = 0;
    for (char **word = words; *word; word++) {
        if (!g_ascii_string_to_unsigned(g_strstrip(*word), 10, 1, n_channels, &number, NULL))
            return g_strdup(*word);
        bits |= G_GUINT64_CONSTANT(1) << (number - 1);
    }
    *channels = bits;
    return NULL;
}
