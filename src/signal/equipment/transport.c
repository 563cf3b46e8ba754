/* What an uneven or a wrong speed does to a signal. */
#include "dsp/phase.h"
#include "dsp/window.h"
#include "signal/equipment/stage.h"

enum {
    N_PAST = 4096, /* over 10 ms at the highest rate */
    N_POINTS = 8,
};

static const double hilbert_reach_s = 0.004, hilbert_beta = 10, wander_beta = 7;

typedef struct {
    double past[QP_MAX_EQUIPMENT_CHANNELS][N_PAST];
    double taps[N_PAST / 2];
} Line;

static double past(const Line *line, unsigned channel, guint64 frame)
{
    return line->past[channel][frame % N_PAST];
}

/* Lagrange's weights for a place between the two middle points. */
static void weigh(double weights[N_POINTS], double fraction)
{
    double place = (N_POINTS - 2) / 2.0 + fraction;
    for (int k = 0; k < N_POINTS; k++) {
        double top = 1, bottom = 1;
        for (int j = 0; j < N_POINTS; j++) {
            top *= j == k ? 1 : place - j;
            bottom *= j == k ? 1 : k - j;
        }
        weights[k] = top / bottom;
    }
}

/* A delay that swings changes the speed by its slope. */
void qp_stage_wobble(QpStageRun *run, QpBlock *block)
{
    Line *line = qp_stage_state(run, sizeof *line);
    double swing = run->stage->percent / 100 * run->rate_hz / (2 * M_PI * run->stage->hz);
    g_assert(2 * swing + N_POINTS < N_PAST);
    for (size_t i = 0; i < block->n_frames; i++) {
        guint64 frame = run->frame + i;
        double delay = swing * (1 + qp_sine_at(run->stage->hz, frame, run->rate_hz));
        double weights[N_POINTS];
        weigh(weights, delay - floor(delay));
        for (unsigned c = 0; c < block->n_channels; c++) {
            line->past[c][frame % N_PAST] = block->channel[c][i];
            block->channel[c][i] = 0;
            for (unsigned k = 0; k < N_POINTS; k++)
                block->channel[c][i] += weights[k] * past(line, c, frame - (guint64)delay - k);
        }
    }
}

/* A filter of odd symmetry about `frame`, which uses every `step`-th tap. */
static double quadrature(const Line *line, unsigned channel, guint64 frame, unsigned n_reach,
                         unsigned step)
{
    double sum = 0;
    for (unsigned k = 1; k < n_reach; k += step)
        sum += line->taps[k] * (past(line, channel, frame - k) - past(line, channel, frame + k));
    return sum;
}

/* A delay of a small part of a frame takes away that much of the slope. Lagrange's few points would
 * get that wrong at the top of the band. */
void qp_stage_wander(QpStageRun *run, QpBlock *block)
{
    Line *line = qp_stage_state(run, sizeof *line);
    for (int k = 1; run->frame == 0 && k < QP_WANDER_FRAMES; k++)
        line->taps[k] =
            (k % 2 ? 1.0 : -1.0) / k * qp_kaiser((double)k / QP_WANDER_FRAMES, wander_beta);
    double swing = run->stage->percent / 100 * run->rate_hz / (2 * M_PI * run->stage->hz);
    for (size_t i = 0; i < block->n_frames; i++) {
        guint64 frame = run->frame + i, middle = frame - QP_WANDER_FRAMES;
        double delay = swing * qp_sine_at(run->stage->hz, frame, run->rate_hz);
        for (unsigned c = 0; c < block->n_channels; c++) {
            line->past[c][frame % N_PAST] = block->channel[c][i];
            block->channel[c][i] =
                past(line, c, middle) + delay * quadrature(line, c, middle, QP_WANDER_FRAMES, 1);
        }
    }
}

/* No finite delay can run fast for ever, so a wrong speed is a single-sideband shift. */
void qp_stage_shift(QpStageRun *run, QpBlock *block)
{
    Line *line = qp_stage_state(run, sizeof *line);
    unsigned n_reach = (unsigned)(hilbert_reach_s * run->rate_hz);
    for (unsigned k = 1; run->frame == 0 && k < n_reach; k += 2)
        line->taps[k] = 2 / (M_PI * k) * qp_kaiser((double)k / n_reach, hilbert_beta);
    for (size_t i = 0; i < block->n_frames; i++) {
        guint64 frame = run->frame + i, middle = frame - n_reach;
        double angle = 2 * M_PI * qp_cycles_at(run->stage->hz, frame, run->rate_hz);
        for (unsigned c = 0; c < block->n_channels; c++) {
            line->past[c][frame % N_PAST] = block->channel[c][i];
            block->channel[c][i] = past(line, c, middle) * cos(angle) -
                                   quadrature(line, c, middle, n_reach, 2) * sin(angle);
        }
    }
}
