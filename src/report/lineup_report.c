/* A line-up's verdict, in plain words, as a table and as JSON. */
#include "report/lineup_report.h"

#include <glib/gi18n.h>

#include "base/number_format.h"
#include "dsp/roles.h"
#include "meter/alignment.h"
#include "report/level_text.h"

/* One frame of delay at 48 kHz is 7.5° at 1 kHz. */
static const double notable_degrees = 5;

static const struct {
    const char *id, *name;
} signals[] = {
    [QP_LINEUP_NONE] = {"none", N_("No line-up signal")},
    [QP_LINEUP_TONE] = {"tone", N_("Steady tone")},
    [QP_LINEUP_THREE_LEVEL] = {"three-level", N_("Three-level signal")},
    [QP_LINEUP_EBU_IDENT] = {"ebu-ident", N_("EBU stereo ident")},
    [QP_LINEUP_GLITS] = {"glits", N_("GLITS")},
    [QP_LINEUP_BLITS] = {"blits", N_("BLITS")},
    [QP_LINEUP_EBU_MULTICHANNEL] = {"ebu-multichannel", N_("EBU multichannel ident")},
};

typedef struct {
    const QpLineup *lineup;
    const QpVerdict *verdict;
    unsigned channel;
    const char *name;
} Subject;

const char *qp_lineup_signal_name(QpLineupSignal signal)
{
    return _(signals[signal].name);
}

const char *qp_lineup_needs(void)
{
    return _("It takes a second of steady tone, or a whole cycle of an ident or of the three-level "
             "signal.");
}

static QpRole role_of_leg(const QpLineup *lineup, int leg)
{
    QpRole roles[QP_MAX_CHANNELS];
    qp_roles_default(roles, lineup->n_legs);
    return lineup->n_legs > 1 && leg >= 0 && leg < (int)lineup->n_legs ? roles[leg] : QP_ROLE_OTHER;
}

char *qp_lineup_channel_name(const QpLineup *lineup, unsigned channel)
{
    QpRole role = role_of_leg(lineup, (int)(lineup->n_legs == 2 ? channel % 2 : channel));
    if (lineup->n_legs == 1 && lineup->n_channels == 2)
        role = channel ? QP_ROLE_RIGHT : QP_ROLE_LEFT;
    if (lineup->has_layout)
        role = lineup->roles[channel];
    const char *label = lineup->n_channels > 1 ? qp_role_label(role) : "";
    return g_strchomp(g_strdup_printf("%u %s", channel + 1, label));
}

const char *qp_lineup_carried_by(const QpLineup *lineup, unsigned channel)
{
    int leg = lineup->channels[channel].leg;
    if (leg < 0)
        return leg == QP_LEG_SUM ? _("the sum") : _("nothing");
    return lineup->n_legs > 1 ? qp_role_label(role_of_leg(lineup, leg)) : _("tone");
}

static char *say_level(Subject s)
{
    double error_db = s.verdict->error_db[s.channel];
    g_autofree char *size = qp_format_number(fabs(error_db), 2, "dB");
    gboolean is_common = s.lineup->n_channels > 1;
    for (unsigned c = 0; c < s.lineup->n_channels; c++)
        is_common &= round(100 * s.verdict->error_db[c]) == round(100 * error_db);
    if (is_common)
        return g_strdup_printf(
            error_db > 0 ? _("Every channel is %s high.") : _("Every channel is %s low."), size);
    return g_strdup_printf(error_db > 0 ? _("Channel %s is %s high.") : _("Channel %s is %s low."),
                           s.name, size);
}

static char *say_imbalance(Subject s)
{
    g_autofree char *size = qp_format_number(s.verdict->balance_db, 2, "dB");
    return g_strdup_printf(_("The channels differ in level by %s."), size);
}

static char *say_swapped(Subject s)
{
    if (s.lineup->n_channels == 2 && s.lineup->n_legs == 2 &&
        s.verdict->channels[QP_FAULT_SWAPPED] == 3)
        return g_strdup(_("Left and right are swapped."));
    return g_strdup_printf(_("Channel %s carries %s."), s.name,
                           qp_lineup_carried_by(s.lineup, s.channel));
}

static char *say_inverted(Subject s)
{
    if (s.lineup->n_channels == 2)
        return g_strdup(_("One leg is inverted, so the two will cancel in mono."));
    return g_strdup_printf(_("Channel %s is inverted."), s.name);
}

