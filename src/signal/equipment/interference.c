/* What equipment adds, whatever it is fed. */
#include "dsp/decibels.h"
#include "dsp/phase.h"
#include "signal/equipment/stage.h"
#include "signal/random.h"

static void add_to_all(QpBlock *block, size_t i, double value)
{
    for (unsigned c = 0; c < block->n_channels; c++)
        block->channel[c][i] += value;
}

static void whistle(const QpStageRun *run, QpBlock *block)
{
    double amplitude = qp_gain(run->stage->db);
    for (size_t i = 0; i < block->n_frames; i++)
        add_to_all(block, i, amplitude * qp_sine_at(run->stage->hz, run->frame + i, run->rate_hz));
}

static void hiss(const QpStageRun *run, QpBlock *block)
{
    double rms = qp_gain(run->stage->db) * M_SQRT1_2;
    for (unsigned c = 0; c < block->n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++)
            block->channel[c][i] += rms * qp_gaussian_at(QP_EQUIPMENT_RANDOM + c, run->frame + i);
}

static void click(const QpStageRun *run, QpBlock *block)
{
    guint64 n_period = (guint64)llround(run->rate_hz / run->stage->hz);
    guint64 n_click = MAX(1, run->rate_hz / 10000);
    for (size_t i = 0; i < block->n_frames; i++)
        if ((run->frame + i + n_period / 2) % n_period < n_click)
            add_to_all(block, i, qp_gain(run->stage->db));
}

const QpStageKind qp_stage_tone = {.process = whistle};
const QpStageKind qp_stage_hiss = {.process = hiss};
const QpStageKind qp_stage_clicks = {.process = click};
