/* Which loudspeaker each channel of a programme is meant for. */
#include "dsp/roles.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "dsp/block.h"

#define FRONT QP_ROLE_LEFT, QP_ROLE_RIGHT
#define FRONT_AND_LFE FRONT, QP_ROLE_CENTRE, QP_ROLE_LFE
#define SURROUNDS QP_ROLE_LEFT_SURROUND, QP_ROLE_RIGHT_SURROUND
#define BACKS QP_ROLE_LEFT_BACK, QP_ROLE_RIGHT_BACK
#define TOP_FRONTS QP_ROLE_LEFT_TOP_FRONT, QP_ROLE_RIGHT_TOP_FRONT
#define TOP_BACKS QP_ROLE_LEFT_TOP_BACK, QP_ROLE_RIGHT_TOP_BACK

typedef enum {
    BY_NAME,  /* only when it is asked for */
    BY_GUESS, /* the likeliest for a file of so many channels */
    BY_CUSTOM,
} Use;

/* In the order of WAV and FLAC, which have the backs before the sides. 22.2 is as in BS.2051. */
static const struct {
    const char *name;
    Use use;
    unsigned n_channels;
    QpRole roles[24];
} layouts[] = {
    {"1.0", BY_CUSTOM, 1, {QP_ROLE_MONO}},
    {"2.0", BY_CUSTOM, 2, {FRONT}},
    {"stereo", BY_NAME, 2, {FRONT}},
    {"3.0", BY_CUSTOM, 3, {FRONT, QP_ROLE_CENTRE}},
    {"4.0", BY_CUSTOM, 4, {FRONT, SURROUNDS}},
    {"5.0", BY_CUSTOM, 5, {FRONT, QP_ROLE_CENTRE, SURROUNDS}},
    {"5.1", BY_CUSTOM, 6, {FRONT_AND_LFE, SURROUNDS}},
    {"7.0", BY_NAME, 7, {FRONT, QP_ROLE_CENTRE, BACKS, SURROUNDS}},
    {"7.1", BY_CUSTOM, 8, {FRONT_AND_LFE, BACKS, SURROUNDS}},
    {"5.1.2", BY_NAME, 8, {FRONT_AND_LFE, SURROUNDS, TOP_FRONTS}},
    {"5.1.4", BY_GUESS, 10, {FRONT_AND_LFE, SURROUNDS, TOP_FRONTS, TOP_BACKS}},
    {"7.1.2", BY_NAME, 10, {FRONT_AND_LFE, BACKS, SURROUNDS, TOP_FRONTS}},
    {"7.1.4", BY_GUESS, 12, {FRONT_AND_LFE, BACKS, SURROUNDS, TOP_FRONTS, TOP_BACKS}},
    {"22.2",
     BY_GUESS,
     24,
     {QP_ROLE_LEFT_WIDE, QP_ROLE_RIGHT_WIDE, QP_ROLE_CENTRE, QP_ROLE_LFE, BACKS, FRONT,
      QP_ROLE_OTHER, QP_ROLE_LFE, SURROUNDS, TOP_FRONTS, QP_ROLE_OTHER, QP_ROLE_OTHER, TOP_BACKS}},
};

static const struct {
    const char *id;
    int to_partner; /* a right follows its left */
} kinds[] = {
    [QP_ROLE_OTHER] = {"other", 0},
    [QP_ROLE_MONO] = {NC_("channel", "Mono"), 0},
    [QP_ROLE_LEFT] = {NC_("channel", "L"), 1},
    [QP_ROLE_RIGHT] = {NC_("channel", "R"), -1},
    [QP_ROLE_CENTRE] = {NC_("channel", "C"), 0},
    [QP_ROLE_LFE] = {NC_("channel", "LFE"), 0},
    [QP_ROLE_LEFT_SURROUND] = {NC_("channel", "Ls"), 1},
    [QP_ROLE_RIGHT_SURROUND] = {NC_("channel", "Rs"), -1},
    [QP_ROLE_LEFT_BACK] = {NC_("channel", "Lb"), 1},
    [QP_ROLE_RIGHT_BACK] = {NC_("channel", "Rb"), -1},
    [QP_ROLE_LEFT_WIDE] = {NC_("channel", "Lw"), 1},
    [QP_ROLE_RIGHT_WIDE] = {NC_("channel", "Rw"), -1},
    [QP_ROLE_LEFT_TOP_FRONT] = {NC_("channel", "Ltf"), 1},
    [QP_ROLE_RIGHT_TOP_FRONT] = {NC_("channel", "Rtf"), -1},
    [QP_ROLE_LEFT_TOP_BACK] = {NC_("channel", "Ltb"), 1},
    [QP_ROLE_RIGHT_TOP_BACK] = {NC_("channel", "Rtb"), -1},
    [QP_ROLE_UNUSED] = {"unused", 0},
};

