/* Captures made from formulae, for the tone analyser to read. */
#include "analysis/tone_rig.h"

#include <string.h>

#include "base/warning.h"
#include "dsp/phase.h"

Capture *capture_silence(unsigned rate_hz, double seconds)
{
    size_t n_frames = (size_t)round(seconds * rate_hz);
    Capture *capture = g_malloc0(sizeof *capture + n_frames * sizeof(double));
    *capture = (Capture){rate_hz, n_frames};
    return capture;
}

Capture *capture_tone(unsigned rate_hz, double seconds, double hz, double dbfs)
{
    Capture *capture = capture_silence(rate_hz, seconds);
    capture_add(capture, hz, dbfs, 0);
    return capture;
}

void capture_add(Capture *capture, double hz, double dbfs, double degrees)
{
    double amplitude = qp_gain(dbfs);
    for (size_t i = 0; i < capture->n_frames; i++)
        capture->samples[i] +=
            amplitude * sin(2 * M_PI * (qp_cycles_at(hz, i, capture->rate_hz) + degrees / 360));
}

static size_t frame_at(const Capture *capture, double time_s)
{
    return (size_t)fmin(time_s * capture->rate_hz, (double)capture->n_frames);
}

void capture_scale(Capture *capture, double from_s, double to_s, double factor)
{
    for (size_t i = frame_at(capture, from_s); i < frame_at(capture, to_s); i++)
        capture->samples[i] *= factor;
}

void capture_dither(Capture *capture, int bits)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(61606);
    double n_steps = ldexp(1, bits - 1);
    for (size_t i = 0; i < capture->n_frames; i++) {
        guint32 both = g_rand_int(random);
        double dither = ((double)(both >> 16) - (both & 0xffff)) / 0x10000;
        capture->samples[i] = rint(capture->samples[i] * n_steps + dither) / n_steps;
    }
}

double dither_dbfs(int bits, unsigned rate_hz)
{
    double step = ldexp(1, 1 - bits), share = (fmin(20000, rate_hz / 2.0) - 20) / (rate_hz / 2.0);
    return qp_mean_square_dbfs(step * step / 4 * share);
}

void capture_lose_frame(Capture *capture, size_t frame)
{
    capture->n_frames--;
    memmove(capture->samples + frame, capture->samples + frame + 1,
            (capture->n_frames - frame) * sizeof(double));
}

QpToneReading capture_read_with(const Capture *capture, QpToneSettings settings)
{
    QpToneReading reading;
    qp_tone_read(&reading, capture->samples, capture->n_frames, capture->rate_hz, &settings);
    return reading;
}

QpToneReading capture_read(const Capture *capture)
{
    return capture_read_with(capture, QP_DEFAULT_TONE_SETTINGS);
}

void capture_feed(QpToneAnalyser *analyser, Capture *left, Capture *right, double from_s,
                  double to_s)
{
    QpBlock whole = {right ? 2 : 1, left->n_frames, {left->samples, right ? right->samples : NULL}};
    size_t end = frame_at(left, to_s);
    for (size_t i = frame_at(left, from_s); i < end; i += QP_BLOCK_FRAMES) {
        QpBlock block = qp_block_slice(&whole, i, MIN(QP_BLOCK_FRAMES, end - i));
        qp_tone_analyser_feed(analyser, &block);
    }
}

unsigned doubts(const QpToneReading *reading)
{
    return reading->warnings & ~(unsigned)QP_WARNING_NOISE_LIMITED;
}
