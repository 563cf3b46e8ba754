/* The noise meter on noise: its edges, its statistics, its cautions and its range. */
#include "dsp/decibels.h"
#include "meter/rig.h"
#include "meter/scale.h"
#include "report/noise_report.h"
#include "signal/random.h"
#include "support/cli.h"
#include "support/suite.h"

/* Hiss, with a cosine and an offset that dies away. Anything left at 0 is absent. */
typedef struct {
    double hiss_dbfs;
    double hz, tone_dbfs;
    double offset, settle_s;
} Line;

static double sample_of(Line line, guint64 frame, double rate_hz)
{
    double time_s = (double)frame / rate_hz;
    double hiss =
        line.hiss_dbfs ? qp_gain(line.hiss_dbfs) * M_SQRT1_2 * qp_gaussian_at(0, frame) : 0;
    double tone = line.hz ? qp_gain(line.tone_dbfs) * cos(2 * M_PI * line.hz * time_s) : 0;
    return hiss + tone + line.offset * (line.settle_s ? exp(-time_s / line.settle_s) : 1);
}

static void fill(QpBlock *block, Line line, guint64 first, guint64 end, double rate_hz)
{
    block->n_frames = MIN(end - first, 1000);
    for (size_t i = 0; i < block->n_frames; i++)
        block->channel[0][i] = sample_of(line, first + i, rate_hz);
}

static void play(QpNoiseMeter *meter, Line line, double seconds)
{
    g_autoptr(QpBlock) block = qp_block_new(1);
    for (guint64 first = 0, end = (guint64)(48000 * seconds); first < end;
         first += block->n_frames) {
        fill(block, line, first, end, 48000);
        qp_noise_meter_feed(meter, block);
    }
}

typedef enum {
    AS_A_FILE,
    JOINED, /* with no look at the opening, as the window's meters are */
    RECONNECTED,
} Entry;

static double highest_dbfs(Line line, QpNoiseBand band, Entry entry, double rate_hz)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(rate_hz, qp_noise_band_type(band)->id);
    if (entry == RECONNECTED)
        qp_rig_run(rig, 0.1);
    if (entry != AS_A_FILE)
        qp_bank_join(rig->bank, rate_hz);
    for (guint64 first = 0, end = (guint64)(1.4 * rate_hz); first < end;
         first += rig->block->n_frames) {
        fill(rig->block, line, first, end, rate_hz);
        qp_bank_process(rig->bank, rig->block);
    }
    qp_bank_finish(rig->bank, entry == AS_A_FILE);
    return qp_rig_run(rig, 0).max_dbfs;
}

static const Line inaudible[] = {
    {-90, .offset = 0.05},
    {-90, .offset = -0.02, .settle_s = 0.5},
    {-90, .hz = 2.5, .tone_dbfs = -50},
};

START_TEST(what_lies_below_the_band_makes_no_reading_at_either_end)
{
    for (QpNoiseBand band = 0; band < QP_N_NOISE_BANDS; band++)
        for (Entry entry = AS_A_FILE; entry <= RECONNECTED; entry++) {
            double rate_hz = entry == JOINED ? 44100 : 48000;
            qp_assert_near(highest_dbfs(inaudible[_i], band, entry, rate_hz),
                           highest_dbfs((Line){.hiss_dbfs = -90}, band, entry, rate_hz), 0.3);
        }
}
END_TEST

/* Table I: 63 Hz reads 23.9 dB low. The file starts and ends near a crest. */
START_TEST(hum_that_is_cut_off_makes_no_click)
{
    Line hum = {.hz = 63, .tone_dbfs = -40};
    qp_assert_near(highest_dbfs(hum, QP_NOISE_WEIGHTED, _i, 48000), -63.9, 0.15);
}
END_TEST

/* Table II: 5 ms of 5 kHz reads 8 dB below the steady tone, which Table I raises by 11.7 dB. */
START_TEST(a_file_that_is_one_burst_is_measured_whole)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(48000, "noise");
    qp_rig_start(rig, 0, (QpTone){.hz = 5000, .level_dbfs = -30});
    qp_rig_run(rig, 0.005);
    qp_bank_finish(rig->bank, TRUE);
    qp_assert_near(qp_rig_run(rig, 0).max_dbfs, -30 + 11.7 - 8, 0.4);
}
END_TEST

