/* Tones as tape, disc, hum, controls and codecs leave them, and signals that are no single tone. */
#include <string.h>

#include "analysis/tone_rig.h"
#include "base/warning.h"

enum {
    RATE_HZ = 16000,
    N_SEEDS = 12,
};

typedef struct {
    double wow, wow_hz, flutter, flutter_hz,
        drift; /* peak shares of the speed; drift each second */
} Deck;

static Deck random_deck(GRand *random)
{
    Deck deck;
    deck.wow = g_rand_double_range(random, 0.0003, 0.003);
    deck.wow_hz = g_rand_double_range(random, 0.5, 6);
    deck.flutter = g_rand_double_range(random, 0, 0.0005);
    deck.flutter_hz = g_rand_double_range(random, 8, 40);
    deck.drift = g_rand_double_range(random, -0.0005, 0.0005);
    return deck;
}

static void add_played(Capture *capture, Deck deck, double hz, double dbfs, double degrees)
{
    for (size_t i = 0; i < capture->n_frames; i++) {
        double t = (double)i / capture->rate_hz;
        double radians = 2 * M_PI * (t + deck.drift * t * t / 2) +
                         deck.wow / deck.wow_hz * sin(2 * M_PI * deck.wow_hz * t) +
                         deck.flutter / deck.flutter_hz * sin(2 * M_PI * deck.flutter_hz * t);
        capture->samples[i] += qp_gain(dbfs) * sin(hz * radians + degrees * M_PI / 180);
    }
}

static void lose_frames(Capture *capture, size_t first, size_t n_lost)
{
    capture->n_frames -= n_lost;
    memmove(capture->samples + first, capture->samples + first + n_lost,
            (capture->n_frames - first) * sizeof(double));
}

START_TEST(wow_changes_no_figure)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    Deck deck = random_deck(random);
    double hz = g_rand_double_range(random, 300, 3800), lag = g_rand_double_range(random, 0, 170);
    g_autoptr(Capture) left = capture_silence(RATE_HZ, 3);
    g_autoptr(Capture) right = capture_silence(RATE_HZ, 3);
    add_played(left, deck, hz, -18, 0);
    add_played(left, deck, 2 * hz, -58, 0);
    add_played(right, deck, hz, -20, -lag);
    capture_dither(left, 14);
    capture_dither(right, 10);
    g_autoptr(QpToneAnalyser) analyser =
        qp_tone_analyser_new(RATE_HZ, 2, &QP_DEFAULT_TONE_SETTINGS);
    capture_feed(analyser, left, right, 0, INFINITY);
    const QpToneReading *readings = qp_tone_analyser_finish(analyser, 0);
    ck_assert_uint_eq(doubts(&readings[0]) | doubts(&readings[1]), 0);
    qp_assert_near(readings[0].level_dbfs, -18, 0.01);
    qp_assert_near(readings[0].harmonics[0].db, -40, 0.2);
    qp_assert_near(readings[0].thdn_db, -40, 0.2);
    /* The notch takes up to a sixteenth of this narrow band's noise with it. */
    qp_assert_near(readings[1].residual_dbfs, dither_dbfs(10, RATE_HZ), 0.5);
    qp_assert_near(readings[1].phase_degrees, -lag, 0.05);
}

START_TEST(a_lost_buffer_shows_through_wow)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(Capture) capture = capture_silence(RATE_HZ, 3);
    add_played(capture, random_deck(random), 997, -18, 0);
    lose_frames(capture, (size_t)g_rand_int_range(random, RATE_HZ / 2, 2 * RATE_HZ), 256 << _i % 3);
    capture_dither(capture, 16);
    QpToneReading reading = capture_read(capture);
    ck_assert(reading.warnings & QP_WARNING_DROPOUT);
    qp_assert_near(reading.level_dbfs, -18, 0.01);
}

/* Jitter is what a digital path is tested for, so its sidebands must stay in the residual. */
START_TEST(jitter_is_not_taken_for_flutter)
{
    g_autoptr(Capture) capture = capture_silence(RATE_HZ, 2);
    add_played(capture, (Deck){0, 1, 1e-5, 50, 0}, 5000, -6, 0);
    QpToneReading reading = capture_read(capture);
    ck_assert_double_nan(reading.notch_width_hz);
    /* A peak of b radians makes two sidebands of b/2. */
    qp_assert_near(reading.thdn_db, qp_db(1e-5 * 5000 / 50 / M_SQRT2), 0.01);
}

