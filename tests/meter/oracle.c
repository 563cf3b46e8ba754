/* Compares loudness with libebur128's, on noise and on recorded speech. */
#include "proof/procedure.h"
#include "proof/rig.h"
#include "recording.h"
#include "support/suite.h"

#include <ebur128.h>
#include <math.h>
#include <sndfile.h>
#include <stdio.h>

static ebur128_state *oracle_new(unsigned n_channels, unsigned rate_hz)
{
    static const int map[] = {EBUR128_LEFT,   EBUR128_RIGHT,         EBUR128_CENTER,
                              EBUR128_UNUSED, EBUR128_LEFT_SURROUND, EBUR128_RIGHT_SURROUND};
    static const int map_7_1[] = {EBUR128_Mp030, EBUR128_Mm030, EBUR128_Mp000, EBUR128_UNUSED,
                                  EBUR128_Mp135, EBUR128_Mm135, EBUR128_Mp090, EBUR128_Mm090};
    ebur128_state *oracle = ebur128_init(n_channels, rate_hz, EBUR128_MODE_I | EBUR128_MODE_LRA);
    ck_assert_ptr_nonnull(oracle);
    for (unsigned c = 0; c < n_channels; c++)
        ebur128_set_channel(oracle, c, n_channels == 8 ? map_7_1[c] : map[c]);
    return oracle;
}

static void oracle_add(ebur128_state *oracle, const QpBlock *block)
{
    g_autofree double *frames = g_new(double, block->n_frames * block->n_channels);
    for (unsigned c = 0; c < block->n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++)
            frames[i * block->n_channels + c] = block->channel[c][i];
    ck_assert_int_eq(ebur128_add_frames_double(oracle, frames, block->n_frames), EBUR128_SUCCESS);
}

static double difference_lu(double ours, int (*ask)(ebur128_state *, double *),
                            ebur128_state *oracle)
{
    double theirs = NAN;
    ck_assert_int_eq(ask(oracle, &theirs), EBUR128_SUCCESS);
    return ours - theirs;
}

static void compare(const char *name, const QpRecording *recording, unsigned rate_hz)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(rate_hz, recording->n_channels);
    ebur128_state *oracle = oracle_new(recording->n_channels, rate_hz);
    const QpLoudnessReading *ours = &rig->snapshot.loudness;
    double window_lu = 0;
    for (size_t s = 0; s < recording->n_frames / rate_hz; s++) {
        QpBlock second = qp_block_slice(recording, s * rate_hz, rate_hz);
        qp_recording_play(&second, rig->bank, QP_BLOCK_FRAMES);
        qp_rig_run(rig, 0);
        oracle_add(oracle, &second);
        window_lu = qp_worse(
            window_lu, difference_lu(ours->momentary_lufs, ebur128_loudness_momentary, oracle));
        if (s >= 2)
            window_lu = qp_worse(window_lu, difference_lu(ours->short_term_lufs,
                                                          ebur128_loudness_shortterm, oracle));
    }
    double integrated_lu = difference_lu(ours->integrated_lufs, ebur128_loudness_global, oracle);
    double range_lu = difference_lu(ours->range_lu, ebur128_loudness_range, oracle);
    ebur128_destroy(&oracle);

    printf("%s, %u channels at %u Hz, less libebur128: M and S %+.4f, I %+.4f, LRA %+.2f LU\n",
           name, recording->n_channels, rate_hz, window_lu, integrated_lu, range_lu);
    fflush(stdout);
    qp_assert_near(window_lu, 0, 0.02);
    qp_assert_near(integrated_lu, 0, 0.02);
    /* libebur128 takes one short-term value a second for the range, and Tech 3342 allows 1 LU. */
    qp_assert_near(range_lu, 0, 1);
}

static const struct {
    unsigned n_channels;
    unsigned rate_hz;
} formats[] = {{2, 8000}, {8, 16000}, {6, 32000}, {2, 44100}, {2, 48000}, {1, 96000}, {1, 192000}};

START_TEST(noise_like_programme)
{
    g_autoptr(QpRecording) programme =
        qp_recording_new_programme(formats[_i].n_channels, formats[_i].rate_hz, 60, _i);
    compare("Noise", programme, formats[_i].rate_hz);
}
END_TEST

/** The announcements of alsa-utils, end to end and over again, each at another level. */
static QpRecording *read_speech(size_t n_frames)
{
    static const char *const names[] = {"Front_Left", "Front_Center", "Front_Right", "Side_Right",
                                        "Rear_Right", "Rear_Center",  "Rear_Left",   "Side_Left"};
    QpRecording *speech = qp_recording_new(1, n_frames);
    double *samples = speech->channel[0];
    for (size_t done = 0, n = 0; done < n_frames; n++) {
        g_autofree char *path =
            g_strdup_printf("/usr/share/sounds/alsa/%s.wav", names[n % G_N_ELEMENTS(names)]);
        SF_INFO info = {0};
        SNDFILE *file = sf_open(path, SFM_READ, &info);
        ck_assert_msg(file && info.channels == 1 && info.frames > 0, "install alsa-utils for %s",
                      path);
        size_t end = done + sf_readf_double(file, samples + done, (sf_count_t)(n_frames - done));
        sf_close(file);
        for (double gain = 0.6 + 0.4 * cos((double)n / 3); done < end; done++)
            samples[done] *= gain;
    }
    return speech;
}

/* The same samples serve at each rate: the voice changes pitch, for both meters alike. */
static const unsigned speech_rates_hz[] = {32000, 44100, 48000, 96000};

START_TEST(recorded_speech)
{
    g_autoptr(QpRecording) speech = read_speech(60 * speech_rates_hz[_i]);
    compare("Speech", speech, speech_rates_hz[_i]);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, noise_like_programme, formats);
    qp_add_table_test(tests, recorded_speech, speech_rates_hz);
}
