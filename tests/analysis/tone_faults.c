/* What must change nothing in a tone's reading, and what must be flagged. */
#include <string.h>

#include "analysis/dropout/detector.h"
#include "analysis/tone_rig.h"
#include "base/warning.h"

enum {
    RATE_HZ = 16000
};

/* Dithers it, and expects nothing but the tone and that dither. */
static QpToneReading assert_reads_clean(Capture *capture, int bits, double dbfs, unsigned warnings)
{
    capture_dither(capture, bits);
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(doubts(&reading), warnings);
    /* Noise of r.m.s. s leaves an amplitude uncertain by s √(2/n) at best. */
    double deviation = ldexp(1, -bits) * sqrt(2 / (double)reading.n_frames) / qp_gain(dbfs);
    qp_assert_near(reading.level_dbfs, dbfs, 0.002 + qp_db(1 + 4 * deviation));
    qp_assert_near(reading.residual_dbfs, dither_dbfs(bits, capture->rate_hz), 0.25);
    return reading;
}

static const struct {
    double dbfs, offset, time_constant_s;
} offsets[] = {{-7, 0.5, INFINITY}, {-60, -0.3, INFINITY}, {-7, 0.3, 0.05}, {-7, 0.3, 1},
               {-60, 0.1, 0.05},    {-60, 0.1, 1},         {-60, 0.1, 3}};

START_TEST(an_offset_changes_nothing_even_as_it_settles)
{
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 4, 997, offsets[_i].dbfs);
    for (size_t i = 0; i < capture->n_frames; i++)
        capture->samples[i] +=
            offsets[_i].offset * exp(-(double)i / RATE_HZ / offsets[_i].time_constant_s);
    assert_reads_clean(capture, 24, offsets[_i].dbfs, 0);
}

static const struct {
    double hz, share, rate_hz;
} wanders[] = {{997, 1e-6, 0.5}, {997, 100e-6, 1}, {7000, 20e-6, 0.3}};

START_TEST(clock_wander_changes_nothing)
{
    g_autoptr(Capture) capture = capture_silence(RATE_HZ, 4);
    double index = wanders[_i].hz * wanders[_i].share / wanders[_i].rate_hz;
    for (size_t i = 0; i < capture->n_frames; i++) {
        double turn = 2 * M_PI * (double)i / RATE_HZ;
        capture->samples[i] =
            sin(wanders[_i].hz * turn + index * sin(wanders[_i].rate_hz * turn)) / 2;
    }
    assert_reads_clean(capture, 24, qp_db(0.5), 0);
}

/* From a few frames to more than the window that levels are taken over. */
static const double silences_s[] = {0.001, 0.02, 0.05, 0.0625, 0.08, 0.1, 0.15, 0.3, 2};

START_TEST(silence_around_the_tone_changes_nothing)
{
    double silence_s = silences_s[_i];
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 3 + 2 * silence_s, 997, -1);
    capture_scale(capture, 0, silence_s, 0);
    capture_scale(capture, 3 + silence_s, INFINITY, 0);
    assert_reads_clean(capture, 24, -1, 0);
}

START_TEST(fades_change_nothing)
{
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 6, 997, -1);
    for (size_t i = 0; i < capture->n_frames; i++)
        capture->samples[i] *=
            sin(M_PI_2 * fmin(1, (double)MIN(i, capture->n_frames - i) / RATE_HZ));
    assert_reads_clean(capture, 24, -1, 0);
}

/* At its crest, a low or a weak tone hides a lost frame in the noise. */
static const struct {
    double hz, dbfs;
    int bits;
} victims[] = {{20, -1, 16}, {100, -20, 16}, {997, -1, 24}, {997, -70, 16}, {7000, -1, 16}};
enum {
    N_PLACES = 8
};

START_TEST(a_lost_frame_is_flagged_and_left_out_at_any_place_and_phase)
{
    int row = _i / N_PLACES, place = _i % N_PLACES;
    double hz = victims[row].hz;
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 4, hz, victims[row].dbfs);
    double cycles = floor((0.5 + 3.0 * place / (N_PLACES - 1)) * hz) + (double)place / N_PLACES;
    capture_lose_frame(capture, (size_t)round(cycles / hz * RATE_HZ));
    QpToneReading reading =
        assert_reads_clean(capture, victims[row].bits, victims[row].dbfs, QP_WARNING_DROPOUT);
    qp_assert_near(reading.frequency_hz, hz, 0.005);
}

/* It cannot be told from the tone's own edge, and is left out with it. */
START_TEST(a_lost_frame_at_the_very_end_does_no_harm)
{
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 2, 997, -1);
    capture_lose_frame(capture, _i == 0 ? 300 : capture->n_frames - 300);
    assert_reads_clean(capture, 24, -1, 0);
}

