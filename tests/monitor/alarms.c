/* The alarms and the intervals, offline. Times follow from the table's figures and the signals. */
#include "monitor/alarms.h"

#include <math.h>

#include "monitor/intervals.h"
#include "report/event_report.h"
#include "signal/take.h"
#include "support/suite.h"

enum {
    RATE_HZ = 24000
};

typedef struct {
    const char *signal;
    double level_dbfs, length_s;
    guint64 muted, inverted;
} Stretch;

typedef struct {
    gboolean active;
    guint64 inputs;
    double earliest_s, latest_s;
} Expected;

typedef struct {
    const char *name;
    const char *alarms;
    Stretch stretches[6];
    Expected changes[4];
    const char *layout;
} Scene;

static const Scene scenes[] = {
    {"programme raises nothing", "silence,over,antiphase,tone,loudness",
     .stretches = {{"programme", NAN, .length_s = 25}}},
    {"silence", "silence",
     .stretches = {{"sine", -18, .length_s = 1},
                   {"sine", -61, .length_s = 6},
                   {"sine", -18, .length_s = 1}},
     .changes = {{TRUE, 3, 6, 6}, {FALSE, 3, 7.3, 7.3}}},
    {"a pause is no silence", "silence",
     .stretches = {{"silence", NAN, .length_s = 4.9},
                   {"sine", -18, .length_s = 0.1},
                   {"silence", NAN, .length_s = 4.9}}},
    {"a quiet sound is no silence", "silence", .stretches = {{"sine", -59, .length_s = 6}}},
    {"silence has hysteresis", "silence",
     .stretches = {{"silence", NAN, .length_s = 5},
                   {"sine", -58, .length_s = 3},
                   {"sine", -56, .length_s = 1}},
     .changes = {{TRUE, 3, 5, 5}, {FALSE, 3, 8.3, 8.3}}},
    {"a click does not end silence", "silence",
     .stretches = {{"silence", NAN, .length_s = 5},
                   {"sine", -6, .length_s = 0.01},
                   {"silence", NAN, .length_s = 2}},
     .changes = {{TRUE, 3, 5, 5}}},
    {"one leg dies, and then the other", "silence",
     .stretches = {{"sine", -18, .length_s = 2, .muted = 2},
                   {"silence", NAN, .length_s = 6},
                   {"sine", -18, .length_s = 1, .muted = 1}},
     .changes = {{TRUE, 2, 5, 5}, {TRUE, 3, 7, 7}, {TRUE, 1, 8.3, 8.3}}},
    {"the LFE may be silent", "silence", .stretches = {{"sine", -18, .length_s = 6, .muted = 8}},
     .layout = "L,R,C,LFE,Ls,Rs"},
    {"an unused input may be silent", "silence",
     .stretches = {{"sine", -18, .length_s = 6, .muted = 2}}, .layout = "L,unused"},
    /* The meter falls 1.5 dB in 0.13 s, and the release takes 2 s. */
    {"overs close together are one alarm", "over",
     .stretches = {{"sine", -1.5, .length_s = 1},
                   {"sine", -0.5, .length_s = 0.01, .muted = 1},
                   {"sine", -18, .length_s = 0.99},
                   {"sine", -0.5, .length_s = 0.01, .muted = 1},
                   {"sine", -18, .length_s = 3}},
     .changes = {{TRUE, 2, 1.1, 1.1}, {FALSE, 2, 4.1, 4.3}}},
    {"antiphase", "antiphase",
     .stretches = {{"sine", -18, .length_s = 4, .inverted = 2}, {"sine", -18, .length_s = 3}},
     .changes = {{TRUE, 3, 3, 3}, {FALSE, 3, 6, 6.3}}},
    {"antiphase adds up over pauses", "antiphase",
     .stretches = {{"sine", -18, .length_s = 2, .inverted = 2},
                   {"silence", NAN, .length_s = 1},
                   {"sine", -18, .length_s = 2, .inverted = 2}},
     .changes = {{TRUE, 3, 4, 4}}},
    {"faint antiphase is none", "antiphase",
     .stretches = {{"sine", -65, .length_s = 4, .inverted = 2}}},
    {"the centre and the LFE are no pair", "antiphase",
     .stretches = {{"sine", -18, .length_s = 4, .inverted = 0x28}}, .changes = {{TRUE, 0x30, 3, 3}},
     "L,R,C,LFE,Ls,Rs"},
    /* The detector takes 2.5 s to tell 1 kHz from a note. */
    {"tone left on", "tone",
     .stretches = {{"sine", -18, .length_s = 7, .muted = 2}, {"programme", NAN, .length_s = 3}},
     .changes = {{TRUE, 1, 5.3, 5.8}, {FALSE, 1, 8, 8.6}}},
    {"a short tone is not left on", "tone",
     .stretches = {{"sine", -18, .length_s = 4}, {"programme", NAN, .length_s = 3}}},
    {"faint tone is crosstalk", "tone", .stretches = {{"sine", -55, .length_s = 7}}},
    {"an ident is one alarm", "tone", .stretches = {{"glits", -18, .length_s = 24}},
     .changes = {{TRUE, 3, 3, 12}}},
    /* Tech 3341: 1 kHz at X dBFS on two channels reads X LUFS, once the 3 s window is full. */
    {"too loud", "loudness",
     .stretches = {{"sine", -16, .length_s = 14},
                   {"sine", -17.5, .length_s = 6},
                   {"sine", -23, .length_s = 4}},
     .changes = {{TRUE, 3, 12.9, 13}, {FALSE, 3, 22.3, 22.6}}},
    {"too quiet", "loudness", .stretches = {{"sine", -29.5, .length_s = 14}},
     .changes = {{TRUE, 3, 12.9, 13}}},
    {"loud, but in range", "loudness", .stretches = {{"sine", -17.5, .length_s = 14}}},
    {"silence is not too quiet", "loudness", .stretches = {{"silence", NAN, .length_s = 14}}},
    {"alarms that are off", "none", .stretches = {{"sine", -0.1, .length_s = 6, .muted = 2}}},
};

