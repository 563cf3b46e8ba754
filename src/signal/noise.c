/* White and pink Gaussian noise, independent on each channel. */
#include "dsp/biquad.h"
#include "signal/maker.h"
#include "signal/random.h"

/* Clipping at four times the r.m.s. bounds the peak, and takes 0.0005 dB from the level. */
static const double crest_factor = 4;
static const double lowest_pink_hz = 10;

enum {
    N_HIGH_PASS = 2,
    MAX_SECTIONS = 20
};

typedef struct {
    unsigned n_sections;
    QpBiquad sections[MAX_SECTIONS];
    double scale;
    QpBiquadState states[QP_MAX_CHANNELS][MAX_SECTIONS];
} Colour;

/* The root p for which 1 - p/z has its corner here, in terms of W = 2 sin(w/2). Its squared gain
 * is p (corner² + W²) exactly. */
static double root_for(double corner)
{
    return 1 - corner * (sqrt(1 + corner * corner / 4) - corner / 2);
}

/* The root for which the squared gain is in proportion to 1 - share (W/2)². */
static double root_for_droop(double share)
{
    return (sqrt(1 - share) - 1) / (sqrt(1 - share) + 1);
}

static void add_section(Colour *colour, double zero, double pole)
{
    colour->sections[colour->n_sections++] = (QpBiquad){.b0 = 1, .b1 = -zero, .a1 = -pole};
}

/* Poles and zeros take turns each quarter of a decade, so the power falls as 1/W. The last section
 * turns that into 1/w: it matches W/w at 0.25 and 0.4 of the rate. */
static void make_pink(Colour *colour, double rate_hz)
{
    qp_biquad_butterworth_high(colour->sections, N_HIGH_PASS, lowest_pink_hz, rate_hz);
    colour->n_sections = N_HIGH_PASS;
    double corner = 2 * M_PI * (lowest_pink_hz / 10) / rate_hz, quarter = pow(10, 0.25);
    while (corner < 30) {
        add_section(colour, root_for(corner * quarter), root_for(corner));
        corner *= quarter * quarter;
    }
    add_section(colour, root_for_droop(0.633), root_for_droop(0.4816));
}

/* The squared gain's mean from 0 to half the rate, summed in steps of equal ratio. */
static double power_gain(const Colour *colour, double rate_hz)
{
    const int n_steps = 4000;
    double step = log(rate_hz / 2 / (lowest_pink_hz / 10)) / n_steps, sum = 0;
    for (int i = 0; i < n_steps; i++) {
        double share = exp(-(i + 0.5) * step);
        double gain =
            qp_biquad_gain(colour->sections, colour->n_sections, share * rate_hz / 2, rate_hz);
        sum += gain * gain * share * step;
    }
    return sum;
}

static gboolean prepare_white(QpSignal *signal, GError **error)
{
    Colour *colour = signal->state = g_new0(Colour, 1);
    colour->scale = M_SQRT1_2;
    signal->peak = crest_factor * M_SQRT1_2;
    return TRUE;
}

static gboolean prepare_pink(QpSignal *signal, GError **error)
{
    prepare_white(signal, error);
    Colour *colour = signal->state;
    make_pink(colour, signal->rate_hz);
    colour->scale /= sqrt(power_gain(colour, signal->rate_hz));
    return TRUE;
}

static void render(QpSignal *signal, QpBlock *block)
{
    Colour *colour = signal->state;
    for (unsigned c = 0; c < block->n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++) {
            double sample = qp_gaussian_at(c, signal->frame + i);
            for (unsigned s = 0; s < colour->n_sections; s++)
                sample = qp_biquad_step(&colour->sections[s], &colour->states[c][s], sample);
            block->channel[c][i] = CLAMP(sample * colour->scale, -signal->peak, signal->peak);
        }
}

const QpSignalMaker qp_maker_white = {.prepare = prepare_white, .render = render};
const QpSignalMaker qp_maker_pink = {.prepare = prepare_pink, .render = render};