static const double gaps_s[] = {0.0002, 0.01, 0.3};

START_TEST(a_gap_is_flagged_and_left_out)
{
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 4, 997, -1);
    capture_scale(capture, 1.2, 1.2 + gaps_s[_i], 0);
    assert_reads_clean(capture, 24, -1, QP_WARNING_DROPOUT);
}

static void zero_frames(Capture *capture, size_t first, size_t n_apart)
{
    for (size_t i = first; i + 4 < capture->n_frames; i += n_apart)
        memset(capture->samples + i, 0, 4 * sizeof(double));
}

/* The lines that the last one's slips put beside its tone pass for a twin-tone. */
static const struct {
    double hz;
    size_t n_apart;
    gboolean loses_frames;
} repeats[] = {{997, 64, FALSE},  {997, 1440, FALSE}, {1000, 160, FALSE}, {41, 256, FALSE},
               {997, 1024, TRUE}, {100, 256, TRUE},   {7001, 128, TRUE}};

START_TEST(dropouts_too_close_to_read_between_are_flagged)
{
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 1.5, repeats[_i].hz, -6);
    if (repeats[_i].loses_frames)
        for (size_t i = 100; i < capture->n_frames; i += repeats[_i].n_apart)
            capture_lose_frame(capture, i);
    else
        zero_frames(capture, 100, repeats[_i].n_apart);
    capture_dither(capture, 24);
    ck_assert(capture_read(capture).warnings & QP_WARNING_DROPOUT);
}

/* Half a cycle fits the search's block, so in one of these each block starts where the tone is 0.
 */
START_TEST(a_dropout_is_judged_against_the_crest_at_any_phase)
{
    double samples[RATE_HZ], hz = RATE_HZ / 32.0;
    for (int shift = 0; shift < 16; shift++) {
        for (int i = 0; i < RATE_HZ; i++)
            samples[i] = sin(2 * M_PI * (i + shift) / 32) + (i % 1001 == 500 ? 0.01 : 0);
        ck_assert(
            qp_tone_has_repeated_dropouts((QpToneCapture){samples, RATE_HZ, hz, RATE_HZ}, 0.01));
        ck_assert(
            !qp_tone_has_repeated_dropouts((QpToneCapture){samples, RATE_HZ, hz, RATE_HZ}, 0.1));
    }
}
END_TEST

/* Clipping, crossover, and rounding with no dither. */
static const struct {
    double hz, ceiling, dead_zone;
    int bits;
} corners[] = {{20, 0.4, 0, 24},   {997, 0.499, 0, 24}, {7001, 0.49, 0, 24}, {100, 1, 0.01, 24},
               {997, 1, 0.01, 24}, {20, 1, 0, 8},       {4000.4, 1, 0, 8}};

START_TEST(sharp_distortion_is_no_dropout)
{
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 1.5, corners[_i].hz, -6);
    double n_steps = ldexp(1, corners[_i].bits - 1);
    for (double *x = capture->samples; x < capture->samples + capture->n_frames; x++) {
        double size = CLAMP(fabs(*x) - corners[_i].dead_zone, 0, corners[_i].ceiling);
        *x = copysign(rint(size * n_steps) / n_steps, *x);
    }
    QpToneReading reading = capture_read(capture);
    ck_assert_int_eq(reading.kind, QP_TONE_SINGLE);
    ck_assert(!(reading.warnings & QP_WARNING_DROPOUT));
}

START_TEST(a_change_of_level_is_flagged)
{
    g_autoptr(Capture) stepped = capture_tone(RATE_HZ, 4, 997, -10);
    capture_scale(stepped, 0, 1.5, 0.5);
    assert_reads_clean(stepped, 24, -10, QP_WARNING_UNSETTLED);
    g_autoptr(Capture) drifting = capture_tone(RATE_HZ, 4, 997, -10);
    for (size_t i = 0; i < drifting->n_frames; i++)
        drifting->samples[i] *= qp_gain(-0.2 * (double)i / RATE_HZ);
    ck_assert(capture_read(drifting).warnings & QP_WARNING_UNSETTLED);
}

static const struct {
    double hz, dbfs, other_hz, offset;
    unsigned warnings;
} crests[] = {
    {997, 0, 0, 0, 0},
    {100, 0.05, 0, 0, QP_WARNING_CLIPPED},
    {7001, 0.2, 0, 0, QP_WARNING_CLIPPED},
    {7001, -1, 0, 0.15, QP_WARNING_CLIPPED},
    {6001, -5.7, 7000, 0, QP_WARNING_CLIPPED},
};