START_TEST(a_moment_of_tone_is_the_highest_but_not_the_typical)
{
    g_autoptr(QpNoiseMeter) meter = qp_noise_meter_new(48000, 1, 0);
    play(meter, (Line){.hz = 1000, .tone_dbfs = -70}, 0.5);
    ck_assert(isnan(qp_noise_meter_read(meter)->channels[0].bands[0].typical_dbfs));
    play(meter, (Line){.hz = 1000, .tone_dbfs = -70}, 4.5);
    play(meter, (Line){.hz = 1000, .tone_dbfs = -50}, 1);
    play(meter, (Line){0}, 60);
    const QpNoise *noise = qp_noise_meter_finish(meter, TRUE);
    qp_assert_near(noise->channels[0].bands[0].typical_dbfs, -70, 0.05);
    qp_assert_near(noise->channels[0].bands[0].highest_dbfs, -50, 0.05);
    const QpNoiseHistory *history = &noise->history;
    qp_assert_near((double)history->n_points * history->step_s, 66, 1e-6);
    qp_assert_near(history->levels_dbfs[0][0][lround(4 / history->step_s)], -70, 0.05);
    qp_assert_near(history->levels_dbfs[0][0][lround(6 / history->step_s) - 1], -50, 0.05);
}
END_TEST

static const struct {
    Line first, then;
    const char *live, *whole; /* words of the caution; "" for none */
} cautions[] = {
    {{.hiss_dbfs = -90}, {.hiss_dbfs = -90}, "", ""},
    {{-90, .hz = 50, .tone_dbfs = -50}, {-90, .hz = 100, .tone_dbfs = -50}, "", ""},
    {{-90, .hz = 997, .tone_dbfs = -80},
     {-90, .hz = 997, .tone_dbfs = -80},
     "faint tone",
     "faint tone"},
    {{.hiss_dbfs = -30}, {.hiss_dbfs = -30}, "tone or programme is", "tone or programme is"},
    {{.hiss_dbfs = -80}, {.hiss_dbfs = -65}, "comes and goes", "comes and goes"},
    {{-90, .hz = 997, .tone_dbfs = -80}, {.hiss_dbfs = -80}, "Reset", "faint tone"},
    {{.offset = 0}, {.offset = 0}, "no noise to measure", "no noise to measure"},
    {{.offset = 0.01}, {.offset = 0.01}, "no noise to measure", "no noise to measure"},
    {{.offset = 0}, {.hiss_dbfs = -90}, "", "part of the audio"},
};

static void expect_caution(const QpNoise *noise, const char *words)
{
    QpCalibration calibration = qp_calibration_assume(-18, NULL);
    g_auto(GStrv) sentences = qp_noise_cautions(&(QpNoiseReport){noise, &calibration, 0});
    const char *said = *sentences ? *sentences : "";
    ck_assert_msg(*words ? strstr(said, words) != NULL : !*said, "wanted “%s”: “%s”", words, said);
}

START_TEST(only_noise_passes_without_a_caution)
{
    g_autoptr(QpNoiseMeter) meter = qp_noise_meter_new(48000, 1, 0);
    play(meter, cautions[_i].first, 1);
    play(meter, cautions[_i].then, 1.5);
    expect_caution(qp_noise_meter_read(meter), cautions[_i].live);
    expect_caution(qp_noise_meter_finish(meter, TRUE), cautions[_i].whole);
}
END_TEST

/* BS.645: dBu = dBu0s + dBrs, and the permitted maximum is 9 dB above alignment. */
START_TEST(a_calibrated_port_gives_every_unit)
{
    g_autoptr(QpNoiseMeter) meter = qp_noise_meter_new(48000, 1, 0);
    play(meter, (Line){.hz = 1000, .tone_dbfs = -80}, 2);
    QpNoiseReport report = {qp_noise_meter_read(meter), &(QpCalibration){24, 4, FALSE}, 2};
    g_autoptr(QpTable) table = qp_noise_table(&report, 1 << QP_NOISE_WEIGHTED, QP_NOISE_WHOLE);
    const char *const row[] = {"Weighted 3",  "-60.0 dBq0ps", "-60.0 dBq0ps", "-60.0 dBq0ps",
                               "-56.0 dBqps", "-80.0 dBFS",   "60.0 dB",      "69.0 dB"};
    const GPtrArray *heading = table->rows->pdata[0], *cells = table->rows->pdata[1];
    ck_assert_str_eq(heading->pdata[4], "Wire");
    for (size_t i = 0; i < G_N_ELEMENTS(row); i++)
        ck_assert_str_eq(cells->pdata[i], row[i]);
}
END_TEST