typedef struct {
    QpBank *bank;
    QpAlarmInputs *inputs;
    QpAlarms *alarms;
    gpointer tones; /* the state of their analysis, if it is needed */
    unsigned rate_hz, n_channels;
    double time_s; /* at the end of the block that is being fed */
    QpAlarmChange changes[8];
    double times_s[8];
    unsigned n_changes;
} Bench;

static void on_change(void *data, const QpAlarmChange *change)
{
    Bench *bench = data;
    ck_assert_uint_lt(bench->n_changes, G_N_ELEMENTS(bench->changes));
    bench->times_s[bench->n_changes] = bench->time_s;
    bench->changes[bench->n_changes++] = *change;
}

static QpSignal *make(const Stretch *stretch, unsigned rate_hz, unsigned n_channels)
{
    QpSignalSettings settings = qp_default_settings(stretch->signal);
    if (!isnan(stretch->level_dbfs))
        settings.level_dbfs = stretch->level_dbfs;
    settings.muted = stretch->muted;
    settings.inverted = stretch->inverted;
    QpSignal *signal = qp_signal_new(&settings, rate_hz, n_channels, NULL);
    ck_assert_ptr_nonnull(signal);
    return signal;
}

/* As the meter thread and the analysis thread do between them. */
static void feed(Bench *bench, const QpBlock *block)
{
    const QpSource source = {bench->rate_hz, .n_channels = block->n_channels};
    if (bench->tones) {
        qp_tone_alarm_analysis.feed(bench->tones, block);
        g_autofree double *levels_dbfs = qp_tone_alarm_analysis.report(bench->tones);
        qp_alarm_inputs_set_tones(bench->inputs, levels_dbfs);
    }
    size_t n_due = qp_alarms_observe(bench->alarms, &source, 0);
    for (size_t first = 0; first < block->n_frames;) {
        QpBlock part = qp_block_slice(block, first, MIN(n_due, block->n_frames - first));
        qp_bank_process(bench->bank, &part);
        first += part.n_frames;
        n_due = qp_alarms_observe(bench->alarms, &source, part.n_frames);
    }
}

