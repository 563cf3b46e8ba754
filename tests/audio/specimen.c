/* Makes sound files in memory, and reads them back from a file or a pipe. */
#include "audio/specimen.h"
#include "support/suite.h"

#include <sndfile.h>
#include <unistd.h>

/* Noise that 16 bits hold exactly, and that no codec shrinks much. */
static double sample_at(size_t frame, unsigned channel)
{
    guint32 hash = (guint32)(frame * frame * 7 + channel + 1) * 2654435761U;
    return ((int)(hash >> 18) - 8192) / 32768.0;
}

GByteArray *make(int format, int n_channels, int rate_hz, const int *map)
{
    g_autofree char *path = qp_test_path("made");
    SF_INFO info = {.samplerate = rate_hz, .channels = n_channels, .format = format};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    ck_assert_msg(file, "%s", sf_strerror(NULL));
    sf_command(file, SFC_SET_SCALE_INT_FLOAT_WRITE, NULL, SF_TRUE);
    if (map)
        ck_assert(sf_command(file, SFC_SET_CHANNEL_MAP_INFO, (void *)map, n_channels * 4));
    for (size_t i = 0; i < N_FRAMES; i++) {
        short frame[QP_MAX_CHANNELS + 1];
        for (int c = 0; c < n_channels; c++)
            frame[c] = (short)(sample_at(i, c) * 32768.0);
        sf_writef_short(file, frame, 1);
    }
    sf_close(file);
    char *bytes;
    size_t n_bytes;
    ck_assert(g_file_get_contents(path, &bytes, &n_bytes, NULL));
    return g_byte_array_new_take((guint8 *)bytes, n_bytes);
}

void feed_pipe(const GByteArray *bytes, size_t n_zeros)
{
    static const char zeros[1 << 16];
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    if (fork() == 0) {
        close(ends[0]);
        FILE *stream = fdopen(ends[1], "w");
        if (bytes->len > 0)
            fwrite(bytes->data, 1, bytes->len, stream);
        for (size_t i = 0; i < n_zeros / sizeof zeros; i++)
            fwrite(zeros, 1, sizeof zeros, stream);
        _exit(fclose(stream));
    }
    dup2(ends[0], STDIN_FILENO);
    close(ends[0]);
    close(ends[1]);
}

QpSource *open_bytes(const GByteArray *bytes, gboolean piped, GError **error)
{
    g_autofree char *path = qp_test_path("Régie 2, \"take\"");
    if (piped)
        feed_pipe(bytes, 0);
    else
        ck_assert(g_file_set_contents_full(path, bytes->len ? (char *)bytes->data : "", bytes->len,
                                           G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
    return qp_source_open_file(piped ? "-" : path, error);
}

Outcome read_all(const GByteArray *bytes, gboolean piped)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QpSource) source = open_bytes(bytes, piped, &error);
    ck_assert_msg(source, "%s", error ? error->message : "");
    g_autoptr(QpBlock) block = qp_block_new(source->n_channels);
    size_t n_wrong = 0;
    while (!source->ended) {
        size_t first = source->n_read;
        ck_assert(qp_source_read(source, block, 1023, NULL));
        for (unsigned c = 0; c < block->n_channels; c++)
            for (size_t i = 0; i < block->n_frames; i++)
                n_wrong += block->channel[c][i] != sample_at(first + i, c);
    }
    return (Outcome){source->n_read, source->warnings, n_wrong};
}

void assert_read(const GByteArray *bytes, gboolean piped, unsigned warnings)
{
    Outcome outcome = read_all(bytes, piped);
    ck_assert_uint_eq(outcome.n_frames, N_FRAMES);
    ck_assert_uint_eq(outcome.n_wrong, 0);
    ck_assert_uint_eq(outcome.warnings, warnings);
}