static const struct {
    double hz, dbfs, other_hz, other_dbfs, named_hz;
    unsigned warnings;
} choices[] = {
    {1000, -60, 10, -50, 0, 0},
    {1000, -60, 50, -65, 0, 0},
    {1000, -60, 50, -55, 0, QP_WARNING_AMBIGUOUS},
    {7000, -60, 120, -45, 0, QP_WARNING_AMBIGUOUS},
    {400, -20, 1000, -23, 0, QP_WARNING_AMBIGUOUS},
    {1000, -60, 50, -55, 1050, 0},
    {50, -70, 1000, -20, 55, 0},
    {1020, -26, 1000, -20, 1015, 0},
    {1020, -20, 1000, -100, 1000, 0},
    {7000, -20, 60, -8, 7000, 0},
    {1000, -20, 50, -90, 5000, QP_WARNING_AMBIGUOUS},
};

START_TEST(the_tone_is_told_from_hum_and_rumble_or_is_named)
{
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 2, choices[_i].hz, choices[_i].dbfs);
    capture_add(capture, choices[_i].other_hz, choices[_i].other_dbfs, 0);
    capture_dither(capture, 20);
    QpToneReading reading =
        capture_read_with(capture, (QpToneSettings){20000, .frequency_hz = choices[_i].named_hz});
    ck_assert_int_eq(reading.kind, QP_TONE_SINGLE);
    ck_assert_uint_eq(doubts(&reading), choices[_i].warnings);
    qp_assert_near(reading.frequency_hz, choices[_i].hz, 0.01);
    qp_assert_near(reading.level_dbfs, choices[_i].dbfs, 0.01);
}

START_TEST(a_low_tone_is_read_beside_hum)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    double hum_db = g_rand_double_range(random, -60, -25);
    g_autoptr(Capture) capture = capture_tone(8000, 2 + _i % 3, _i % 4 ? 40 : 31.5, -20);
    capture_add(capture, _i % 2 ? 50 : 60, -20 + hum_db, g_rand_double_range(random, 0, 360));
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(doubts(&reading), 0);
    qp_assert_near(reading.thdn_db, hum_db, 0.1);
}

START_TEST(a_tone_is_read_under_rumble_that_is_never_steady)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(Capture) capture = capture_tone(8000, 4, 1000, -60);
    for (int i = 0; i < 40; i++) {
        double hz = g_rand_double_range(random, 5, 40);
        capture_add(capture, hz, -66, g_rand_double_range(random, 0, 360));
    }
    QpToneReading reading = capture_read(capture);
    ck_assert(!(reading.warnings & QP_WARNING_DROPOUT));
    qp_assert_near(reading.level_dbfs, -60, 0.01);
}

static const struct {
    double low_hz, high_hz, ratio;
    QpToneKind kind;
} pairs[] = {
    {60, 7000, 4, QP_TONE_SPREAD_TWIN},   {60, 4000, 4, QP_TONE_SPREAD_TWIN},
    {60, 7000, 1, QP_TONE_SPREAD_TWIN},   {60, 7000, 10, QP_TONE_SPREAD_TWIN},
    {60, 3000, 4, QP_TONE_SPREAD_TWIN},   {250, 8000, 4, QP_TONE_SPREAD_TWIN},
    {960, 1040, 1, QP_TONE_CLOSE_TWIN},   {13960, 14040, 1, QP_TONE_CLOSE_TWIN},
    {8000, 11950, 1, QP_TONE_CLOSE_TWIN},
};

START_TEST(every_usual_pair_gives_its_intermodulation)
{
    double upper_dbfs = -8 - qp_db(pairs[_i].ratio);
    g_autoptr(Capture) capture = capture_tone(32000, 1.5, pairs[_i].low_hz, -8);
    capture_add(capture, pairs[_i].high_hz, upper_dbfs, 0);
    capture_add(capture, pairs[_i].high_hz - pairs[_i].low_hz, upper_dbfs - 50, 0);
    QpToneReading reading = capture_read(capture);
    ck_assert_int_eq(reading.kind, pairs[_i].kind);
    ck_assert_uint_eq(reading.warnings, 0);
    qp_assert_near(reading.imd.db, -50, 0.01);
}