static char *say_missing(Subject s)
{
    if (s.lineup->channels[s.channel].leg == QP_LEG_NONE)
        return g_strdup_printf(_("Channel %s has no tone."), s.name);
    return g_strdup_printf(_("Channel %s has lost its own leg, and carries a copy of %s."), s.name,
                           qp_lineup_carried_by(s.lineup, s.channel));
}

static char *say_mono(Subject s)
{
    if (s.verdict->channels[QP_FAULT_MONO] == G_MAXUINT64 >> (64 - s.lineup->n_channels))
        return g_strdup(_("The legs have been summed to mono."));
    return g_strdup_printf(_("Channel %s carries the sum of the legs."), s.name);
}

static char *say_compressed(Subject s)
{
    const QpLineupChannel *channel = &s.lineup->channels[s.channel];
    g_autofree char *high = qp_format_signed(channel->high_step_db, 1, "dB");
    g_autofree char *low = qp_format_signed(channel->low_step_db, 1, "dB");
    return g_strdup_printf(_("On channel %s the permitted maximum is at %s, and should be at +9. "
                             "The measurement signal is at %s, and should be at -12."),
                           s.name, high, low);
}

static const struct {
    const char *id, *headline;
    char *(*say)(Subject subject);
} faults[] = {
    [QP_FAULT_LEVEL] = {"level", N_("Wrong level"), say_level},
    [QP_FAULT_IMBALANCE] = {"imbalance", N_("Out of balance"), say_imbalance},
    [QP_FAULT_SWAPPED] = {"swapped", N_("Legs swapped"), say_swapped},
    [QP_FAULT_INVERTED] = {"inverted", N_("Leg inverted"), say_inverted},
    [QP_FAULT_MISSING] = {"missing", N_("Leg missing"), say_missing},
    [QP_FAULT_MONO] = {"mono", N_("Summed to mono"), say_mono},
    [QP_FAULT_COMPRESSED] = {"compressed", N_("Compressed"), say_compressed},
};

static const QpFault gravest_first[] = {QP_FAULT_MISSING,  QP_FAULT_MONO,       QP_FAULT_SWAPPED,
                                        QP_FAULT_INVERTED, QP_FAULT_COMPRESSED, QP_FAULT_LEVEL,
                                        QP_FAULT_IMBALANCE};

const char *qp_verdict_headline(const QpLineup *lineup, const QpVerdict *verdict)
{
    for (size_t i = 0; i < G_N_ELEMENTS(gravest_first); i++)
        if (verdict->channels[gravest_first[i]])
            return _(faults[gravest_first[i]].headline);
    return verdict->passed ? _("Lined up") : qp_lineup_signal_name(lineup->signal);
}

/* A sentence that is about all the channels stands once. */
static void add_sentence(GPtrArray *sentences, char *sentence)
{
    if (sentence && !g_ptr_array_find_with_equal_func(sentences, sentence, g_str_equal, NULL))
        g_ptr_array_add(sentences, sentence);
    else
        g_free(sentence);
}

static void say_of_each(GPtrArray *sentences, Subject s, guint64 channels, char *(*say)(Subject))
{
    for (s.channel = 0; s.channel < s.lineup->n_channels; s.channel++)
        if (channels >> s.channel & 1) {
            g_autofree char *name = qp_lineup_channel_name(s.lineup, s.channel);
            s.name = name;
            add_sentence(sentences, say(s));
        }
}

static char *remark_on_phase(Subject s)
{
    double degrees = s.lineup->channels[s.channel].phase_degrees;
    g_autofree char *size = qp_format_signed(degrees, 0, "");
    if (!(fabs(remainder(degrees, 180)) > notable_degrees))
        return NULL;
    return g_strdup_printf(_("Channel %s is at %s° of phase, which suggests a delay or a filter."),
                           s.name, size);
}

static char *remark_on_level(Subject s)
{
    double error_db = s.verdict->error_db[s.channel];
    if (fabs(error_db - QP_MEASUREMENT_STEP_DB) < 1)
        return g_strdup(_("The far end may be sending the measurement signal."));
    if (fabs(error_db - QP_PERMITTED_MAX_STEP_DB) < 1)
        return g_strdup(_("The far end may be sending the permitted maximum."));
    return NULL;
}