START_TEST(clipping_is_flagged_and_full_scale_is_not)
{
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 1, crests[_i].hz, crests[_i].dbfs);
    capture_add(capture, crests[_i].other_hz, crests[_i].dbfs, 0);
    for (size_t i = 0; i < capture->n_frames; i++)
        capture->samples[i] = CLAMP(capture->samples[i] + crests[_i].offset, -1, 1);
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(doubts(&reading), crests[_i].warnings);
}

static const struct {
    double seconds, hz;
    QpToneKind kind;
    unsigned warnings;
} lengths[] = {
    {0, 997, QP_TONE_NONE, 0},
    {0.05, 997, QP_TONE_NONE, 0},
    {0.25, 997, QP_TONE_SINGLE, QP_WARNING_SHORT},
    {0.5, 997, QP_TONE_SINGLE, 0},
    {0.25, 20, QP_TONE_NONE, QP_WARNING_SHORT},
    {0.7, 20, QP_TONE_SINGLE, QP_WARNING_SHORT}, /* its harmonics' lobes overlap */
};

START_TEST(too_little_tone_gives_a_warning_or_no_number)
{
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, lengths[_i].seconds, lengths[_i].hz, -1);
    QpToneReading reading = capture_read(capture);
    ck_assert_int_eq(reading.kind, lengths[_i].kind);
    ck_assert_uint_eq(doubts(&reading), lengths[_i].warnings);
    ck_assert(reading.kind ? fabs(reading.level_dbfs + 1) < 0.001 : isnan(reading.level_dbfs));
}

START_TEST(silence_and_noise_are_no_tone)
{
    g_autoptr(Capture) capture = capture_silence(RATE_HZ, 3);
    ck_assert_int_eq(capture_read(capture).kind, QP_TONE_NONE);
    capture_dither(capture, 16);
    QpToneReading reading = capture_read(capture);
    ck_assert(reading.kind == QP_TONE_NONE && isnan(reading.thdn_db));
    qp_assert_near(reading.in_band_dbfs, dither_dbfs(16, RATE_HZ), 0.1);
}

static QpToneReading read_glide(double from_hz, double octaves_per_s)
{
    g_autoptr(Capture) capture = capture_silence(RATE_HZ, 4);
    for (size_t i = 0; i < capture->n_frames; i++)
        capture->samples[i] = sin(2 * M_PI * from_hz * exp2(octaves_per_s * (double)i / RATE_HZ) /
                                  (octaves_per_s * M_LN2)) /
                              2;
    return capture_read(capture);
}

START_TEST(a_sweep_is_no_tone_and_a_glide_is_unsettled)
{
    ck_assert_int_eq(read_glide(20, 1).kind, QP_TONE_NONE);
    ck_assert_int_eq(read_glide(200, 0.1).kind, QP_TONE_NONE);
    ck_assert(read_glide(1000, 0.006).warnings & QP_WARNING_UNSETTLED);
}

/* Each disturbs a stream of 32 s at 22 s, long after the first stretch has been read. */
static const struct {
    gboolean loses_frame;
    double factor;
    unsigned warnings;
} streams[] = {{FALSE, 1, 0},
               {FALSE, 0, 0},
               {TRUE, 1, QP_WARNING_DROPOUT},
               {FALSE, 0.5, QP_WARNING_UNSETTLED}};

START_TEST(a_long_stream_is_checked_to_its_end)
{
    g_autoptr(Capture) capture = capture_tone(8000, 32, 997, -6);
    capture_scale(capture, 22, INFINITY, streams[_i].factor);
    if (streams[_i].loses_frame)
        capture_lose_frame(capture, (size_t)22 * 8000);
    capture_dither(capture, 16);
    g_autoptr(QpToneAnalyser) analyser = qp_tone_analyser_new(8000, 1, &QP_DEFAULT_TONE_SETTINGS);
    capture_feed(analyser, capture, NULL, 0, INFINITY);
    const QpToneReading *reading = qp_tone_analyser_finish(analyser, 0);
    ck_assert_uint_eq(doubts(reading), streams[_i].warnings);
    qp_assert_near(reading->thdn_db, dither_dbfs(16, 8000) + 6, 0.1);
}

START_TEST(a_long_stream_that_begins_to_drop_out_is_flagged)
{
    g_autoptr(Capture) capture = capture_tone(8000, 20, 997, -6);
    zero_frames(capture, (size_t)12 * 8000, 256);
    g_autoptr(QpToneAnalyser) analyser = qp_tone_analyser_new(8000, 1, &QP_DEFAULT_TONE_SETTINGS);
    capture_feed(analyser, capture, NULL, 0, INFINITY);
    ck_assert_uint_eq(doubts(qp_tone_analyser_finish(analyser, 0)), QP_WARNING_DROPOUT);
}

