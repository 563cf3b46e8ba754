/* What amplifiers, converters, cables and interference do to a signal. */
#include "dsp/biquad.h"
#include "dsp/decibels.h"
#include "dsp/phase.h"
#include "signal/dither.h"
#include "signal/equipment/stage.h"
#include "signal/random.h"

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

void qp_stage_square_law(QpStageRun *run, QpBlock *block)
{
    bend(block, 2, qp_gain(run->stage->db));
}

void qp_stage_cube_law(QpStageRun *run, QpBlock *block)
{
    bend(block, 3, qp_gain(run->stage->db));
}

void qp_stage_crosstalk(QpStageRun *run, QpBlock *block)
{
    double leak = qp_gain(run->stage->db);
    for (size_t i = 0; i < block->n_frames; i++) {
        double first = block->channel[0][i];
        block->channel[0][i] += leak * block->channel[1][i];
        block->channel[1][i] += leak * first;
    }
}

void qp_stage_capacitive_crosstalk(QpStageRun *run, QpBlock *block)
{
    double *last = qp_stage_state(run, 2 * sizeof *last);
    double leak = qp_gain(run->stage->db) / (2 * sin(M_PI * run->stage->hz / run->rate_hz));
    for (size_t i = 0; i < block->n_frames; i++) {
        double now[] = {block->channel[0][i], block->channel[1][i]};
        for (unsigned c = 0; c < 2; c++) {
            block->channel[!c][i] += leak * (now[c] - last[c]);
            last[c] = now[c];
        }
    }
}

static void filter(QpStageRun *run, QpBlock *block, QpBiquad biquad)
{
    QpBiquadState *states = qp_stage_state(run, QP_MAX_EQUIPMENT_CHANNELS * sizeof *states);
    for (unsigned c = 0; c < block->n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++)
            block->channel[c][i] = qp_biquad_step(&biquad, &states[c], block->channel[c][i]);
    qp_biquad_flush_denormals(states, block->n_channels);
}

void qp_stage_coupling(QpStageRun *run, QpBlock *block)
{
    double k = tan(M_PI * run->stage->hz / run->rate_hz);
    filter(run, block, (QpBiquad){.b0 = 1 / (1 + k), .b1 = -1 / (1 + k), .a1 = (k - 1) / (k + 1)});
}

/* Three taps, whose gain is 1 - 4 side sin²(w/2). */
void qp_stage_droop(QpStageRun *run, QpBlock *block)
{
    double sine = sin(M_PI * fmin(run->stage->hz / run->rate_hz, 0.5));
    double side = (1 - qp_gain(run->stage->db)) / (4 * sine * sine);
    filter(run, block, (QpBiquad){.b0 = side, .b1 = 1 - 2 * side, .b2 = side});
}

void qp_stage_word(QpStageRun *run, QpBlock *block)
{
    double highest = 1 - ldexp(2, -(int)run->stage->bits);
    for (unsigned c = 0; c < block->n_channels; c++) {
        double *samples = block->channel[c];
        qp_dither(samples, block->n_frames, run->stage->bits, QP_EQUIPMENT_RANDOM + c, run->frame);
        for (size_t i = 0; i < block->n_frames; i++)
            samples[i] = CLAMP(samples[i], -1, highest);
    }
}

static void scale(QpBlock *block, double factor)
{
    for (unsigned c = 0; c < block->n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++)
            block->channel[c][i] *= factor;
}

void qp_stage_gain(QpStageRun *run, QpBlock *block)
{
    scale(block, qp_gain(run->stage->db));
}

void qp_stage_invert(QpStageRun *run, QpBlock *block)
{
    scale(block, -1.0);
}

void qp_stage_cut(QpStageRun *run, QpBlock *block)
{
    scale(block, 0.0);
}

void qp_stage_exchange(QpStageRun *run, QpBlock *block)
{
    for (size_t i = 0; i < block->n_frames; i++) {
        double first = block->channel[0][i];
        block->channel[0][i] = block->channel[1][i];
        block->channel[1][i] = first;
    }
}

void qp_stage_sum(QpStageRun *run, QpBlock *block)
{
    for (size_t i = 0; i < block->n_frames; i++) {
        double total = 0.0;
        for (unsigned c = 0; c < block->n_channels; c++)
            total += block->channel[c][i];
        for (unsigned c = 0; c < block->n_channels; c++)
            block->channel[c][i] = total / block->n_channels;
    }
}