START_TEST(the_range_holds_the_needle_and_does_not_hunt)
{
    for (int tenths = -1200; tenths < 200; tenths++) {
        double reading_db = tenths / 10.0, top_db = qp_autorange(NAN, reading_db);
        ck_assert(reading_db < top_db && reading_db > top_db - QP_RANGE_SPAN_DB);
        ck_assert_double_eq(qp_autorange(top_db, reading_db + 3.5), top_db);
        ck_assert_double_eq(qp_autorange(top_db, reading_db - 3.5), top_db);
        ck_assert_double_eq(qp_autorange(top_db, -INFINITY), top_db);
        ck_assert_double_gt(qp_autorange(top_db, top_db), top_db);
    }
}
END_TEST

START_TEST(the_command_line_gives_the_same_figures)
{
    qp_tool("sox -R -n -r 48000 -b 24 @/hiss.wav synth 3 whitenoise gain -70");
    qp_tool("sox -n -r 48000 -b 24 @/tone.wav synth 1 sine 1000 gain -20");
    qp_tool("sox @/tone.wav @/hiss.wav @/hiss.wav @/both.wav");
    g_autoptr(QpRun) hiss = qp_cli("meter @/hiss.wav --type noise --alignment smpte --json");
    double typical_dbfs = qp_run_number(hiss, "channels[0].noise.typical_dbfs");
    ck_assert_str_eq(hiss->err, "");
    qp_assert_near(qp_run_number(hiss, "channels[0].noise.max_dbq0"),
                   qp_run_number(hiss, "channels[0].noise.max_reading"), 1e-6);
    qp_assert_near(qp_run_number(hiss, "channels[0].noise.typical_dbq"), typical_dbfs + 24, 1e-6);
    qp_assert_near(qp_run_number(hiss, "channels[0].noise.snr_maximum_db"), -11 - typical_dbfs,
                   1e-6);
    ck_assert_str_eq(qp_run_text(hiss, "channels[0].noise.assumed"), "true");

    g_autoptr(QpRun) both = qp_cli("meter @/both.wav --type noise");
    g_autoptr(QpRun) later = qp_cli("meter @/both.wav --type noise --from 4.5 --json");
    ck_assert(strstr(both->err, "Channel 1: ") && strstr(both->out, "Wire (assumed)"));
    ck_assert_str_eq(qp_run_text(later, "channels[0].noise.content"), "\"noise\"");
    qp_assert_near(qp_run_number(later, "channels[0].noise.typical_dbfs"), typical_dbfs, 0.2);
}
END_TEST

/* A line at 150 or 180 Hz is a tone by itself, and hum beside the fundamental. */
START_TEST(the_harmonics_of_hum_are_no_tone)
{
    unsigned mains_hz = _i % 2 ? 60 : 50;
    gboolean is_hum = _i < 2;
    qp_tool("sox -R -n -r 48000 -b 24 @/hum.wav synth 3 sine %u sine %u whitenoise remix "
            "1v%g,2v3e-4,3v1e-5",
            mains_hz, 3 * mains_hz, is_hum ? 3e-4 : 0);
    g_autoptr(QpRun) run = qp_cli("meter @/hum.wav --type noise --json");
    ck_assert_str_eq(qp_run_text(run, "channels[0].noise.content"),
                     is_hum ? "\"noise\"" : "\"tone\"");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, what_lies_below_the_band_makes_no_reading_at_either_end, inaudible);
    tcase_add_loop_test(tests, hum_that_is_cut_off_makes_no_click, AS_A_FILE, RECONNECTED + 1);
    tcase_add_test(tests, a_file_that_is_one_burst_is_measured_whole);
    tcase_add_test(tests, a_moment_of_tone_is_the_highest_but_not_the_typical);
    qp_add_table_test(tests, only_noise_passes_without_a_caution, cautions);
    tcase_add_test(tests, a_calibrated_port_gives_every_unit);
    tcase_add_test(tests, the_range_holds_the_needle_and_does_not_hunt);
    tcase_add_test(tests, the_command_line_gives_the_same_figures);
    tcase_add_loop_test(tests, the_harmonics_of_hum_are_no_tone, 0, 4);
}
