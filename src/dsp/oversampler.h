/* Interpolates four points for each frame. Flat within 0.01 dB up to 0.42 of the rate. */
#pragma once

#include <stddef.h>

enum {
    QP_OVERSAMPLING = 4,
    QP_OVERSAMPLER_TAPS = 32, /* the output lags by half as many frames */
    QP_OVERSAMPLER_FRAMES = 256,
};

/** All zeros is an oversampler that has been fed silence. */
typedef struct {
    float frames[QP_OVERSAMPLER_TAPS + QP_OVERSAMPLER_FRAMES];
    size_t n_new;
} QpOversampler;

/** As if this value had always been fed. */
void qp_oversampler_fill(QpOversampler *oversampler, double value);

/** Takes at most QP_OVERSAMPLER_FRAMES. This is cheap: nothing is computed yet. */
void qp_oversampler_push(QpOversampler *oversampler, const double *in, size_t n_frames);

/** Writes QP_OVERSAMPLING points for each frame of the last push. */
void qp_oversampler_run(const QpOversampler *oversampler, double *out);
