/* Steady tones. */
#include <string.h>

#include "dsp/decibels.h"
#include "signal/maker.h"

double qp_sine_at(double hz, guint64 frame, unsigned rate_hz)
{
    /* Whole cycles are dropped before any rounding: fma recovers what the product loses. */
    guint64 n_seconds = frame / rate_hz;
    double seconds = (double)n_seconds, product = hz * seconds;
    double cycles = (product - floor(product)) + fma(hz, seconds, -product) +
                    hz * (double)(frame % rate_hz) / rate_hz;
    return sin(2 * M_PI * (cycles - floor(cycles)));
}

void qp_block_spread(QpBlock *block)
{
    for (unsigned c = 1; c < block->n_channels; c++)
        memcpy(block->channel[c], block->channel[0], block->n_frames * sizeof(double));
}

static void render_sine(QpSignal *signal, QpBlock *block)
{
    double amplitude = qp_gain(signal->settings.level_dbfs);
    for (size_t i = 0; i < block->n_frames; i++)
        block->channel[0][i] = amplitude * qp_sine_at(signal->settings.frequency_hz,
                                                      signal->frame + i, signal->rate_hz);
    qp_block_spread(block);
}

const QpSignalMaker qp_maker_sine = {.render = render_sine};
