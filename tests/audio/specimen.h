/* Makes sound files in memory, and reads them back from a file or a pipe. */
#pragma once

#include "audio/source.h"

enum {
    N_FRAMES = 48001
};

typedef struct {
    guint64 n_frames;
    unsigned warnings;
    size_t n_wrong;
} Outcome;

/** N_FRAMES of noise in one of libsndfile's formats. `map` may be NULL. */
GByteArray *make(int format, int n_channels, int rate_hz, const int *map);

/** Standard input becomes a pipe that carries the bytes, and then `n_zeros` more. */
void feed_pipe(const GByteArray *bytes, size_t n_zeros);

QpSource *open_bytes(const GByteArray *bytes, gboolean piped, GError **error);

Outcome read_all(const GByteArray *bytes, gboolean piped);

/** Every frame must come back exactly. */
void assert_read(const GByteArray *bytes, gboolean piped, unsigned warnings);
