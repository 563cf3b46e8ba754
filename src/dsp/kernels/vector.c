/* The kernels for a vector unit. This file is compiled once for each, as QP_KERNELS. */
#include <glib.h>
#include <math.h>
#include <string.h>

#include "dsp/kernels/charging.h"
#include "dsp/kernels/lanes.h"

enum {
    TAPS = QP_OVERSAMPLER_TAPS,
    HOP_POINTS = QP_HOP_FRAMES * QP_OVERSAMPLING
};

static double narrow(const double *in, float *out, size_t n)
{
    Doubles peaks[2] = {{0}};
    size_t i = 0;
    for (; i + LANES <= n; i += LANES)
        for (size_t half = 0; half < 2; half++) {
            DoubleMasks bits = (DoubleMasks) * (const Doubles *)(in + i + half * LANES / 2);
            Doubles size = (Doubles)(bits & INT64_MAX);
            *(HalfFloats *)(out + i + half * LANES / 2) =
                __builtin_convertvector((Doubles)(bits & (size >= QP_LEAST_FLOAT)), HalfFloats);
            peaks[half] = greater_doubles(size, peaks[half]);
        }
    double peak = i < n ? qp_kernels_plain.narrow(in + i, out + i, n - i) : 0;
    peaks[0] = greater_doubles(peaks[0], peaks[1]);
    for (size_t lane = 0; lane < LANES / 2; lane++)
        peak = MAX(peak, peaks[0][lane]);
    return peak;
}

/* With 16 lanes, nearly every load would straddle two lines of the cache: so three are shifted. */
static inline Floats frames_from(const float *x, int k)
{
#if LANES == 16
    return _mm512_permutex2var_ps(load(x + k / 16 * 16),
                                  (__m512i)((Masks){EACH(LANE_NUMBER, 0)} + k % 16),
                                  load(x + k / 16 * 16 + 16));
#else
    return load(x + k);
#endif
}

static inline void interleave(Floats *out, Floats a, Floats b, Floats c, Floats d)
{
    out[0] = zip_low(zip_low(a, c), zip_low(b, d));
    out[1] = zip_high(zip_low(a, c), zip_low(b, d));
    out[2] = zip_low(zip_high(a, c), zip_high(b, d));
    out[3] = zip_high(zip_high(a, c), zip_high(b, d));
}

static void interpolate(const QpOversamplerTaps *taps, const float *frames, size_t n_frames,
                        float *points)
{
    enum {
        N = LANES < QP_HOP_FRAMES ? 2 : 1
    };
    for (size_t first = 0; first < n_frames; first += N * LANES) {
        Floats even[N] = {{0}}, odd[N] = {{0}}, half[N] = {{0}};
#pragma GCC unroll 16
        for (int k = 0; k < TAPS / 2; k++)
            for (size_t v = 0; v < N; v++) {
                Floats early = frames_from(frames + first + v * LANES, k),
                       late = frames_from(frames + first + v * LANES, TAPS - 1 - k);
                even[v] += taps->even[k] * (early + late);
                odd[v] += taps->odd[k] * (early - late);
                half[v] += taps->half[k] * (early + late);
            }
        for (size_t v = 0; v < N; v++)
            interleave((Floats *)(points + QP_OVERSAMPLING * (first + v * LANES)),
                       load(frames + first + v * LANES + TAPS / 2 - 1), even[v] + odd[v], half[v],
                       even[v] - odd[v]);
    }
}

static void sum(QpSummand summand, const float *points, size_t n_hop, size_t n_hops, float *sums)
{
    for (size_t h = 0; h < n_hops; h++) {
        Floats lanes = {0};
        for (size_t i = 0; i < n_hop; i += LANES) {
            Floats x = load(points + h * n_hop + i);
            if (summand == QP_SUM_SQUARES)
                lanes += x * x;
            else
                lanes += where((Masks){0} + (summand == QP_SUM_SIZES ? INT32_MAX : -1), x);
        }
        sums[h] = sum_across(lanes)[0];
    }
}

static void subtract(const float *points, const float *offsets, size_t n_hop, size_t n_hops,
                     float *out)
{
    for (size_t h = 0; h < n_hops; h++) {
        float offset = offsets[h], slope = (offsets[h + 1] - offset) / (float)n_hop;
        Floats places = {EACH(LANE_NUMBER, 0)};
        for (size_t i = h * n_hop; i < (h + 1) * n_hop; i += LANES, places += LANES)
            *(Floats *)(out + i) = (load(points + i) - offset) - slope * places;
    }
}

static inline float largest_size(const float *points, size_t n)
{
    Floats sizes = {0};
    for (size_t i = 0; i < n; i += LANES)
        sizes = greater(size_of(load(points + i)), sizes);
    return greatest_across(sizes);
}

static inline QpExcess excess_over(float charge, const float *points, size_t n)
{
    const Floats zeros = {0};
    Floats excess = zeros, n_above = zeros;
    for (size_t i = 0; i < n; i += LANES) {
        Floats size = size_of(load(points + i));
        excess += greater(size - charge, zeros);
        n_above += where(size > charge, zeros + 1);
    }
    return (QpExcess){sum_across(excess)[0], sum_across(n_above)[0]};
}