static const struct {
    double first_hz, ratio;
    int n_tones;
    double db_per_tone;
} multitones[] = {{70, 10, 3, 0}, {62.5, 2, 7, 0}, {62.5, 2, 7, -3}, {20, 1.259, 26, 0}};

START_TEST(a_multitone_has_a_level_and_no_distortion)
{
    g_autoptr(Capture) capture = capture_silence(RATE_HZ, 3);
    double power = 0;
    for (int i = 0; i < multitones[_i].n_tones; i++) {
        double dbfs = -30 + i * multitones[_i].db_per_tone;
        capture_add(capture, multitones[_i].first_hz * pow(multitones[_i].ratio, i), dbfs,
                    7 * i * i);
        power += pow(qp_gain(dbfs), 2);
    }
    QpToneReading reading = capture_read(capture);
    ck_assert_int_eq(reading.kind, QP_TONE_MULTITONE);
    ck_assert(isnan(reading.thdn_db) && isnan(reading.frequency_hz));
    qp_assert_near(reading.wideband_dbfs, qp_power_db(power), 0.05);
}

/* It has six harmonics, as of a sawtooth. */
static void add_note(Capture *capture, double from_s, double seconds, int semitones, double vibrato)
{
    g_autoptr(Capture) note = capture_silence(capture->rate_hz, seconds);
    for (int order = 1; order <= 6; order++)
        add_played(note, (Deck){vibrato, 5.5, 0, 1, 0}, order * 220 * exp2(semitones / 12.0),
                   -24 - qp_db(order), 0);
    double *samples = capture->samples + (size_t)(from_s * capture->rate_hz);
    for (size_t i = 0; i < note->n_frames; i++)
        samples[i] += note->samples[i];
}

START_TEST(a_chord_a_melody_and_a_sung_note_are_no_tone)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(Capture) capture = capture_silence(8000, 4);
    int root = g_rand_int_range(random, -12, 6);
    double seconds = g_rand_double_range(random, 0.3, 1);
    for (int i = 0; i < 3 && _i % 3 == 0; i++)
        add_note(capture, 0, 4 * seconds, root + (int[]){0, 4, 7}[i], 0);
    for (int i = 0; i < 4 && _i % 3 == 1; i++)
        add_note(capture, i * seconds, seconds, root + (int[]){0, 5, 2, 9}[i], 0);
    if (_i % 3 == 2)
        add_note(capture, 0, 4 * seconds, root, g_rand_double_range(random, 0.006, 0.03));
    capture_dither(capture, 16);
    ck_assert_int_eq(capture_read(capture).kind, QP_TONE_NONE);
}

START_TEST(a_square_wave_in_noise_from_tape_is_a_tone)
{
    g_autoptr(Capture) capture = capture_silence(RATE_HZ, 2);
    for (int order = 1; order <= 7; order += 2)
        add_played(capture, (Deck){0.002, 4, 0, 1, 0}, 1000 * order, -12 - qp_db(order), 0);
    capture_dither(capture, 5);
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(doubts(&reading), 0);
    qp_assert_near(reading.thd.db, qp_power_db(1 / 9.0 + 1 / 25.0 + 1 / 49.0), 0.2);
}

/* The level changes in a straight line of decibels: at once, smoothly, or in steps of 0.5 dB. */
START_TEST(a_turned_control_is_unsettled_and_has_lost_nothing)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    double hz = 50 * pow(100, g_rand_double(random)), from_s = g_rand_double_range(random, 1, 2);
    double change_db = -g_rand_int_range(random, 1, 15), seconds = _i % 3 ? 0.5 : 1e-9;
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 4, hz, -6);
    for (size_t i = 0; i < capture->n_frames; i++) {
        double db = change_db * CLAMP(((double)i / RATE_HZ - from_s) / seconds, 0, 1);
        capture->samples[i] *= qp_gain(_i % 3 == 2 ? round(2 * db) / 2 : db);
    }
    capture_dither(capture, _i % 2 ? 16 : 24);
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(doubts(&reading), QP_WARNING_UNSETTLED);
    qp_assert_near(fmin(fabs(reading.level_dbfs + 6), fabs(reading.level_dbfs + 6 - change_db)), 0,
                   0.02);
}