static void add_to_all(QpBlock *block, size_t i, double value)
{
    for (unsigned c = 0; c < block->n_channels; c++)
        block->channel[c][i] += value;
}

void qp_stage_tone(QpStageRun *run, QpBlock *block)
{
    double amplitude = qp_gain(run->stage->db);
    for (size_t i = 0; i < block->n_frames; i++)
        add_to_all(block, i, amplitude * qp_sine_at(run->stage->hz, run->frame + i, run->rate_hz));
}

void qp_stage_hum(QpStageRun *run, QpBlock *block)
{
    double amplitude = qp_gain(run->stage->db);
    for (size_t i = 0; i < block->n_frames; i++) {
        double angle = 2 * M_PI * qp_cycles_at(run->stage->hz, run->frame + i, run->rate_hz);
        double before = 0, now = sin(angle), twice_cosine = 2 * cos(angle);
        for (int n = 1; n <= 5; n++) {
            add_to_all(block, i, amplitude * now / n);
            double next = twice_cosine * now - before;
            before = now;
            now = next;
        }
    }
}

void qp_stage_offset(QpStageRun *run, QpBlock *block)
{
    double amplitude = qp_gain(run->stage->db), step = 2 * M_PI * run->stage->hz / run->rate_hz;
    for (size_t i = 0; i < block->n_frames; i++)
        add_to_all(block, i, amplitude * (1 + exp(-fmin(step * (double)(run->frame + i), 50))));
}

void qp_stage_rumble(QpStageRun *run, QpBlock *block)
{
    const guint64 apart_from_hiss = G_GUINT64_CONSTANT(1) << 55;
    double *now = qp_stage_state(run, QP_MAX_EQUIPMENT_CHANNELS * sizeof *now);
    double pole = exp(-2 * M_PI * run->stage->hz / run->rate_hz);
    double scale = qp_gain(run->stage->db) * sqrt((1 - pole * pole) / 2);
    for (unsigned c = 0; c < block->n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++) {
            guint64 place = apart_from_hiss + run->frame + i;
            now[c] = pole * now[c] + scale * qp_gaussian_at(QP_EQUIPMENT_RANDOM + c, place);
            block->channel[c][i] += now[c];
        }
}

void qp_stage_hiss(QpStageRun *run, QpBlock *block)
{
    double rms = qp_gain(run->stage->db) * M_SQRT1_2;
    for (unsigned c = 0; c < block->n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++)
            block->channel[c][i] += rms * qp_gaussian_at(QP_EQUIPMENT_RANDOM + c, run->frame + i);
}

void qp_stage_clicks(QpStageRun *run, QpBlock *block)
{
    guint64 n_period = (guint64)llround(run->rate_hz / run->stage->hz);
    guint64 n_click = MAX(1, run->rate_hz / 10000);
    for (size_t i = 0; i < block->n_frames; i++)
        if ((run->frame + i + n_period / 2) % n_period < n_click)
            add_to_all(block, i, qp_gain(run->stage->db));
}

/* Half a cycle of 20 Hz, so that the gain stands still on a steady tone and does not distort it. */
static const double hold_s = 0.025;
static const double release_db_per_s = 40.0;

typedef struct {
    double envelope;
    guint64 n_held;
} Limiter;

static double peak_at(const QpBlock *block, size_t i)
{
    double peak = 0.0;
    for (unsigned c = 0; c < block->n_channels; c++)
        peak = fmax(peak, fabs(block->channel[c][i]));
    return peak;
}

void qp_stage_limiter(QpStageRun *run, QpBlock *block)
{
    Limiter *limiter = qp_stage_state(run, sizeof *limiter);
    double ceiling = qp_gain(run->alignment_dbfs + run->stage->db);
    double fall = qp_gain(-release_db_per_s / run->rate_hz);
    guint64 n_hold = (guint64)(hold_s * run->rate_hz);
    for (size_t i = 0; i < block->n_frames; i++) {
        double peak = peak_at(block, i);
        if (++limiter->n_held > n_hold)
            limiter->envelope *= fall;
        if (peak >= limiter->envelope)
            limiter->n_held = 0;
        limiter->envelope = fmax(limiter->envelope, fmax(peak, ceiling));
        for (unsigned c = 0; c < block->n_channels; c++)
            block->channel[c][i] *= ceiling / limiter->envelope;
    }
}