/* In blocks of 10 ms, so that the time of each change is exact. */
static void play(Bench *bench, const Stretch *stretch)
{
    g_autoptr(QpSignal) signal = make(stretch, bench->rate_hz, bench->n_channels);
    g_autoptr(QpBlock) block = qp_block_new(bench->n_channels);
    for (long n = lround(stretch->length_s * 100); n > 0; n--) {
        qp_signal_render(signal, block, bench->rate_hz / 100);
        bench->time_s += 0.01;
        feed(bench, block);
    }
}

static void set_up(Bench *bench, const char *alarms, const char *layout)
{
    QpAlarmSettings settings = qp_alarm_defaults();
    ck_assert(qp_alarm_choose(&settings, alarms, NULL));
    settings.n_roles = layout ? qp_roles_parse(settings.roles, layout, NULL) : 0;
    *bench = (Bench){.rate_hz = RATE_HZ, .n_channels = MAX(settings.n_roles, 2)};
    bench->bank = qp_bank_new(RATE_HZ, bench->n_channels);
    bench->inputs = qp_alarm_inputs_new(bench->bank);
    bench->alarms = qp_alarms_new(bench->inputs, &settings, on_change, bench);
    if (settings.rules[QP_ALARM_TONE].on)
        bench->tones = qp_tone_alarm_analysis.make(&(QpSource){.rate_hz = RATE_HZ},
                                                   bench->n_channels, NULL, NULL);
}

static void tear_down(Bench *bench)
{
    g_clear_pointer(&bench->tones, qp_tone_alarm_analysis.free_state);
    g_free(bench->alarms);
    qp_alarm_inputs_free(bench->inputs);
    qp_bank_free(bench->bank);
}

START_TEST(each_scene_raises_its_alarms)
{
    const Scene *scene = &scenes[_i];
    Bench bench;
    set_up(&bench, scene->alarms, scene->layout);
    for (const Stretch *stretch = scene->stretches; stretch->signal; stretch++)
        play(&bench, stretch);
    unsigned n = 0;
    for (; scene->changes[n].inputs; n++) {
        const Expected *wanted = &scene->changes[n];
        const QpAlarmChange *seen = &bench.changes[n];
        ck_assert_msg(n < bench.n_changes && seen->active == wanted->active &&
                          seen->inputs == wanted->inputs &&
                          bench.times_s[n] > wanted->earliest_s - 0.005 &&
                          bench.times_s[n] < wanted->latest_s + 0.005,
                      "%s: change %u was %d on %#x at %.2f s", scene->name, n, seen->active,
                      (unsigned)seen->inputs, bench.times_s[n]);
        ck_assert_str_eq(qp_alarm_types[seen->alarm].id, scene->alarms);
    }
    ck_assert_msg(bench.n_changes == n, "%s: a change too many, of %s at %.2f s", scene->name,
                  qp_alarm_types[bench.changes[n].alarm].id, bench.times_s[n]);
    tear_down(&bench);
}
END_TEST

START_TEST(an_alarm_outlasts_a_new_rate_and_ends_when_switched_off)
{
    const Stretch quiet = {"sine", -70, .length_s = 3};
    Bench bench;
    set_up(&bench, "silence", NULL);
    qp_alarms_set_spare(bench.alarms, 1);
    play(&bench, &quiet);
    qp_bank_join(bench.bank, bench.rate_hz = 44100);
    play(&bench, &quiet);
    qp_bank_join(bench.bank, bench.rate_hz = 8000);
    play(&bench, &quiet);
    ck_assert(bench.n_changes == 1 && bench.changes[0].inputs == 2);
    qp_assert_near(bench.times_s[0], 5, 0.005);
    qp_assert_near(bench.changes[0].reading, -70, 0.01);
    qp_alarms_adjust(bench.alarms, &(QpAlarmSettings){0});
    ck_assert(bench.n_changes == 2 && !bench.changes[1].active);
    tear_down(&bench);
}
END_TEST

START_TEST(an_offset_is_silence_whatever_the_block)
{
    Bench bench;
    set_up(&bench, "silence", NULL);
    g_autoptr(QpBlock) block = qp_block_new(1);
    block->n_frames = 997;
    for (size_t i = 0; i < block->n_frames; i++)
        block->channel[0][i] = 0.1;
    for (unsigned n = 0; n < 5 * RATE_HZ; n += 997) {
        ck_assert_uint_eq(bench.n_changes, 0);
        feed(&bench, block);
    }
    ck_assert_uint_eq(bench.n_changes, 1);
    tear_down(&bench);
}
END_TEST

