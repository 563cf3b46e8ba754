/* The line-up sequences as lists of notes, and the playing of them. */
#include "signal/pattern.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "dsp/block.h"
#include "dsp/decibels.h"
#include "dsp/roles.h"
#include "signal/legs.h"
#include "signal/maker.h"

#define ALL G_MAXUINT64
#define ODD (G_MAXUINT64 / 3)
#define EVEN (ODD << 1)

/* clang-format off */
/* BS.645 gives the levels but no times. */
static const QpPattern three_level = {12, 3, {
    {ALL, 0, 3, 1000, QP_MEASUREMENT_STEP_DB},
    {ALL, 3, 9, 1000, 0},
    {ALL, 9, 11, 1000, QP_PERMITTED_MAX_STEP_DB},
}};

static const QpPattern ebu_ident = {3, 2, {
    {ODD, 0.25, 3, 1000, 0},
    {EVEN, 0, 3, 1000, 0},
}};

static const QpPattern glits = {4, 4, {
    {ODD, 0.25, 4, 1000, 0},
    {EVEN, 0, 0.5, 1000, 0},
    {EVEN, 0.75, 1, 1000, 0},
    {EVEN, 1.25, 4, 1000, 0},
}};

static const QpPattern blits = {13.4, 13, {
    {L, 0, 0.6, 880, 0},
    {R, 0.8, 1.4, 880, 0},
    {C, 1.6, 2.2, 1320, 0},
    {LFE, 2.4, 3, 82.5, 0},
    {LS, 3.2, 3.8, 660, 0},
    {RS, 4, 4.6, 660, 0},
    {R, 4.8, 9.9, 1000, 0},
    {L, 4.8, 5.8, 1000, 0},
    {L, 6.1, 6.4, 1000, 0},
    {L, 6.7, 7, 1000, 0},
    {L, 7.3, 7.6, 1000, 0},
    {L, 7.9, 9.9, 1000, 0},
    {ALL, 10.2, 13.2, 2000, -6},
}};
/* clang-format on */

static const QpRole clockwise[] = {
    QP_ROLE_LEFT,       QP_ROLE_CENTRE,    QP_ROLE_RIGHT,         QP_ROLE_RIGHT_SURROUND,
    QP_ROLE_RIGHT_BACK, QP_ROLE_LEFT_BACK, QP_ROLE_LEFT_SURROUND,
};

static guint64 channels_with(QpRole role, unsigned n_channels)
{
    QpRole roles[QP_MAX_CHANNELS];
    qp_roles_default(roles, n_channels);
    guint64 channels = 0;
    for (unsigned c = 0; c < n_channels; c++)
        channels |= (guint64)(roles[c] == role) << c;
    return channels;
}

static void add_note(QpPattern *pattern, QpNote note)
{
    if (note.channels)
        pattern->notes[pattern->n_notes++] = note;
}

/* All together for 3 s; each alone for 0.5 s, after a gap of 0.5 s; and a last gap of 1 s. */
static void make_multichannel(QpPattern *pattern, unsigned n_channels)
{
    guint64 lfe = channels_with(QP_ROLE_LFE, n_channels);
    *pattern = (QpPattern){0};
    add_note(pattern, (QpNote){~lfe, 0, 3, 1000, 0});
    for (size_t i = 0; i < G_N_ELEMENTS(clockwise); i++)
        add_note(pattern, (QpNote){channels_with(clockwise[i], n_channels), pattern->n_notes + 2.5,
                                   pattern->n_notes + 3, 1000, 0});
    pattern->cycle_s = pattern->n_notes + 3;
    add_note(pattern, (QpNote){lfe, 0, pattern->cycle_s, 80, 0});
}

static const struct {
    const QpPattern *fixed;
    guint64 counts; /* a bit for each number of channels that it fits, from one */
    const char *need;
} kinds[] = {
    [QP_PATTERN_THREE_LEVEL] = {&three_level, ALL, NULL},
    [QP_PATTERN_EBU_IDENT] = {&ebu_ident, ALL << 1, N_("A stereo ident needs two channels.")},
    [QP_PATTERN_GLITS] = {&glits, ALL << 1, N_("A stereo ident needs two channels.")},
    [QP_PATTERN_BLITS] = {&blits, 1 << 5, N_("BLITS needs six channels: L R C LFE Ls Rs.")},
    [QP_PATTERN_EBU_MULTICHANNEL] = {NULL, 1 << 2 | 1 << 3 | 1 << 4 | 1 << 5 | 1 << 7,
                                     N_("The multichannel ident needs 3, 4, 5, 6 or 8 channels.")},
};

gboolean qp_pattern_make(QpPattern *pattern, QpPatternKind kind, unsigned n_channels,
                         GError **error)
{
    if (!(kinds[kind].counts >> (n_channels - 1) & 1))
        return qp_usage_error(error, "%s", _(kinds[kind].need));
    if (kinds[kind].fixed)
        *pattern = *kinds[kind].fixed;
    else
        make_multichannel(pattern, n_channels);
    return TRUE;
}

static gboolean prepare(QpSignal *signal, GError **error)
{
    QpPattern *pattern = signal->state = g_new0(QpPattern, 1);
    if (!qp_pattern_make(pattern, signal->settings.type->maker->pattern, signal->n_channels, error))
        return FALSE;
    signal->n_cycle = (guint64)round(pattern->cycle_s * signal->rate_hz);
    for (unsigned i = 0; i < pattern->n_notes; i++)
        signal->peak = fmax(signal->peak, qp_gain(pattern->notes[i].step_db));
    return TRUE;
}

static void play_note(const QpSignal *signal, const QpNote *note, QpBlock *block)
{
    double gain = qp_gain(note->step_db);
    guint64 start = (guint64)ceil(note->start_s * signal->rate_hz - 1e-6);
    guint64 end = (guint64)ceil(note->end_s * signal->rate_hz - 1e-6);
    for (size_t i = 0; i < block->n_frames; i++) {
        guint64 place = (signal->frame + i) % signal->n_cycle;
        if (place < start || place >= end)
            continue;
        double sample = gain * qp_sine_at(note->hz, place, signal->rate_hz);
        for (unsigned c = 0; c < block->n_channels; c++)
            if (note->channels >> c & 1)
                block->channel[c][i] = sample;
    }
}

static void render(QpSignal *signal, QpBlock *block)
{
    const QpPattern *pattern = signal->state;
    for (unsigned c = 0; c < block->n_channels; c++)
        memset(block->channel[c], 0, block->n_frames * sizeof(double));
    for (unsigned i = 0; i < pattern->n_notes; i++)
        play_note(signal, &pattern->notes[i], block);
}

const QpSignalMaker qp_maker_three_level = {prepare, NULL, render, QP_PATTERN_THREE_LEVEL};
const QpSignalMaker qp_maker_ebu_ident = {prepare, NULL, render, QP_PATTERN_EBU_IDENT};
const QpSignalMaker qp_maker_glits = {prepare, NULL, render, QP_PATTERN_GLITS};
const QpSignalMaker qp_maker_blits = {prepare, NULL, render, QP_PATTERN_BLITS};
const QpSignalMaker qp_maker_ebu_multichannel = {prepare, NULL, render,
                                                 QP_PATTERN_EBU_MULTICHANNEL};
