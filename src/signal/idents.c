/* Plays a line-up sequence's notes. */
#include <string.h>

#include "dsp/decibels.h"
#include "signal/maker.h"

static gboolean prepare(QpSignal *signal, GError **error)
{
    QpPattern *pattern = signal->state = g_new(QpPattern, 1);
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
