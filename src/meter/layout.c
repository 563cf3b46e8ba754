/* What the Meters page shows: a row of units, and what the engine must compute for them. */
#include "meter/layout.h"

#include <glib/gi18n.h>

#include "base/error.h"

G_STATIC_ASSERT(QP_MAX_CHANNELS *QP_MAX_UNITS <= (int)QP_MAX_PROBES);
G_STATIC_ASSERT(QP_MAX_UNITS <= (int)QP_MAX_PAIRS);

static const double matrix_gain_db[QP_N_MATRICES] = {0, -3, -6};
static const double side_boost_db = 20;

const QpFaceInfo qp_faces[QP_N_FACES] = {
    {"needle", N_("Needles"), 1, 2, TRUE},
    {"bars", N_("Bars"), 1, QP_MAX_CHANNELS, TRUE},
    {"goniometer", N_("Goniometer"), 2, 2, FALSE},
    {"correlation", N_("Correlation"), 2, 2, FALSE},
    {"loudness", N_("Loudness"), 1, QP_MAX_LOUDNESS_CHANNELS, FALSE},
};

static gboolean read_input(const char **text, unsigned *channel)
{
    *text += strspn(*text, " ");
    if (!g_ascii_isdigit(**text))
        return FALSE;
    char *end;
    guint64 input = g_ascii_strtoull(*text, &end, 10);
    *text = end + strspn(end, " ");
    *channel = (unsigned)input - 1;
    return input >= 1 && input <= QP_MAX_CHANNELS;
}

static gboolean read_range(QpUnit *unit, const char **text)
{
    unsigned first;
    if (!read_input(text, &first))
        return FALSE;
    unsigned last = first;
    if (**text == '-') {
        ++*text;
        if (!read_input(text, &last) || last < first)
            return FALSE;
    }
    for (unsigned channel = first; channel <= last; channel++) {
        if (memchr(unit->channels, (int)channel, unit->n_channels))
            return FALSE;
        unit->channels[unit->n_channels++] = (guint8)channel;
    }
    *text += **text == ',';
    return TRUE;
}

static gboolean check_count(const QpUnit *unit, GError **error)
{
    const QpFaceInfo *face = &qp_faces[unit->face];
    if (unit->n_channels < face->fewest_channels || unit->n_channels > face->most_channels)
        return qp_usage_error(error,
                              face->fewest_channels == face->most_channels
                                  ? _("This face needs exactly %u inputs.")
                                  : _("This face shows at most %u inputs. Bars can show them all."),
                              face->most_channels);
    if (unit->face == QP_FACE_LOUDNESS && unit->n_channels == QP_MAX_LOUDNESS_CHANNELS - 1)
        return qp_usage_error(
            error, _("Seven inputs have no usual order. Give six for 5.1, or eight for 7.1."));
    return TRUE;
}

gboolean qp_unit_set_channels(QpUnit *unit, const char *text, GError **error)
{
    QpUnit next = *unit;
    next.n_channels = 0;
    do {
        if (!read_range(&next, &text))
            return qp_usage_error(error,
                                  _("List inputs from 1 to %d, each once, as in “1, 2” or “1-8”."),
                                  QP_MAX_CHANNELS);
    } while (text[strspn(text, " ")]);
    if (!check_count(&next, error))
        return FALSE;
    *unit = next;
    return TRUE;
}

char *qp_unit_channels_text(const QpUnit *unit)
{
    GString *text = g_string_new(NULL);
    for (unsigned i = 0; i < unit->n_channels; i++) {
        g_string_append_printf(text, "%s%d", i ? ", " : "", unit->channels[i] + 1);
        unsigned last = i;
        while (last + 1 < unit->n_channels && unit->channels[last + 1] == unit->channels[last] + 1)
            last++;
        if (last >= i + 2) {
            g_string_append_printf(text, "-%d", unit->channels[last] + 1);
            i = last;
        }
    }
    return g_string_free(text, FALSE);
}

void qp_unit_set_face(QpUnit *unit, QpFace face)
{
    unit->face = face;
    if (unit->n_channels < qp_faces[face].fewest_channels)
        unit->channels[unit->n_channels++] = unit->channels[0] ^ 1;
    while (!check_count(unit, NULL))
        unit->n_channels--;
}

void qp_unit_set_label(QpUnit *unit, const char *label)
{
    g_autofree char *valid = g_utf8_make_valid(label, -1);
    g_utf8_strncpy(unit->label, valid, QP_LABEL_CHARS);
}

gboolean qp_unit_is_matrixed(const QpUnit *unit)
{
    return qp_faces[unit->face].has_type && unit->n_channels == 2 && unit->matrix != QP_MATRIX_NONE;
}

/* Inputs are named as loudspeakers where they are the first two, or the first six, in order. */
static gboolean has_roles(const QpUnit *unit)
{
    for (unsigned i = 0; i < unit->n_channels; i++)
        if (unit->channels[i] != i)
            return FALSE;
    return unit->n_channels == 2 || unit->n_channels == 6;
}

