/*
 * The quasi-peak noise meter of CCIR 468 and ITU-T J.16: a weighting network, then two peak
 * detectors in cascade, as the note in its §2 suggests.
 */
#include <string.h>

#include "dsp/biquad.h"
#include "dsp/capacitor.h"
#include "dsp/decibels.h"
#include "dsp/weighting.h"
#include "meter/detector.h"

enum {
    MAX_SECTIONS = 6,
    FLUSH_POINTS = 256, /* in a whole chunk, the fastest poles could fall to a denormal */
    /* The oversampler smears an end of the stream over this many points... */
    SMEAR_POINTS = QP_OVERSAMPLER_TAPS * QP_OVERSAMPLING,
    /* ...and this many more, a millisecond or so, show what lies next to that end. */
    EDGE_POINTS = 192,
    DELAY_POINTS = SMEAR_POINTS + EDGE_POINTS,
};

/* A minimax fit to Tables II and III, whose eleven entries it meets within 20 % of their tolerance.
 */
static const double attack_s[2] = {1.532e-3, 266.2e-3};
static const double release_s[2] = {299.8e-3, 289.4e-3};

static const double reference_hz = 1000;

typedef struct {
    unsigned n_sections;
    QpBiquad sections[MAX_SECTIONS];
    double keep[2], attack[2];
    double calibration;
    size_t ringing_points;

    QpBiquadState states[MAX_SECTIONS];
    double charge[2];
    float delayed[DELAY_POINTS];
    size_t n_seen;  /* up to DELAY_POINTS */
    size_t n_muted; /* points that the rectifier is still to ignore */
} Noise;

typedef struct {
    unsigned (*design)(QpBiquad *sections, double rate_hz, double point_rate_hz);
    double ringing_s; /* a step has died away by 85 dB or more after this long */
} Network;

static QpBiquad with_poles(double complex one, double complex other, double point_rate_hz)
{
    one = cexp(one / point_rate_hz);
    other = cexp(other / point_rate_hz);
    return (QpBiquad){.b0 = 1, .a1 = -creal(one + other), .a2 = creal(one * other)};
}

/* At 44.1 kHz the oversampler is already 0.33 dB down at 20 kHz. This resonance is a minimax fit
 * to that loss from 12 to 20 kHz, and leaves 0.03 dB. */
static QpBiquad oversampler_lift(void)
{
    const double zero = 0.98608, pole = 0.98657, share_of_rate = 0.45459;
    double twice_cosine = 2 * cos(2 * M_PI * share_of_rate / QP_OVERSAMPLING);
    return (QpBiquad){1, -zero * twice_cosine, zero * zero, -pole * twice_cosine, pole * pole};
}

/* The poles keep their frequencies, which leaves the treble too strong. A double zero, whose gain
 * goes as 1 - share sin²(w/2), takes the excess out at the top of the band. The zero at DC is the
 * front end's. Ours cancels that one's pole, and with it the tail of an offset that is dying away.
 */
static unsigned design_weighted(QpBiquad *sections, double rate_hz, double point_rate_hz)
{
    for (size_t i = 0; i < 3; i++)
        sections[i] = with_poles(qp_poles_468[2 * i], qp_poles_468[2 * i + 1], point_rate_hz);
    sections[0].b1 = -exp(-2 * M_PI * QP_DC_CORNER_HZ / point_rate_hz);
    double top_hz = fmin(18000, 0.4 * rate_hz);
    double wanted = qp_weighting_gain(QP_WEIGHTING_468, top_hz) *
                    qp_biquad_gain(sections, 3, reference_hz, point_rate_hz) /
                    qp_biquad_gain(sections, 3, top_hz, point_rate_hz);
    double root =
        sqrt(1 - (1 - wanted) / (pow(sin(M_PI * top_hz / point_rate_hz), 2) -
                                 wanted * pow(sin(M_PI * reference_hz / point_rate_hz), 2)));
    sections[1].b1 = 2 * (1 - root) / (1 + root);
    sections[1].b2 = sections[1].b1 * sections[1].b1 / 4;
    sections[3] = oversampler_lift();
    return rate_hz < 48000 ? 4 : 3;
}

/* Annex II: flat from 31.5 Hz to 16 kHz, between corners at 22.4 Hz and 22.4 kHz. */
static unsigned design_flat(QpBiquad *sections, double rate_hz, double point_rate_hz)
{
    qp_biquad_butterworth_high(sections, 3, 22.4, point_rate_hz);
    if (rate_hz < 2 * 22400)
        return 3;
    qp_biquad_butterworth(sections + 3, 3, 22400, point_rate_hz);
    return 6;
}

