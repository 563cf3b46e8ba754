/* The kernels in plain C: what the vector ones must match. */
#include <glib.h>
#include <math.h>

#include "dsp/kernels/charging.h"

enum {
    TAPS = QP_OVERSAMPLER_TAPS,
    HOP_POINTS = QP_HOP_FRAMES * QP_OVERSAMPLING
};

static double narrow(const double *in, float *out, size_t n)
{
    double peak = 0;
    for (size_t i = 0; i < n; i++) {
        out[i] = fabs(in[i]) < QP_LEAST_FLOAT ? 0 : (float)in[i];
        peak = MAX(peak, fabs(in[i]));
    }
    return peak;
}

static void interpolate(const QpOversamplerTaps *taps, const float *frames, size_t n_frames,
                        float *points)
{
    for (const float *x = frames; x < frames + n_frames; x++) {
        float even = 0, odd = 0, half = 0;
        for (int k = 0; k < TAPS / 2; k++) {
            even += taps->even[k] * (x[k] + x[TAPS - 1 - k]);
            odd += taps->odd[k] * (x[k] - x[TAPS - 1 - k]);
            half += taps->half[k] * (x[k] + x[TAPS - 1 - k]);
        }
        *points++ = x[TAPS / 2 - 1];
        *points++ = even + odd;
        *points++ = half;
        *points++ = even - odd;
    }
}

static void sum(QpSummand summand, const float *points, size_t n_hop, size_t n_hops, float *sums)
{
    for (size_t h = 0; h < n_hops; h++) {
        sums[h] = 0;
        for (const float *x = points + h * n_hop; x < points + (h + 1) * n_hop; x++)
            sums[h] += summand == QP_SUM_PLAIN ? *x : summand == QP_SUM_SIZES ? fabsf(*x) : *x * *x;
    }
}

static void subtract(const float *points, const float *offsets, size_t n_hop, size_t n_hops,
                     float *out)
{
    for (size_t h = 0; h < n_hops; h++) {
        float slope = (offsets[h + 1] - offsets[h]) / (float)n_hop;
        for (size_t i = 0; i < n_hop; i++)
            *out++ = (*points++ - offsets[h]) - slope * (float)i;
    }
}

static void charge(QpCapacitors *capacitors, const float *points, size_t n_hop, size_t n_hops,
                   float (*charges)[2])
{
    for (size_t h = 0; h < n_hops; h++, points += n_hop) {
        QpExcess found[2] = {0};
        for (int c = 0; c < 2; c++)
            for (size_t i = 0; i < n_hop; i++) {
                float excess = fabsf(points[i]) - capacitors->charge[c] * capacitors->keep;
                found[c].excess += MAX(excess, 0);
                found[c].n_above += excess > 0 ? 1 : 0;
            }
        qp_charge_by_hop(capacitors, found, points, n_hop);
        charges[h][0] = capacitors->charge[0];
        charges[h][1] = capacitors->charge[1];
    }
}

/* The top of the parabola through three points, if the middle one is a crest; otherwise 0. */
static float top_of(float before, float middle, float after)
{
    float rise = copysignf(1, middle) * (middle - before),
          fall = copysignf(1, middle) * (middle - after);
    return rise >= 0 && fall > 0
               ? fabsf(middle) + (rise - fall) * (rise - fall) / (8 * (rise + fall))
               : 0;
}

static float crest(QpCrests *crests, const float *points, size_t n_hops)
{
    float highest = 0;
    for (size_t i = 0; i < n_hops * HOP_POINTS; i++) {
        float top =
            fmaxf(fabsf(points[i]), top_of(crests->before[0], crests->before[1], points[i]));
        crests->indication = fmaxf(crests->indication * (i % HOP_POINTS ? 1 : crests->keep), top);
        highest = fmaxf(highest, crests->indication);
        crests->before[0] = crests->before[1];
        crests->before[1] = points[i];
    }
    return highest;
}

static double section_step(const QpBiquad *section, double in, const double ins[2],
                           const double outs[2])
{
    return section->b0 * in + section->b1 * ins[0] + section->b2 * ins[1] - section->a2 * outs[1] -
           section->a1 * outs[0];
}

static void shift_in(double pair[2], double value)
{
    pair[1] = pair[0];
    pair[0] = value;
}

static void weigh(const QpBiquad sections[2], QpWeighing *const *states,
                  const double *const *samples, size_t n_channels, size_t n_frames)
{
    for (size_t c = 0; c < n_channels; c++) {
        QpWeighing state = *states[c];
        for (size_t i = 0; i < n_frames; i++) {
            double between = section_step(&sections[0], samples[c][i], state.in, state.between);
            double out = section_step(&sections[1], between, state.between, state.out);
            shift_in(state.in, samples[c][i]);
            shift_in(state.between, between);
            shift_in(state.out, out);
            state.energy += out * out;
        }
        *states[c] = state;
    }
}

const QpKernels qp_kernels_plain = {"plain",  narrow, interpolate, sum,
                                    subtract, charge, crest,       weigh};