static void on_interval(void *all, QpInterval *interval)
{
    g_ptr_array_add(all, interval);
}

static void meter(QpBank *bank, QpIntervals *intervals, QpSource *from, double level_dbfs)
{
    g_autoptr(QpSignal) signal =
        make(&(Stretch){"sine", .level_dbfs = level_dbfs}, from->rate_hz, 2);
    g_autoptr(QpBlock) block = qp_block_new(2);
    size_t n_due = qp_intervals_observe(intervals, from->rate_hz, 0, 2);
    qp_bank_join(bank, from->rate_hz);
    if (from->n_dropouts)
        qp_bank_note_loss(bank, from->n_dropouts, 0);
    for (size_t n_left = 3 * from->rate_hz; n_left > 0; n_left -= block->n_frames) {
        qp_signal_render(signal, block, MIN(MIN(n_due, n_left), 997));
        qp_bank_process(bank, block);
        n_due = qp_intervals_observe(intervals, from->rate_hz, block->n_frames, 2);
    }
}

/* Equal times at -20 and -26 LUFS integrate to -22.04. */
START_TEST(each_interval_has_its_own_maxima_and_the_running_loudness)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func(g_free);
    QpMeterRequest request = {0};
    qp_meter_request_parse(&request, "peak", NULL);
    g_autoptr(QpBank) bank = qp_bank_new(48000, 2);
    QpIntervals *intervals = qp_intervals_new(
        bank, &request, &(QpSource){.n_channels = 2, .roles = {QP_ROLE_LEFT, QP_ROLE_RIGHT}},
        on_interval, all);
    meter(bank, intervals, &(QpSource){.rate_hz = 48000}, -20);
    meter(bank, intervals, &(QpSource){.rate_hz = 32000, .n_dropouts = 1}, -26);
    qp_intervals_free(intervals);
    static const unsigned n_frames[] = {96000, 48000, 64000, 32000};
    ck_assert_uint_eq(all->len, G_N_ELEMENTS(n_frames));
    for (unsigned i = 0; i < all->len; i++) {
        const QpMeterRun *meter_run = &((QpInterval *)all->pdata[i])->meter_run;
        ck_assert_uint_eq(meter_run->n_frames, n_frames[i]);
        ck_assert_int_eq(meter_run->warnings != 0, i == 2);
        ck_assert_int_eq(meter_run->snapshot.loudness.in_doubt, i >= 2);
    }
    const QpMeterRun *last = &((QpInterval *)all->pdata[3])->meter_run;
    qp_assert_near(qp_meter_run_reading(last, 0, 1)->max_dbfs, -26, 0.01);
    qp_assert_near(last->snapshot.loudness.max_momentary_lufs, -26, 0.1);
    qp_assert_near(last->snapshot.loudness.integrated_lufs, -22.04, 0.1);
}
END_TEST

START_TEST(an_event_names_its_inputs)
{
    QpEvent event = {QP_EVENT_ALARM, 86400250000,
                     .change = {QP_ALARM_OVER, TRUE, 0xe00000000000003bULL, 0.5}};
    g_autofree char *line = qp_event_line(&event, -18), *text = qp_event_text(&event);
    ck_assert_str_eq(line,
                     "{\"version\":1,\"time\":\"1970-01-02T00:00:00.250Z\",\"event\":\"over\","
                     "\"active\":true,\"inputs\":[1,2,4,5,6,62,63,64],\"reading\":0.5,"
                     "\"unit\":\"dBTP\"}");
    ck_assert_str_eq(text, "Over: inputs 1, 2, 4–6, 62–64 (+0.5 dBTP)");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, each_scene_raises_its_alarms, scenes);
    tcase_add_test(tests, an_alarm_outlasts_a_new_rate_and_ends_when_switched_off);
    tcase_add_test(tests, an_offset_is_silence_whatever_the_block);
    tcase_add_test(tests, each_interval_has_its_own_maxima_and_the_running_loudness);
    tcase_add_test(tests, an_event_names_its_inputs);
}