static void tune(void *state, const void *constants, double rate_hz, double point_rate_hz)
{
    Noise *noise = state;
    const Network *network = constants;
    gboolean is_discontinuous = noise->n_sections > 0;
    noise->ringing_points = DELAY_POINTS + (size_t)(network->ringing_s * point_rate_hz);
    noise->n_muted = is_discontinuous ? noise->ringing_points : 0;
    noise->n_sections = network->design(noise->sections, rate_hz, point_rate_hz);
    double gain = qp_biquad_gain(noise->sections, noise->n_sections, reference_hz, point_rate_hz);
    noise->sections[0].b0 /= gain;
    noise->sections[0].b1 /= gain;
    noise->sections[0].b2 /= gain;
    for (int i = 0; i < 2; i++) {
        noise->attack[i] = -expm1(-1 / (attack_s[i] * point_rate_hz));
        noise->keep[i] = exp(-1 / (release_s[i] * point_rate_hz));
    }
    noise->calibration =
        (1 + attack_s[1] / release_s[1]) / qp_steady_charge(attack_s[0], release_s[0]);
}

static gboolean keeps_its_sign(const float *points)
{
    for (size_t i = 1; i < EDGE_POINTS; i++)
        if (points[i] == 0 || (points[i] < 0) != (points[0] < 0))
            return FALSE;
    return TRUE;
}

/* A stream that starts or ends on hum, rumble or an offset has a step there that the circuit never
 * had. The delay lets the rectifier be muted before that step reaches it. `line` holds the
 * delayed points and then the new ones. Only the end of a stream drops straight to exact zeros. */
static void mute_edges(Noise *noise, const float *line, size_t n_points)
{
    size_t n_missing = DELAY_POINTS - noise->n_seen;
    if (n_missing > 0 && n_missing <= n_points && keeps_its_sign(line + n_missing + SMEAR_POINTS))
        noise->n_muted = MAX(noise->n_muted, n_missing + noise->ringing_points);
    noise->n_seen += MIN(n_missing, n_points);

    gboolean has_ended =
        line[DELAY_POINTS] == 0 && fabsf(line[DELAY_POINTS - 1]) > 1000 * QP_LEAST_FLOAT;
    if (has_ended && keeps_its_sign(line))
        noise->n_muted = noise->ringing_points;
}

static QpIndication rectify(Noise *noise, const float *points, size_t n_points)
{
    double first = noise->charge[0], second = noise->charge[1], highest = 0;
    for (size_t i = 0; i < n_points; i++) {
        double point = points[i];
        for (unsigned s = 0; s < noise->n_sections; s++)
            point = qp_biquad_step(&noise->sections[s], &noise->states[s], point);
        first = qp_charged(first, noise->keep[0], noise->attack[0],
                           i < noise->n_muted ? 0 : fabs(point));
        second = qp_charged(second, noise->keep[1], noise->attack[1], first);
        highest = MAX(highest, second);
        if (i % FLUSH_POINTS == FLUSH_POINTS - 1 || i == n_points - 1)
            qp_biquad_flush_denormals(noise->states, noise->n_sections);
    }
    noise->n_muted -= MIN(noise->n_muted, n_points);
    noise->charge[0] = qp_flush_denormal(first);
    noise->charge[1] = qp_flush_denormal(second);
    return (QpIndication){.last = noise->calibration * noise->charge[1],
                          .highest = noise->calibration * highest};
}

static QpIndication process(void *state, const float *points, size_t n_points)
{
    Noise *noise = state;
    float line[DELAY_POINTS + QP_CHUNK_POINTS];
    memcpy(line, noise->delayed, sizeof noise->delayed);
    memcpy(line + DELAY_POINTS, points, n_points * sizeof *points);
    memcpy(noise->delayed, line + n_points, sizeof noise->delayed);
    mute_edges(noise, line, n_points);
    return rectify(noise, line, n_points);
}

static const Network weighted = {design_weighted, 0.002}, flat = {design_flat, 0.3};

const QpDetector qp_detector_noise = {QP_FEED_WAVEFORM, 0.4,  sizeof(Noise),
                                      &weighted,        tune, .process = process};
const QpDetector qp_detector_noise_flat = {QP_FEED_WAVEFORM,  0.4, sizeof(Noise), &flat, tune,
                                           .process = process};
