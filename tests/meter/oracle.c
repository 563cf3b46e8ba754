/* Compares loudness with libebur128's, on noise and on recorded speech. */
#include "meter/rig.h"
#include "recording.h"
#include "support/suite.h"
#include "verify/procedure.h"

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

static double ask(int (*question)(ebur128_state *, double *), ebur128_state *oracle)
{
    double answer = NAN;
    ck_assert_int_eq(question(oracle, &answer), EBUR128_SUCCESS);
    return answer;
}

/**
 * Away from 48 kHz, libebur128 misreads BS.1770's reference tone, by 0.03 LU at 192 kHz. This is
 * that error: 997 Hz at full scale on one channel is to read -3.01.
 */
static double oracle_error_lu(unsigned rate_hz)
{
    g_autoptr(QpRecording) tone = qp_recording_new(1, rate_hz / 2);
    for (size_t i = 0; i < tone->n_frames; i++)
        tone->channel[0][i] = sin(2 * G_PI * 997 * (double)i / rate_hz);
    ebur128_state *oracle = oracle_new(1, rate_hz);
    oracle_add(oracle, tone);
    double error_lu = ask(ebur128_loudness_momentary, oracle) + 3.01;
    ebur128_destroy(&oracle);
    return error_lu;
}

static void report(const char *name, const QpRecording *recording, unsigned rate_hz,
                   const char *figure, double difference_lu)
{
    printf("%s, %u channels at %u Hz: %s less libebur128's: %+.4f LU\n", name,
           recording->n_channels, rate_hz, figure, difference_lu);
    fflush(stdout);
    qp_assert_near(difference_lu, 0, 0.02);
}

static void compare(const char *name, const QpRecording *recording, unsigned rate_hz)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(rate_hz, recording->n_channels);
    ebur128_state *oracle = oracle_new(recording->n_channels, rate_hz);
    const QpLoudnessReading *ours = &rig->snapshot.loudness;
    double error_lu = oracle_error_lu(rate_hz), momentary_lu = 0, short_term_lu = 0;
    for (size_t s = 0; s < recording->n_frames / rate_hz; s++) {
        QpBlock second = qp_block_slice(recording, s * rate_hz, rate_hz);
        qp_feed_bank(rig->bank, &second, QP_BLOCK_FRAMES);
        qp_rig_run(rig, 0);
        oracle_add(oracle, &second);
        double theirs = ask(ebur128_loudness_momentary, oracle) - error_lu;
        momentary_lu = qp_worse(momentary_lu, ours->momentary_lufs - theirs);
        theirs = ask(ebur128_loudness_shortterm, oracle) - error_lu;
        short_term_lu = s < 2 ? 0 : qp_worse(short_term_lu, ours->short_term_lufs - theirs);
    }
    report(name, recording, rate_hz, "momentary", momentary_lu);
    report(name, recording, rate_hz, "short-term", short_term_lu);
    report(name, recording, rate_hz, "integrated",
           ours->integrated_lufs - (ask(ebur128_loudness_global, oracle) - error_lu));
    ebur128_destroy(&oracle);
}

/** libebur128 takes one value a second for the range, so ten of it start 100 ms apart. */
static void compare_range(const char *name, QpRecording *recording)
{
    const unsigned rate_hz = 48000;
    ebur128_state *oracles[10];
    for (size_t i = 0; i < G_N_ELEMENTS(oracles); i++) {
        size_t first = i * rate_hz / G_N_ELEMENTS(oracles);
        QpBlock rest = qp_block_slice(recording, first, recording->n_frames - first);
        oracles[i] = oracle_new(recording->n_channels, rate_hz);
        oracle_add(oracles[i], &rest);
    }
    double theirs = NAN;
    ebur128_loudness_range_multiple(oracles, G_N_ELEMENTS(oracles), &theirs);
    for (size_t i = 0; i < G_N_ELEMENTS(oracles); i++)
        ebur128_destroy(&oracles[i]);

    g_autoptr(QpRig) rig = qp_rig_new_loudness(rate_hz, recording->n_channels);
    qp_feed_bank(rig->bank, recording, QP_BLOCK_FRAMES);
    qp_rig_run(rig, 0);
    report(name, recording, rate_hz, "range", rig->snapshot.loudness.range_lu - theirs);
}

/* Below 32 kHz, libebur128's weighting strays from BS.1770's, and it can be no oracle. */
static const struct {
    unsigned n_channels;
    unsigned rate_hz;
} formats[] = {{8, 32000}, {2, 44100}, {6, 48000}, {1, 96000}, {1, 192000}};

START_TEST(noise_like_programme)
{
    g_autoptr(QpRecording) programme =
        qp_recording_new_programme(formats[_i].n_channels, formats[_i].rate_hz, 20, _i);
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
    g_autoptr(QpRecording) speech = read_speech(20 * speech_rates_hz[_i]);
    compare("Speech", speech, speech_rates_hz[_i]);
}
END_TEST

START_TEST(range)
{
    g_autoptr(QpRecording) noise = qp_recording_new_programme(1, 48000, 40, 1);
    compare_range("Noise", noise);
    g_autoptr(QpRecording) speech = read_speech(40 * 48000);
    compare_range("Speech", speech);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, range);
    qp_add_table_test(tests, noise_like_programme, formats);
    qp_add_table_test(tests, recorded_speech, speech_rates_hz);
}