/* In programme most hops lie wholly below both capacitors, which then only leak. */
static void charge(QpCapacitors *capacitors, const float *points, size_t n_hop, size_t n_hops,
                   float (*charges)[2])
{
    QpCapacitors state = *capacitors;
    for (size_t h = 0; h < n_hops; h++)
        charges[h][0] = largest_size(points + h * n_hop, n_hop);
    for (size_t h = 0; h < n_hops; h++, points += n_hop) {
        float fast = state.charge[0] * state.keep, slow = state.charge[1] * state.keep;
        if (charges[h][0] > MIN(fast, slow)) {
            qp_charge_by_hop(
                &state,
                (QpExcess[]){excess_over(fast, points, n_hop), excess_over(slow, points, n_hop)},
                points, n_hop);
        } else {
            state.charge[0] = fast * state.keep;
            state.charge[1] = slow * state.keep;
        }
        charges[h][0] = state.charge[0];
        charges[h][1] = state.charge[1];
    }
    *capacitors = state;
}

/* The parabolas through a hop of points and the two before it. */
static float highest_top(const float *points)
{
    Floats highest = {0};
    for (const float *x = points; x < points + HOP_POINTS; x += LANES) {
        Floats middle = load(x - 1);
        Masks sign = (Masks)middle & INT32_MIN;
        Floats rise = (Floats)((Masks)(middle - load(x - 2)) ^ sign),
               fall = (Floats)((Masks)(middle - load(x)) ^ sign);
        Floats top = size_of(middle) + (rise - fall) * (rise - fall) / (8 * (rise + fall));
        highest = greater(where((rise >= 0) & (fall > 0), top), highest);
    }
    return greatest_across(highest);
}

static float crest(QpCrests *crests, const float *points, size_t n_hops)
{
    float first[2 + HOP_POINTS] = {crests->before[0], crests->before[1]};
    float indication = crests->indication, highest = 0;
    memcpy(first + 2, points, HOP_POINTS * sizeof *points);
    for (size_t h = 0; h < n_hops; h++) {
        const float *hop = h ? points + h * HOP_POINTS : first + 2;
        float size = largest_size(hop, HOP_POINTS);
        indication = MAX(indication * crests->keep, size);
        /* No parabola rises above its middle point by more than a quarter of the largest. */
        if (1.25F * MAX(fabsf(hop[-1]), size) > indication) {
            float top = highest_top(hop);
            indication = MAX(indication, top);
        }
        highest = MAX(highest, indication);
    }
    crests->indication = indication;
    memcpy(crests->before, points + n_hops * HOP_POINTS - 2, sizeof crests->before);
    return highest;
}

/* A channel to a lane. Spare lanes repeat the first channel. */
/* clang-format off */
#if LANES > 4
#define WIDTH 4
#define ACROSS(array, part) {array[0] part, array[1] part, array[2] part, array[3] part}
#else
#define WIDTH 2
#define ACROSS(array, part) {array[0] part, array[1] part}
#endif
/* clang-format on */

typedef double Channels __attribute__((vector_size(8 * WIDTH)));

static void weigh_together(const QpBiquad sections[2], QpWeighing *const *states,
                           const double *const *samples, size_t n_channels, size_t n_frames)
{
    const QpBiquad a = sections[0], b = sections[1];
    const double *rows[WIDTH];
    QpWeighing old[WIDTH];
    for (size_t lane = 0; lane < WIDTH; lane++) {
        rows[lane] = samples[lane < n_channels ? lane : 0];
        old[lane] = *states[lane < n_channels ? lane : 0];
    }
    Channels x1 = ACROSS(old, .in[0]), x2 = ACROSS(old, .in[1]), total = ACROSS(old, .energy);
    Channels y1 = ACROSS(old, .between[0]), y2 = ACROSS(old, .between[1]);
    Channels z1 = ACROSS(old, .out[0]), z2 = ACROSS(old, .out[1]);
    for (size_t i = 0; i < n_frames; i++) {
        Channels x = ACROSS(rows, [i]);
        Channels y = a.b0 * x + a.b1 * x1 + a.b2 * x2 - a.a2 * y2 - a.a1 * y1;
        Channels z = b.b0 * y + b.b1 * y1 + b.b2 * y2 - b.a2 * z2 - b.a1 * z1;
        x2 = x1, x1 = x, y2 = y1, y1 = y, z2 = z1, z1 = z;
        total += z * z;
    }
    for (size_t c = 0; c < n_channels; c++)
        *states[c] = (QpWeighing){{x1[c], x2[c]}, {y1[c], y2[c]}, {z1[c], z2[c]}, total[c]};
}

static void weigh(const QpBiquad sections[2], QpWeighing *const *states,
                  const double *const *samples, size_t n_channels, size_t n_frames)
{
    for (size_t c = 0; c < n_channels; c += WIDTH)
        weigh_together(sections, states + c, samples + c, MIN(WIDTH, n_channels - c), n_frames);
}

const QpKernels G_PASTE(qp_kernels_, QP_KERNELS) = {
    G_STRINGIFY(QP_KERNELS), narrow, interpolate, sum, subtract, charge, crest, weigh};
