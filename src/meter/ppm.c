/*
 * The quasi-peak detectors of IEC 60268-10. Two capacitors charge from the rectified waveform, one
 * quickly and one slowly, and discharge alike. The indication is a weighted mean of the two.
 */
#include "dsp/biquad.h"
#include "dsp/capacitor.h"
#include "dsp/decibels.h"
#include "meter/detector.h"

enum {
    N_SECTIONS = 3
};

typedef struct {
    double attack_s[2];
    double fast_share;
    double fall_db_per_s;
    double averaging_s;   /* 0 for none */
    double low_corner_hz; /* 0 for none but that of the front end */
} Ballistics;

/* §26.1: the response falls below the band too. One pole here costs 0.11 dB at 31.5 Hz. */
#define TYPE1_LOW_CORNER_HZ 5

/*
 * The attacks and the share are minimax fits to each type's table of tone bursts, which they meet
 * within 20 % (Type I) and 22 % (Type II) of its tolerances. The falls are the standards' own.
 */
#define TYPE2_ATTACK {1.454e-3, 10.02e-3}, 0.727
static const Ballistics type1 = {{1.312e-3, 8.94e-3}, 0.946, 20 / 1.7, 0, TYPE1_LOW_CORNER_HZ};
static const Ballistics type2a = {TYPE2_ATTACK, 26 / 3.0, 0, 0};
static const Ballistics type2b = {TYPE2_ATTACK, 24 / 2.8, 0, 0};
/* The averaging stretches the fall of 24 dB from 2.8 to 3.8 s. */
static const Ballistics type2b_slow = {TYPE2_ATTACK, 24 / 2.8, 0.6734, 0};

/* Six poles here lose 0.02 dB at 16 kHz and 24 dB at 40 kHz, where Type I must lose 15. */
static const double band_edge_hz = 25000;
static const double lowest_filtered_rate_hz = 64000;
static const double lowest_whole_hop_rate_hz = 40000;

typedef struct {
    size_t n_hop;
    double weight[2]; /* with the calibration */
    double averaging; /* 1 for none */
    double low_share; /* for qp_follow_offset(); 0 for no high-pass */
    gboolean filtered;
    QpBiquad low_pass[N_SECTIONS];

    QpBiquadState low_pass_state[N_SECTIONS];
    double offset;
    QpCapacitors capacitors;
    double indication;
} Ppm;

static void tune(void *state, const void *constants, double rate_hz, double point_rate_hz)
{
    Ppm *ppm = state;
    const Ballistics *ballistics = constants;
    double release_s = 20 / M_LN10 / ballistics->fall_db_per_s;
    double shares[2] = {ballistics->fast_share, 1 - ballistics->fast_share};
    double steady = 0;
    for (int i = 0; i < 2; i++)
        steady += shares[i] * qp_steady_charge(ballistics->attack_s[i], release_s);
    /* A hop must be short beside the attack, so at low rates it is a quarter as long. */
    ppm->n_hop = (size_t)round(QP_HOP_FRAMES *
                               (rate_hz < lowest_whole_hop_rate_hz ? 1 : point_rate_hz / rate_hz));
    double hop_s = (double)ppm->n_hop / point_rate_hz;
    for (int i = 0; i < 2; i++) {
        ppm->capacitors.attack[i] = (float)-expm1(-1 / (ballistics->attack_s[i] * point_rate_hz));
        ppm->weight[i] = shares[i] / steady;
    }
    ppm->capacitors.keep = (float)exp(-hop_s / 2 / release_s);
    ppm->averaging = ballistics->averaging_s > 0 ? -expm1(-hop_s / ballistics->averaging_s) : 1;
    ppm->low_share = qp_offset_share(ballistics->low_corner_hz, hop_s);
    ppm->filtered = rate_hz >= lowest_filtered_rate_hz;
    if (ppm->filtered)
        qp_biquad_butterworth(ppm->low_pass, N_SECTIONS, band_edge_hz, point_rate_hz);
}

static void filter(Ppm *ppm, const float *restrict in, float *restrict out, size_t n_points)
{
    for (size_t i = 0; i < n_points; i++) {
        double point = in[i];
        for (int s = 0; s < N_SECTIONS; s++)
            point = qp_biquad_step(&ppm->low_pass[s], &ppm->low_pass_state[s], point);
        out[i] = fabs(point) < QP_LEAST_FLOAT ? 0 : (float)point;
    }
    qp_biquad_flush_denormals(ppm->low_pass_state, N_SECTIONS);
}

static QpIndication process(void *state, const float *points, size_t n_points)
{
    Ppm *ppm = state;
    float filtered[QP_CHUNK_POINTS], charges[QP_CHUNK_POINTS / QP_HOP_FRAMES][2];
    if (ppm->filtered) {
        filter(ppm, points, filtered, n_points);
        points = filtered;
    }
    float offsets[QP_CHUNK_POINTS / QP_HOP_FRAMES + 1], high_passed[QP_CHUNK_POINTS];
    if (ppm->low_share > 0) {
        qp_follow_offset(&ppm->offset, ppm->low_share, points, ppm->n_hop, n_points / ppm->n_hop,
                         offsets);
        qp_kernels()->subtract(points, offsets, ppm->n_hop, n_points / ppm->n_hop, high_passed);
        points = high_passed;
    }
    qp_kernels()->charge(&ppm->capacitors, points, ppm->n_hop, n_points / ppm->n_hop, charges);
    double indication = ppm->indication, highest = 0;
    for (size_t h = 0; h < n_points / ppm->n_hop; h++) {
        double mean = ppm->weight[0] * charges[h][0] + ppm->weight[1] * charges[h][1];
        indication = indication * (1 - ppm->averaging) + ppm->averaging * mean;
        highest = MAX(highest, indication);
    }
    for (int i = 0; i < 2; i++)
        ppm->capacitors.charge[i] = (float)qp_flush_denormal(ppm->capacitors.charge[i]);
    ppm->indication = qp_flush_denormal(indication);
    return (QpIndication){.last = ppm->indication, .highest = highest};
}

#define PPM(ballistics, swing_s)                                                                   \
    {                                                                                              \
        QP_FEED_WAVEFORM, swing_s, sizeof(Ppm), &ballistics, tune, .process = process              \
    }

const QpDetector qp_detector_type1 = PPM(type1, 0.001);
const QpDetector qp_detector_type2a = PPM(type2a, 0.001);
const QpDetector qp_detector_type2b = PPM(type2b, 0.001);
const QpDetector qp_detector_type2b_slow = PPM(type2b_slow, 1.0);