/* A transform codec's error: noise that swells and fades within one frame, here and there. */
START_TEST(a_codecs_errors_are_no_dropout_but_a_lost_buffer_among_them_is)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 4, 440, -18);
    const size_t n_frame = 512;
    for (size_t first = 4000; first + n_frame < capture->n_frames; first += 9 * n_frame)
        for (size_t i = 0; i < n_frame; i++)
            capture->samples[first + i] += qp_gain(-60) * sin(M_PI * (double)i / (double)n_frame) *
                                           g_rand_double_range(random, -1, 1);
    if (_i % 2)
        lose_frames(capture, (size_t)g_rand_int_range(random, RATE_HZ, 3 * RATE_HZ), 64);
    capture_dither(capture, 24);
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(reading.warnings & QP_WARNING_DROPOUT, _i % 2 ? QP_WARNING_DROPOUT : 0);
    qp_assert_near(reading.level_dbfs, -18, 0.01);
}

static const struct {
    double hz, peak;
    unsigned warnings;
} crests[] = {{20, 32767, 0}, {20, 32768, 0}, {20, 32780, QP_WARNING_CLIPPED}, {50, 32767, 0}};

START_TEST(the_rounded_crest_of_a_low_tone_is_not_clipped)
{
    g_autoptr(Capture) capture = capture_tone(48000, 1.5, crests[_i].hz, 0);
    for (double *x = capture->samples; x < capture->samples + capture->n_frames; x++)
        *x = CLAMP(rint(*x * crests[_i].peak), -32768, 32767) / 32768;
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(doubts(&reading), crests[_i].warnings);
}

static const struct {
    double hz, hum_hz;
} neighbours[] = {{200, 180}, {315, 350}, {400, 360}, {1000, 900}};

START_TEST(hum_among_the_flutter_stays_in_the_residual)
{
    g_autoptr(Capture) capture = capture_silence(RATE_HZ, 3);
    add_played(capture, (Deck){0.002, 0.55, 0.0003, 9, 0}, neighbours[_i].hz, -18, 0);
    capture_add(capture, neighbours[_i].hum_hz, -58, 0);
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(doubts(&reading), 0);
    qp_assert_near(reading.level_dbfs, -18, 0.01);
    qp_assert_near(reading.thdn_db, -40, 0.2);
}

/* The odd cases lose a buffer as well. */
START_TEST(crackle_is_no_dropout_but_a_lost_buffer_among_it_is)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(Capture) capture = capture_silence(RATE_HZ, 4);
    add_played(capture, (Deck){0.002, 0.55, 0, 1, 0}, 997, -18, 0);
    for (int i = 0; i < 10 << _i / 2; i++) {
        int frame = g_rand_int_range(random, 0, 4 * RATE_HZ);
        capture->samples[frame] += g_rand_double_range(random, -0.05, 0.05);
    }
    if (_i % 2)
        lose_frames(capture, (size_t)g_rand_int_range(random, RATE_HZ, 3 * RATE_HZ), 520);
    capture_dither(capture, 14);
    QpToneReading reading = capture_read(capture);
    ck_assert(reading.warnings & (_i % 2 ? QP_WARNING_DROPOUT : QP_WARNING_UNSETTLED));
    ck_assert(_i % 2 || !(reading.warnings & QP_WARNING_DROPOUT));
    qp_assert_near(reading.level_dbfs, -18, 0.02);
}

START_TEST(one_wrong_bit_is_a_dropout)
{
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 3, 997, -6);
    capture_dither(capture, 24);
    capture->samples[20000] += exp2(-11 - 2 * _i);
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(doubts(&reading), QP_WARNING_DROPOUT);
}

START_TEST(a_smooth_dip_is_unsettled)
{
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 6, 997, -18);
    for (size_t i = 0; i < capture->n_frames; i++)
        capture->samples[i] *= qp_gain(-3 * _i * exp(-pow(((double)i / RATE_HZ - 3) / 0.15, 2)));
    capture_dither(capture, 14);
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(doubts(&reading), QP_WARNING_UNSETTLED);
    qp_assert_near(reading.level_dbfs, -18, 0.02);
}

START_TEST(a_small_step_of_pitch_is_unsettled)
{
    g_autoptr(Capture) capture = capture_tone(48000, 4, 1000, -18);
    for (size_t i = 0; i < 96000; i++)
        capture->samples[96000 + i] = qp_gain(-18) * sin(2 * M_PI * 1010 * (double)i / 48000);
    capture_dither(capture, 24);
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(doubts(&reading), QP_WARNING_UNSETTLED);
    qp_assert_near(fabs(reading.frequency_hz - 1005), 5, 0.01);
}

