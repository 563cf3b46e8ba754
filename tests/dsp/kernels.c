/* Each vector kernel against the plain one, and the plain ones against what they stand for. */
#include <math.h>

#include "dsp/capacitor.h"
#include "dsp/decibels.h"
#include "dsp/kernels/kernels.h"
#include "support/suite.h"

enum {
    N_POINTS = 1024,
    N_SPARE = 64,
    N_TRIALS = 40
};

typedef struct {
    const QpKernels *kernels;
    size_t n_hop, n_hops;
    const float *points; /* at any alignment */
    double samples[N_POINTS];
    float storage[N_POINTS + N_SPARE];
} Trial;

/* Noise, a tone, or a lone spike, at a level from -120 to +40 dBFS. */
static void make_trial(Trial *trial, GRand *random, int number)
{
    double gain = qp_gain(g_rand_double_range(random, -120, 40)),
           radians = g_rand_double_range(random, 0, 0.7);
    size_t spike = (size_t)g_rand_int_range(random, 0, N_POINTS / 4);
    for (size_t i = 0; i < G_N_ELEMENTS(trial->storage); i++) {
        double kinds[] = {g_rand_double_range(random, -1, 1), sin(radians * (double)i),
                          i == spike ? -1 : 0};
        trial->storage[i] = (float)(gain * kinds[number % 3]);
        trial->samples[i % N_POINTS] = gain * kinds[number % 3];
    }
    trial->points = trial->storage + number % 16;
    trial->n_hop = (size_t)QP_HOP_FRAMES << g_rand_int_range(random, 0, 3);
    trial->n_hops = (size_t)g_rand_int_range(random, 1, 17);
}

/* To a few roundings of the largest of them. */
static void assert_alike(const float *ours, const float *plain, size_t n, double scale)
{
    double worst = 0;
    for (size_t i = 0; i < n; i++)
        scale = fmax(scale, fabsf(plain[i]));
    for (size_t i = 0; i < n; i++)
        worst = isfinite(ours[i]) ? fmax(worst, fabsf(ours[i] - plain[i])) : INFINITY;
    ck_assert_double_le(worst, 2e-6 * scale);
}

static void try_narrow(const Trial *trial)
{
    float out[2][N_POINTS];
    double samples[N_POINTS] = {0};
    size_t n = trial->n_hops * 13;
    for (size_t i = 0; i < n; i++)
        samples[i] = trial->samples[i] * (i % 7 ? 1 : 1e-20);
    ck_assert_double_eq(trial->kernels->narrow(samples, out[0], n),
                        qp_kernels_plain.narrow(samples, out[1], n));
    ck_assert_mem_eq(out[0], out[1], n * sizeof(float));
}

static void try_interpolate(const Trial *trial)
{
    float out[2][N_POINTS];
    size_t n_frames = trial->n_hops * QP_HOP_FRAMES;
    trial->kernels->interpolate(qp_oversampler_taps(), trial->points, n_frames, out[0]);
    qp_kernels_plain.interpolate(qp_oversampler_taps(), trial->points, n_frames, out[1]);
    assert_alike(out[0], out[1], QP_OVERSAMPLING * n_frames, fabsf(trial->points[0]));
}

static void try_sum(const Trial *trial)
{
    float out[2][N_POINTS / QP_HOP_FRAMES], sizes[N_POINTS / QP_HOP_FRAMES];
    qp_kernels_plain.sum(QP_SUM_SIZES, trial->points, trial->n_hop, trial->n_hops, sizes);
    for (QpSummand summand = QP_SUM_PLAIN; summand <= QP_SUM_SQUARES; summand++) {
        trial->kernels->sum(summand, trial->points, trial->n_hop, trial->n_hops, out[0]);
        qp_kernels_plain.sum(summand, trial->points, trial->n_hop, trial->n_hops, out[1]);
        assert_alike(out[0], out[1], trial->n_hops, summand == QP_SUM_PLAIN ? sizes[0] : 0);
    }
}

static void try_subtract(const Trial *trial)
{
    float out[2][N_POINTS];
    trial->kernels->subtract(trial->points, trial->storage + 40, trial->n_hop, trial->n_hops,
                             out[0]);
    qp_kernels_plain.subtract(trial->points, trial->storage + 40, trial->n_hop, trial->n_hops,
                              out[1]);
    assert_alike(out[0], out[1], trial->n_hop * trial->n_hops, 0);
}