static gboolean choose_layout(QpRole *roles, unsigned n_channels, Use least)
{
    size_t i = 0;
    while (i < G_N_ELEMENTS(layouts) &&
           (layouts[i].n_channels != n_channels || layouts[i].use < least))
        i++;
    for (unsigned c = 0; c < n_channels; c++)
        roles[c] = i < G_N_ELEMENTS(layouts) ? layouts[i].roles[c] : QP_ROLE_OTHER;
    return i < G_N_ELEMENTS(layouts) && layouts[i].use == BY_CUSTOM;
}

gboolean qp_roles_default(QpRole *roles, unsigned n_channels)
{
    return choose_layout(roles, n_channels, BY_CUSTOM);
}

gboolean qp_roles_guess(QpRole *roles, unsigned n_channels)
{
    return choose_layout(roles, n_channels, BY_GUESS);
}

QpRole qp_role_partner(QpRole role)
{
    return kinds[role].to_partner || role == QP_ROLE_OTHER ? role + kinds[role].to_partner
                                                           : QP_ROLE_UNUSED;
}

const char *qp_role_label(QpRole role)
{
    gboolean has_label = role != QP_ROLE_OTHER && role != QP_ROLE_UNUSED;
    return has_label ? g_dpgettext2(NULL, "channel", kinds[role].id) : "";
}

const char *qp_role_id(QpRole role)
{
    return kinds[role].id;
}

/* Returns how many roles the word stands for. `one` is room for a role that is no layout's. */
static unsigned look_up(const char *word, QpRole *one, const QpRole **roles)
{
    for (size_t i = 0; i < G_N_ELEMENTS(layouts); i++)
        if (g_ascii_strcasecmp(word, layouts[i].name) == 0) {
            *roles = layouts[i].roles;
            return layouts[i].n_channels;
        }
    *roles = one;
    for (*one = 0; *one < G_N_ELEMENTS(kinds); ++*one)
        if (g_ascii_strcasecmp(word, kinds[*one].id) == 0)
            return 1;
    return 0;
}

static unsigned refuse(const char *word, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        g_string_append_printf(known, "%s%s", i ? ", " : "", kinds[i].id);
    for (size_t i = 0; i < G_N_ELEMENTS(layouts); i++)
        g_string_append_printf(known, ", %s", layouts[i].name);
    return qp_usage_error(error, _("A channel cannot be called “%s”. The names are: %s."), word,
                          known->str);
}

unsigned qp_roles_parse(QpRole *roles, const char *list, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(list, ", ", -1);
    unsigned n_roles = 0;
    for (char **word = words; *word; word++) {
        QpRole one;
        const QpRole *named;
        unsigned n_named = look_up(*word, &one, &named);
        if (**word && n_named == 0)
            return refuse(*word, error);
        if (n_roles + n_named > QP_MAX_CHANNELS)
            return qp_usage_error(error, _("Name at most %d channels."), QP_MAX_CHANNELS);
        for (unsigned i = 0; i < n_named; i++)
            roles[n_roles++] = named[i];
    }
    return n_roles > 0 ? n_roles : refuse("", error);
}

gboolean qp_roles_lay_out(QpRole *roles, unsigned n_channels, const char *list, GError **error)
{
    unsigned n_named = qp_roles_parse(roles, list, error);
    if (n_named > n_channels)
        return qp_usage_error(error, _("--layout names %u channels, but the audio has only %u."),
                              n_named, n_channels);
    for (unsigned c = n_named; c < n_channels; c++)
        roles[c] = QP_ROLE_UNUSED;
    return n_named > 0;
}
