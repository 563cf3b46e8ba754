/* What amplifiers and converters do to a signal. */
#include "dsp/biquad.h"
#include "dsp/decibels.h"
#include "signal/dither.h"
#include "signal/equipment/stage.h"

/* The n-th power of a sine has an n-th harmonic of 2^(1-n). */
static void bend(QpBlock *block, int order, double harmonic)
{
    double factor = ldexp(harmonic, order - 1);
    for (unsigned c = 0; c < block->n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++) {
            double x = CLAMP(block->channel[c][i], -1, 1);
            block->channel[c][i] -= factor * x * x * (order == 3 ? x : 1);
        }
}

static void square_law(const QpStageRun *run, QpBlock *block)
{
    bend(block, 2, qp_gain(run->stage->db));
}

static void cube_law(const QpStageRun *run, QpBlock *block)
{
    bend(block, 3, qp_gain(run->stage->db));
}

static void crosstalk(const QpStageRun *run, QpBlock *block)
{
    double leak = qp_gain(run->stage->db);
    for (size_t i = 0; i < block->n_frames; i++) {
        double first = block->channel[0][i];
        block->channel[0][i] += leak * block->channel[1][i];
        block->channel[1][i] += leak * first;
    }
}

typedef struct {
    QpBiquadState channel[QP_MAX_EQUIPMENT_CHANNELS];
} Filter;

static void filter(const QpStageRun *run, QpBlock *block, QpBiquad biquad)
{
    QpBiquadState *states = ((Filter *)run->state)->channel;
    for (unsigned c = 0; c < block->n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++)
            block->channel[c][i] = qp_biquad_step(&biquad, &states[c], block->channel[c][i]);
    qp_biquad_flush_denormals(states, block->n_channels);
}

static void couple(const QpStageRun *run, QpBlock *block)
{
    double k = tan(M_PI * run->stage->hz / run->rate_hz);
    filter(run, block, (QpBiquad){.b0 = 1 / (1 + k), .b1 = -1 / (1 + k), .a1 = (k - 1) / (k + 1)});
}

/* Three taps, whose gain is 1 - 4 side sin²(w/2). */
static void droop(const QpStageRun *run, QpBlock *block)
{
    double sine = sin(M_PI * fmin(run->stage->hz / run->rate_hz, 0.5));
    double side = (1 - qp_gain(run->stage->db)) / (4 * sine * sine);
    filter(run, block, (QpBiquad){.b0 = side, .b1 = 1 - 2 * side, .b2 = side});
}

static void quantise(const QpStageRun *run, QpBlock *block)
{
    double highest = 1 - ldexp(2, -(int)run->stage->bits);
    for (unsigned c = 0; c < block->n_channels; c++) {
        double *samples = block->channel[c];
        qp_dither(samples, block->n_frames, run->stage->bits, QP_EQUIPMENT_RANDOM + c, run->frame);
        for (size_t i = 0; i < block->n_frames; i++)
            samples[i] = CLAMP(samples[i], -1, highest);
    }
}

const QpStageKind qp_stage_square_law = {.process = square_law};
const QpStageKind qp_stage_cube_law = {.process = cube_law};
const QpStageKind qp_stage_crosstalk = {.process = crosstalk};
const QpStageKind qp_stage_coupling = {sizeof(Filter), couple};
const QpStageKind qp_stage_droop = {sizeof(Filter), droop};
const QpStageKind qp_stage_word = {.process = quantise};
