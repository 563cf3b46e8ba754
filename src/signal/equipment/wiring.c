/* The stages with no memory: gain, and what a wrong cable does. */
#include "dsp/decibels.h"
#include "signal/equipment/stage.h"

static void scale(QpBlock *block, double factor)
{
    for (unsigned c = 0; c < block->n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++)
            block->channel[c][i] *= factor;
}

static void gain(const QpStageRun *run, QpBlock *block)
{
    scale(block, qp_gain(run->stage->db));
}

static void invert(const QpStageRun *run, QpBlock *block)
{
    scale(block, -1.0);
}

static void cut(const QpStageRun *run, QpBlock *block)
{
    scale(block, 0.0);
}

static void exchange(const QpStageRun *run, QpBlock *block)
{
    for (size_t i = 0; i < block->n_frames; i++) {
        double first = block->channel[0][i];
        block->channel[0][i] = block->channel[1][i];
        block->channel[1][i] = first;
    }
}

static void sum(const QpStageRun *run, QpBlock *block)
{
    for (size_t i = 0; i < block->n_frames; i++) {
        double total = 0.0;
        for (unsigned c = 0; c < block->n_channels; c++)
            total += block->channel[c][i];
        for (unsigned c = 0; c < block->n_channels; c++)
            block->channel[c][i] = total / block->n_channels;
    }
}

const QpStageKind qp_stage_gain = {.process = gain};
const QpStageKind qp_stage_invert = {.process = invert};
const QpStageKind qp_stage_cut = {.process = cut};
const QpStageKind qp_stage_exchange = {.process = exchange};
const QpStageKind qp_stage_sum = {.process = sum};
