/* Audio held in memory, to be played into a bank in blocks of any length. */
#include "recording.h"

#include "dsp/decibels.h"

QpRecording *qp_recording_new(unsigned n_channels, size_t n_frames)
{
    QpRecording *recording = g_new0(QpRecording, 1);
    recording->n_channels = n_channels;
    recording->n_frames = n_frames;
    for (unsigned c = 0; c < n_channels; c++)
        recording->channel[c] = g_new0(double, n_frames);
    return recording;
}

void qp_recording_free(QpRecording *recording)
{
    for (unsigned c = 0; c < recording->n_channels; c++)
        g_free(recording->channel[c]);
    g_free(recording);
}

static void fill_phrase(const QpBlock *phrase, GRand *random, double level_db)
{
    for (unsigned c = 0; c < phrase->n_channels; c++) {
        double gain = qp_gain(level_db + g_rand_double_range(random, -6, 0));
        double pole = g_rand_double_range(random, 0, 0.99);
        double drive = gain * sqrt(1 - pole * pole) / G_MAXINT32;
        double sample = 0;
        for (size_t i = 0; i < phrase->n_frames; i++) {
            sample = pole * sample + drive * (gint32)g_rand_int(random);
            phrase->channel[c][i] = sample;
        }
    }
}

QpRecording *qp_recording_new_programme(unsigned n_channels, double rate_hz, double seconds,
                                        guint32 seed)
{
    QpRecording *recording = qp_recording_new(n_channels, (size_t)(seconds * rate_hz));
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    size_t first = 0;
    for (int n = 1; first < recording->n_frames; n++) {
        size_t wanted = (size_t)(g_rand_double_range(random, 0.01, 0.1) * seconds * rate_hz);
        QpBlock phrase = qp_block_slice(recording, first, MIN(wanted, recording->n_frames - first));
        fill_phrase(&phrase, random, n % 5 == 0 ? -80 : g_rand_double_range(random, -40, -10));
        first += phrase.n_frames;
    }
    return recording;
}