static void try_charge(const Trial *trial)
{
    float out[2][N_POINTS / QP_HOP_FRAMES][2];
    QpCapacitors ours = {{0.004F, 0.0005F}, 0.999F, {fabsf(trial->points[5]) / 2, 0}}, plain = ours;
    trial->kernels->charge(&ours, trial->points, trial->n_hop, trial->n_hops, out[0]);
    qp_kernels_plain.charge(&plain, trial->points, trial->n_hop, trial->n_hops, out[1]);
    for (size_t h = 0; h < trial->n_hops; h++)
        assert_alike(out[0][h], out[1][h], 2, 0);
    assert_alike(ours.charge, plain.charge, 2, 0);
}

static void try_crest(const Trial *trial)
{
    QpCrests ours = {0.9F, 0, {NAN, NAN}}, plain = ours;
    for (int call = 0; call < 2; call++) {
        const float *points = trial->points + 17 * call;
        float highest[] = {trial->kernels->crest(&ours, points, trial->n_hops),
                           qp_kernels_plain.crest(&plain, points, trial->n_hops)};
        assert_alike(&highest[0], &highest[1], 1, 0);
        assert_alike(&ours.indication, &plain.indication, 1, 0);
    }
}

static void try_weigh(const Trial *trial)
{
    QpBiquad sections[2];
    QpWeighing states[2][16] = {0}, *ours[16], *plain[16];
    const double *samples[16];
    qp_biquad_butterworth(sections, 2, 1000, 48000);
    for (size_t c = 0; c < trial->n_hops; c++) {
        ours[c] = &states[0][c];
        plain[c] = &states[1][c];
        samples[c] = trial->samples + 11 * c;
    }
    for (size_t n_frames = 1; n_frames < 400; n_frames *= 7) {
        trial->kernels->weigh(sections, ours, samples, trial->n_hops, n_frames);
        qp_kernels_plain.weigh(sections, plain, samples, trial->n_hops, n_frames);
    }
    for (size_t c = 0; c < trial->n_hops; c++)
        ck_assert_double_le(fabs(ours[c]->energy - plain[c]->energy), 1e-11 * plain[c]->energy);
}

static void (*const tries[])(const Trial *) = {try_narrow, try_interpolate, try_sum,  try_subtract,
                                               try_charge, try_crest,       try_weigh};

START_TEST(vector_kernels_match_the_plain_ones)
{
    ck_assert_ptr_nonnull(qp_kernels_available()[1]);
    for (const QpKernels *const *kernels = qp_kernels_available() + 1; *kernels; kernels++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(268);
        Trial trial = {.kernels = *kernels};
        for (int number = 0; number < N_TRIALS; number++) {
            make_trial(&trial, random, number);
            tries[_i](&trial);
        }
    }
}
END_TEST

static const double tones_hz[] = {31.5, 1000, 5000, 15900};

/* A Type I capacitor at 192 000 points a second, from the onset of a tone at any place in a hop. */
START_TEST(a_hop_at_a_time_charges_as_a_point_at_a_time_does)
{
    const double attack = -expm1(-1 / (1.3e-3 * 192000)), keep = exp(-1 / (0.74 * 192000));
    for (int onset = 0; onset < 64; onset += 9) {
        QpCapacitors capacitors = {{(float)attack, (float)attack / 7}, (float)pow(keep, 32), {0}};
        double exact = 0, worst_db = 0;
        for (int hop = 0; hop < 300; hop++) {
            float points[64], charges[1][2];
            for (int i = 0; i < 64; i++) {
                points[i] =
                    (float)sin(2 * M_PI * tones_hz[_i] * MAX(0, 64 * hop + i - onset) / 192000);
                exact = qp_charged(exact, keep, attack, fabsf(points[i]));
            }
            qp_kernels_plain.charge(&capacitors, points, 64, 1, charges);
            worst_db =
                exact > 0.001 ? fmax(worst_db, fabs(qp_db(charges[0][0] / exact))) : worst_db;
        }
        ck_assert_double_lt(worst_db, 0.05);
    }
}
END_TEST

START_TEST(the_environment_can_force_the_plain_kernels)
{
    g_setenv("QUASIPEAK_KERNELS", "plain", TRUE);
    ck_assert_ptr_eq(qp_kernels(), &qp_kernels_plain);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, vector_kernels_match_the_plain_ones, tries);
    qp_add_table_test(tests, a_hop_at_a_time_charges_as_a_point_at_a_time_does, tones_hz);
    tcase_add_test(tests, the_environment_can_force_the_plain_kernels);
}