/* In the last, no one stretch of 10 s drifts by as much as 1 dB. */
static const struct {
    double seconds, from_s, factor, db_per_s;
    unsigned warnings;
} noises[] = {
    {4, 2, 1, 0, 0},
    {4, 3, 0, 0, 0},
    {4, 2, 0.8, 0, QP_WARNING_UNSETTLED},
    {4, 1.2, 0.05, 0, QP_WARNING_UNSETTLED},
    {16, 14, 2, 0, QP_WARNING_UNSETTLED},
    {25, 0, 1, 0.07, QP_WARNING_UNSETTLED},
};

START_TEST(noise_that_changes_level_is_unsettled)
{
    g_autoptr(Capture) capture = capture_silence(8000, noises[_i].seconds);
    capture_dither(capture, 16);
    capture_scale(capture, noises[_i].from_s, INFINITY, noises[_i].factor);
    for (size_t i = 0; i < capture->n_frames; i++)
        capture->samples[i] *= qp_gain(noises[_i].db_per_s * (double)i / 8000);
    g_autoptr(QpToneAnalyser) analyser = qp_tone_analyser_new(8000, 1, &QP_DEFAULT_TONE_SETTINGS);
    capture_feed(analyser, capture, NULL, 0, INFINITY);
    const QpToneReading *reading = qp_tone_analyser_finish(analyser, 0);
    ck_assert_int_eq(reading->kind, QP_TONE_NONE);
    ck_assert_uint_eq(reading->warnings, noises[_i].warnings);
}

START_TEST(a_late_tone_beats_the_hum_before_it)
{
    g_autoptr(Capture) capture = capture_tone(8000, 24, 997, -6);
    capture_scale(capture, 0, 18.5, 0);
    capture_scale(capture, 21.5, INFINITY, 0);
    capture_add(capture, 50, -66, 0);
    g_autoptr(QpToneAnalyser) analyser = qp_tone_analyser_new(8000, 1, &QP_DEFAULT_TONE_SETTINGS);
    capture_feed(analyser, capture, NULL, 0, INFINITY);
    const QpToneReading *reading = qp_tone_analyser_finish(analyser, 0);
    ck_assert_uint_eq(doubts(reading), 0);
    qp_assert_near(reading->thdn_db, -60, 0.001);
}

START_TEST(no_reading_spans_a_discontinuity)
{
    g_autoptr(Capture) capture = capture_tone(8000, 4, 997, -6);
    g_autoptr(QpToneAnalyser) analyser = qp_tone_analyser_new(8000, 1, &QP_DEFAULT_TONE_SETTINGS);
    capture_feed(analyser, capture, NULL, 0, 1.5);
    qp_tone_analyser_mark_discontinuity(analyser);
    capture_feed(analyser, capture, NULL, 1.7, 4);
    const QpToneReading *reading = qp_tone_analyser_finish(analyser, QP_WARNING_TRUNCATED);
    ck_assert_uint_eq(doubts(reading), QP_WARNING_TRUNCATED);
    qp_assert_near((double)reading->n_frames / 8000, 2.3, 0.02);
}

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, an_offset_changes_nothing_even_as_it_settles, offsets);
    qp_add_table_test(tests, clock_wander_changes_nothing, wanders);
    qp_add_table_test(tests, silence_around_the_tone_changes_nothing, silences_s);
    tcase_add_test(tests, fades_change_nothing);
    tcase_add_loop_test(tests, a_lost_frame_is_flagged_and_left_out_at_any_place_and_phase, 0,
                        (int)G_N_ELEMENTS(victims) * N_PLACES);
    tcase_add_loop_test(tests, a_lost_frame_at_the_very_end_does_no_harm, 0, 2);
    qp_add_table_test(tests, a_gap_is_flagged_and_left_out, gaps_s);
    qp_add_table_test(tests, dropouts_too_close_to_read_between_are_flagged, repeats);
    tcase_add_test(tests, a_dropout_is_judged_against_the_crest_at_any_phase);
    qp_add_table_test(tests, sharp_distortion_is_no_dropout, corners);
    tcase_add_test(tests, a_change_of_level_is_flagged);
    qp_add_table_test(tests, clipping_is_flagged_and_full_scale_is_not, crests);
    qp_add_table_test(tests, too_little_tone_gives_a_warning_or_no_number, lengths);
    tcase_add_test(tests, silence_and_noise_are_no_tone);
    tcase_add_test(tests, a_sweep_is_no_tone_and_a_glide_is_unsettled);
    qp_add_table_test(tests, a_long_stream_is_checked_to_its_end, streams);
    tcase_add_test(tests, a_long_stream_that_begins_to_drop_out_is_flagged);
    qp_add_table_test(tests, noise_that_changes_level_is_unsettled, noises);
    tcase_add_test(tests, a_late_tone_beats_the_hum_before_it);
    tcase_add_test(tests, no_reading_spans_a_discontinuity);
}