char *qp_unit_channel_name(const QpUnit *unit, unsigned index)
{
    if (qp_unit_is_matrixed(unit) && index == 0)
        return g_strdup("M");
    if (qp_unit_is_matrixed(unit))
        return g_strdup(unit->side_boost ? "S+20" : "S");
    if (!has_roles(unit))
        return g_strdup_printf("%d", unit->channels[index] + 1);
    QpRole roles[QP_MAX_CHANNELS];
    qp_roles_default(roles, unit->n_channels);
    return g_strdup(qp_role_label(roles[index]));
}

char *qp_unit_summary(const QpUnit *unit)
{
    g_autofree char *channels = qp_unit_channels_text(unit);
    GString *text = g_string_new(NULL);
    g_string_append(text, qp_faces[unit->face].has_type ? _(unit->type->name)
                                                        : _(qp_faces[unit->face].name));
    if (qp_unit_is_matrixed(unit))
        g_string_append_printf(text, " · M%g", -matrix_gain_db[unit->matrix]);
    g_string_append(text, " · ");
    g_string_append_printf(text, _("in %s"), channels);
    return g_string_free(text, FALSE);
}

unsigned qp_layout_duplicate(QpLayout *layout, unsigned index)
{
    g_return_val_if_fail(layout->n_units < QP_MAX_UNITS, index);
    QpUnit *unit = &layout->units[index];
    memmove(unit + 1, unit, (layout->n_units++ - index) * sizeof *unit);
    unit[1].label[0] = '\0';
    if (unit->face == QP_FACE_LOUDNESS)
        qp_unit_set_face(&unit[1], QP_FACE_BARS);
    return index + 1;
}

unsigned qp_layout_remove(QpLayout *layout, unsigned index)
{
    g_return_val_if_fail(layout->n_units > 1, index);
    QpUnit *unit = &layout->units[index];
    memmove(unit, unit + 1, (--layout->n_units - index) * sizeof *unit);
    return MIN(index, layout->n_units - 1);
}

unsigned qp_layout_move(QpLayout *layout, unsigned index, int step)
{
    unsigned other = index + step;
    if (other >= layout->n_units)
        return index;
    QpUnit moved = layout->units[index];
    layout->units[index] = layout->units[other];
    layout->units[other] = moved;
    return other;
}

int qp_layout_find_loudness(const QpLayout *layout)
{
    for (unsigned i = 0; i < layout->n_units; i++)
        if (layout->units[i].face == QP_FACE_LOUDNESS)
            return (int)i;
    return -1;
}

static QpProbe probe_for(const QpUnit *unit, unsigned index)
{
    if (unit->face == QP_FACE_LOUDNESS)
        return (QpProbe){.type = qp_meter_type_find("true-peak"), .channel = unit->channels[index]};
    if (!qp_unit_is_matrixed(unit))
        return (QpProbe){.type = unit->type, .channel = unit->channels[index]};
    return (QpProbe){
        .type = unit->type,
        .channel = unit->channels[0],
        .mix = index == 0 ? QP_MIX_SUM : QP_MIX_DIFFERENCE,
        .partner = unit->channels[1],
        .gain_db = matrix_gain_db[unit->matrix] + (index && unit->side_boost ? side_boost_db : 0),
    };
}

static void weigh_channels(const QpUnit *unit, QpReaderSetup *setup)
{
    QpRole roles[QP_MAX_CHANNELS];
    qp_roles_default(roles, unit->n_channels);
    for (unsigned i = 0; i < unit->n_channels; i++)
        setup->loudness_weights[unit->channels[i]] = qp_loudness_weight(roles[i]);
}

static QpPlace place_unit(const QpUnit *unit, QpReaderSetup *setup)
{
    QpPlace place = {.first_probe = setup->n_probes, .pair = setup->n_pairs};
    if (unit->face == QP_FACE_GONIOMETER || unit->face == QP_FACE_CORRELATION) {
        setup->pairs[setup->n_pairs++] = (QpPair){unit->channels[0], unit->channels[1]};
        return place;
    }
    for (; place.n_probes < unit->n_channels; place.n_probes++)
        setup->probes[setup->n_probes++] = probe_for(unit, place.n_probes);
    if (unit->face == QP_FACE_LOUDNESS)
        weigh_channels(unit, setup);
    return place;
}

static unsigned n_inputs_for(const QpUnit *unit)
{
    unsigned n_inputs = 0;
    for (unsigned i = 0; i < unit->n_channels; i++)
        n_inputs = MAX(n_inputs, unit->channels[i] + 1U);
    return n_inputs;
}

/* If it has any channel from this one on. */
static void clear_loudness(QpReaderSetup *setup, unsigned first_channel)
{
    for (unsigned c = first_channel; c < QP_MAX_CHANNELS; c++)
        if (setup->loudness_weights[c] != 0)
            memset(setup->loudness_weights, 0, sizeof setup->loudness_weights);
}

unsigned qp_layout_set_up(const QpLayout *layout, QpReaderSetup *setup, QpPlace *places)
{
    unsigned n_inputs = 0;
    for (unsigned i = 0; i < layout->n_units; i++)
        n_inputs = MAX(n_inputs, n_inputs_for(&layout->units[i]));
    clear_loudness(setup, qp_layout_find_loudness(layout) < 0 ? n_inputs : 0);
    setup->n_probes = setup->n_pairs = 0;
    for (unsigned i = 0; i < layout->n_units; i++)
        places[i] = place_unit(&layout->units[i], setup);
    return n_inputs;
}
