/* Triangular dither of two steps from peak to peak, independent on each channel. */
#pragma once

#include <glib.h>

/** Dithers samples that begin at `frame`, and rounds them to the word. 0 bits changes nothing. */
void qp_dither(double *samples, size_t n_frames, unsigned bits, unsigned channel, guint64 frame);

/** The largest amplitude that fits the word with its dither: 0.0004 dB under 1 at 16 bits. */
double qp_dither_room(unsigned bits);