START_TEST(a_tone_whose_level_steps_quickly_is_a_tone)
{
    g_autoptr(Capture) capture = capture_tone(RATE_HZ, 4, 997, -6);
    for (size_t i = 0; i < capture->n_frames; i++)
        capture->samples[i] *= qp_gain(-2 * floor(2.0 * (double)i / RATE_HZ));
    capture_dither(capture, 24);
    QpToneReading reading = capture_read(capture);
    ck_assert(reading.warnings & QP_WARNING_UNSETTLED);
    qp_assert_near(reading.frequency_hz, 997, 0.01);
}

/* Half a second of it, and five seconds from a poor deck. */
START_TEST(a_distorted_tone_is_no_note)
{
    g_autoptr(Capture) capture = capture_silence(RATE_HZ, _i ? 5 : 0.5);
    add_played(capture, (Deck){_i * 0.005, 2, 0, 1, 0}, 1000, -12, 0);
    add_played(capture, (Deck){_i * 0.005, 2, 0, 1, 0}, 3000, -24, 0);
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(doubts(&reading), 0);
    qp_assert_near(reading.thd.db, -12, 0.05);
}

START_TEST(a_named_tone_is_read_however_it_wanders)
{
    g_autoptr(Capture) capture = capture_silence(RATE_HZ, 3);
    add_played(capture, (Deck){0.02, 4, 0, 1, 0}, 1000, -18, 0);
    QpToneReading reading =
        capture_read_with(capture, (QpToneSettings){20000, .frequency_hz = 1000});
    ck_assert_uint_eq(doubts(&reading), QP_WARNING_UNSETTLED);
    qp_assert_near(reading.level_dbfs, -18, 0.01);
}

START_TEST(the_pilot_of_a_tuner_makes_no_pair)
{
    g_autoptr(Capture) capture = capture_tone(48000, 1.5, 400, -6);
    capture_add(capture, 19000, -26, 0);
    QpToneReading reading = capture_read(capture);
    ck_assert_int_eq(reading.kind, QP_TONE_SINGLE);
    qp_assert_near(reading.thdn_db, qp_power_db(0.01 / 1.01), 0.01);
}

void qp_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, wow_changes_no_figure, 0, N_SEEDS);
    tcase_add_loop_test(tests, a_lost_buffer_shows_through_wow, 0, N_SEEDS);
    tcase_add_test(tests, jitter_is_not_taken_for_flutter);
    qp_add_table_test(tests, the_tone_is_told_from_hum_and_rumble_or_is_named, choices);
    tcase_add_loop_test(tests, a_low_tone_is_read_beside_hum, 0, N_SEEDS);
    tcase_add_loop_test(tests, a_tone_is_read_under_rumble_that_is_never_steady, 0, N_SEEDS / 2);
    qp_add_table_test(tests, every_usual_pair_gives_its_intermodulation, pairs);
    qp_add_table_test(tests, a_multitone_has_a_level_and_no_distortion, multitones);
    tcase_add_loop_test(tests, a_chord_a_melody_and_a_sung_note_are_no_tone, 0, N_SEEDS);
    tcase_add_test(tests, a_square_wave_in_noise_from_tape_is_a_tone);
    tcase_add_loop_test(tests, a_turned_control_is_unsettled_and_has_lost_nothing, 0, N_SEEDS);
    tcase_add_loop_test(tests, a_codecs_errors_are_no_dropout_but_a_lost_buffer_among_them_is, 0,
                        4);
    qp_add_table_test(tests, the_rounded_crest_of_a_low_tone_is_not_clipped, crests);
    qp_add_table_test(tests, hum_among_the_flutter_stays_in_the_residual, neighbours);
    tcase_add_loop_test(tests, crackle_is_no_dropout_but_a_lost_buffer_among_it_is, 0, 8);
    tcase_add_loop_test(tests, one_wrong_bit_is_a_dropout, 0, 3);
    tcase_add_loop_test(tests, a_smooth_dip_is_unsettled, 1, 4);
    tcase_add_test(tests, a_small_step_of_pitch_is_unsettled);
    tcase_add_test(tests, a_tone_whose_level_steps_quickly_is_a_tone);
    tcase_add_loop_test(tests, a_distorted_tone_is_no_note, 0, 2);
    tcase_add_test(tests, a_named_tone_is_read_however_it_wanders);
    tcase_add_test(tests, the_pilot_of_a_tuner_makes_no_pair);
}