GStrv qp_verdict_sentences(const QpLineup *lineup, const QpVerdict *verdict)
{
    GPtrArray *sentences = g_ptr_array_new();
    Subject subject = {.lineup = lineup, .verdict = verdict};
    for (size_t i = 0; i < G_N_ELEMENTS(gravest_first); i++)
        say_of_each(sentences, subject, verdict->channels[gravest_first[i]],
                    faults[gravest_first[i]].say);
    say_of_each(sentences, subject, G_MAXUINT64, remark_on_phase);
    if (lineup->signal == QP_LINEUP_TONE)
        say_of_each(sentences, subject, verdict->channels[QP_FAULT_LEVEL], remark_on_level);
    if (verdict->passed && lineup->n_legs == 1 && lineup->n_channels > 1)
        add_sentence(sentences,
                     g_strdup(_("Only an ident can show that legs are swapped or summed.")));
    g_ptr_array_add(sentences, NULL);
    return (GStrv)g_ptr_array_free(sentences, FALSE);
}

QpTable *qp_lineup_table(const QpLineup *lineup, const QpVerdict *verdict)
{
    if (lineup->signal == QP_LINEUP_NONE)
        return NULL;
    QpTable *table = qp_table_new(TRUE, ~G_GUINT64_CONSTANT(3));
    qp_table_add_row(table, _("Channel"), _("Carries"), _("Error"), _("Level"), _("On the wire"),
                     _("Frequency"), _("Phase"));
    for (unsigned c = 0; c < lineup->n_channels; c++) {
        const QpLineupChannel *channel = &lineup->channels[c];
        qp_table_add_row(table);
        qp_table_take(table, qp_lineup_channel_name(lineup, c));
        qp_table_add(table, qp_lineup_carried_by(lineup, c));
        qp_table_take(table, qp_format_signed(verdict->error_db[c], 2, "dBu0s"));
        qp_table_take(table, qp_format_number(channel->level_dbfs, 2, "dBFS"));
        qp_table_take(table, qp_format_level_as(channel->level_dbfs, QP_UNIT_DBU,
                                                verdict->calibrations[c], 2));
        qp_table_take(table, qp_format_number(channel->frequency_hz, 2, "Hz"));
        qp_table_take(table, qp_format_signed(channel->phase_degrees, 1, "°"));
    }
    return table;
}

static void add_faults(JsonBuilder *json, const QpVerdict *verdict, guint64 channels)
{
    qp_json_begin_array(json, "faults");
    for (int fault = 0; fault < QP_N_FAULTS; fault++)
        if (verdict->channels[fault] & channels)
            qp_json_text(json, NULL, faults[fault].id);
    json_builder_end_array(json);
}

static void add_channel(JsonBuilder *json, const QpLineup *lineup, const QpVerdict *verdict,
                        unsigned c)
{
    const QpLineupChannel *channel = &lineup->channels[c];
    const char *leg = lineup->n_legs > 1 ? qp_role_id(role_of_leg(lineup, channel->leg)) : "tone";
    qp_json_begin_object(json, NULL);
    qp_json_number(json, "error_db", verdict->error_db[c]);
    qp_json_number(json, "frequency_hz", channel->frequency_hz);
    qp_level_add_json(json, channel->level_dbfs, verdict->calibrations[c]);
    qp_json_number(json, "phase_degrees", channel->phase_degrees);
    qp_json_text(json, "carries",
                 channel->leg >= 0            ? leg
                 : channel->leg == QP_LEG_SUM ? "sum"
                                              : NULL);
    if (lineup->signal == QP_LINEUP_THREE_LEVEL) {
        qp_json_number(json, "measurement_step_db", channel->low_step_db);
        qp_json_number(json, "permitted_max_step_db", channel->high_step_db);
    }
    add_faults(json, verdict, G_GUINT64_CONSTANT(1) << c);
    json_builder_end_object(json);
}

void qp_lineup_add_json(JsonBuilder *json, const QpLineup *lineup, const QpVerdict *verdict)
{
    qp_json_text(json, "signal", signals[lineup->signal].id);
    add_faults(json, verdict, G_MAXUINT64);
    qp_json_number(json, "balance_db", verdict->balance_db);
    qp_json_begin_array(json, "channels");
    for (unsigned c = 0; c < lineup->n_channels; c++)
        add_channel(json, lineup, verdict, c);
    json_builder_end_array(json);
}
