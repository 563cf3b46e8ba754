/* A stimulus that is played elsewhere is found in its recording, or else is said to be missing. */
#include <math.h>

#include "dsp/resampler.h"
#include "links_rig.h"
#include "testset/sync.h"

enum {
    RATE_HZ = 48000,
    N_PADDING = 1024,
    N_STRETCH = 32, /* frames over which a tape's speed is taken as steady */
};

static const QpLinkOptions mono = {RATE_HZ, 1, 24, NULL};

/* How a stimulus was played and recorded. */
typedef struct {
    unsigned rate_hz;
    double gain, ppm, lead_in_s;
    double wow, wow_hz; /* the peak share of the speed */
} Transfer;

typedef struct {
    QpSource source;
    GArray *samples;
} Memory;

static gboolean read_memory(QpSource *source, QpBlock *block, size_t most, GError **error)
{
    GArray *samples = ((Memory *)source)->samples;
    block->n_frames = MIN(most, samples->len - source->n_read);
    memcpy(block->channel[0], &g_array_index(samples, double, source->n_read),
           block->n_frames * sizeof(double));
    source->ended = block->n_frames < most;
    return TRUE;
}

static void free_memory(QpSource *source)
{
    g_array_unref(((Memory *)source)->samples);
    g_free(source);
}

static QpSource *source_of(GArray *samples, unsigned rate_hz)
{
    Memory *memory = g_new(Memory, 1);
    *memory = (Memory){{rate_hz, 1, .read = read_memory, .free = free_memory}, samples};
    return &memory->source;
}

static GArray *silence(unsigned n_frames)
{
    return g_array_set_size(g_array_new(FALSE, TRUE, sizeof(double)), n_frames);
}

static GArray *stimulus_of(const char *methods)
{
    g_autofree char *path = qp_test_path("stimulus.wav");
    g_auto(RigRun) run = {0};
    ck_assert(rig_run(&run, qp_link_stimulus(&mono, path, NULL), methods));
    g_autoptr(QpSource) source = qp_source_open_file(path, NULL);
    g_autoptr(QpBlock) block = qp_block_new(1);
    GArray *samples = silence(0);
    while (!source->ended && qp_source_read(source, block, QP_BLOCK_FRAMES, NULL))
        g_array_append_vals(samples, block->channel[0], (unsigned)block->n_frames);
    return samples;
}

/* Syllables whose pitch glides up and down through a formant, over hiss. */
static GArray *chatter(double seconds, unsigned rate_hz)
{
    GArray *samples = silence((unsigned)(seconds * rate_hz));
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    double cycles = 0, hz = 0, glide = 0, turn = 0, past[2] = {0};
    for (unsigned i = 0; i < samples->len; i++) {
        if (i % (rate_hz / 8) == 0) {
            hz = g_rand_double_range(random, 90, 280);
            glide = 1 + g_rand_double_range(random, -4, 4) / rate_hz;
            turn = 2 * cos(2 * M_PI * g_rand_double_range(random, 400, 2500) / rate_hz);
        }
        hz *= glide;
        cycles += hz / rate_hz;
        double voice = (cycles >= 1 ? 0.03 : 0) + 0.995 * turn * past[0] - 0.990025 * past[1];
        cycles -= floor(cycles);
        past[1] = past[0];
        past[0] = voice;
        g_array_index(samples, double, i) = voice + g_rand_double_range(random, -0.01, 0.01);
    }
    return samples;
}

static QpSource *record(GArray *stimulus, Transfer transfer)
{
    GArray *response = chatter(transfer.lead_in_s, transfer.rate_hz);
    g_autoptr(GArray) in = silence(N_PADDING);
    g_array_append_vals(in, stimulus->data, stimulus->len);
    g_array_set_size(in, in->len + N_PADDING);
    double place = N_PADDING, end = N_PADDING + stimulus->len;
    while (place < end) {
        double wow =
            transfer.wow * sin(2 * M_PI * transfer.wow_hz * response->len / transfer.rate_hz);
        double ratio = (1 + 1e-6 * transfer.ppm) * (1 + wow) * RATE_HZ / transfer.rate_hz;
        unsigned n = transfer.wow > 0 ? N_STRETCH : (unsigned)((end - place) / ratio) + 1;
        g_array_set_size(response, response->len + n);
        double *out = &g_array_index(response, double, response->len - n);
        qp_resample(&g_array_index(in, double, 0), place, ratio, out, n);
        place += ratio * n;
        for (size_t i = 0; i < n; i++)
            out[i] *= transfer.gain;
    }
    return source_of(response, transfer.rate_hz);
}

static const Transfer transfers[] = {
    {48000, 0.5, .lead_in_s = 23.4},
    {44100, -0.5, 500, .lead_in_s = 1.7},
    {96000, 1, .ppm = -500},
};

START_TEST(test_a_recording_gives_gain_polarity_and_clock)
{
    Transfer transfer = transfers[_i];
    const char *methods = "gain polarity";
    g_autoptr(GArray) stimulus = stimulus_of(methods);
    g_auto(RigRun) run = {0};
    rig_run(&run, qp_link_recording(&mono, record(stimulus, transfer), NULL), methods);
    qp_assert_near(rig_value(&run, 0), 20 * log10(fabs(transfer.gain)), 0.001);
    ck_assert_double_eq(rig_value(&run, 1), copysign(1, transfer.gain));
    qp_assert_near(run.results[0]->clock_ppm, transfer.ppm, 1);
}

static const struct {
    Transfer transfer;
    double tolerance_s;
} placings[] = {
    {{48000, 1, .lead_in_s = 0.5}, 1e-6},
    {{8000, -1, 500, .lead_in_s = 0.5}, 5e-6},
    {{44100, 1, -500, .lead_in_s = 0.5}, 1e-6},
    {{48000, 1, 40000, .lead_in_s = 0.5}, 1e-5},
    /* Wow moves each instant by up to wow / (pi wow_hz), and a mark by a tenth of wow. */
    {{48000, 1, -20000, 0.5, 0.004, 0.55}, 3e-3},
    {{48000, 1, -20000, 0.5, 0.004, 4}, 1e-3},
};

static GArray *render(const QpTake *take)
{
    GArray *samples = silence(0);
    g_autoptr(QpBlock) block = qp_block_new(1);
    while (samples->len < take->n_frames) {
        qp_take_render(take, samples->len, block);
        g_array_append_vals(samples, block->channel[0], (unsigned)block->n_frames);
    }
    return samples;
}

static const QpTakeFormat format = {RATE_HZ, 1, 24, 1, 0.1, 0.05};

START_TEST(test_a_take_is_placed_at_any_speed)
{
    Transfer transfer = placings[_i].transfer;
    QpStep step = {.seconds = 0.5, .drives = {{{1000}, {0.5}}}};
    g_autofree QpTake *take = qp_take_new(&format, &step, 1);
    g_autoptr(GArray) stimulus = render(take);
    g_autoptr(QpCaptureBuffer) capture = qp_capture_new(record(stimulus, transfer), NULL, NULL);
    QpSync sync;
    ck_assert_int_eq(qp_sync_find(take, &(QpReply){capture, .last = G_MAXINT32}, &sync),
                     QP_SYNC_FOUND);
    double n_frames = (double)take->n_frames, tolerance_s = placings[_i].tolerance_s;
    qp_assert_near(sync.offset / transfer.rate_hz, transfer.lead_in_s, tolerance_s);
    qp_assert_near((sync.offset + sync.ratio * n_frames) / transfer.rate_hz,
                   transfer.lead_in_s + n_frames / RATE_HZ / (1 + 1e-6 * transfer.ppm),
                   tolerance_s);
}

/* Takes of one length, which differ only in their tone, each found in its own place. */
START_TEST(test_takes_are_told_apart_on_a_slow_tape_with_wow)
{
    enum {
        N_TAKES = 8
    };
    QpStep steps[N_TAKES];
    QpTake *takes[N_TAKES];
    double starts[N_TAKES];
    g_autoptr(GArray) stimulus = silence(0);
    for (size_t i = 0; i < N_TAKES; i++) {
        steps[i] = (QpStep){.seconds = 0.1, .drives = {{{1000 + (double)i}, {0.5}}}};
        takes[i] = qp_take_new(&format, &steps[i], 1);
        starts[i] = stimulus->len / 0.98;
        g_autoptr(GArray) samples = render(takes[i]);
        g_array_append_vals(stimulus, samples->data, samples->len);
    }
    Transfer transfer = {RATE_HZ, 1, -20000, .wow = 0.003, .wow_hz = 3.3};
    g_autoptr(QpCaptureBuffer) capture = qp_capture_new(record(stimulus, transfer), NULL, NULL);
    for (size_t i = 0; i < N_TAKES; i++) {
        QpSync sync;
        ck_assert_int_eq(qp_sync_find(takes[i], &(QpReply){capture, .last = G_MAXINT32}, &sync),
                         QP_SYNC_FOUND);
        qp_assert_near(sync.offset, starts[i], 0.001 * RATE_HZ);
        g_free(takes[i]);
    }
}

START_TEST(test_a_slow_tape_with_wow_is_measured)
{
    g_autoptr(GArray) stimulus = stimulus_of("gain flutter");
    Transfer transfer = {RATE_HZ, 0.5, -20000, 1, 0.002, 4};
    g_auto(RigRun) run = {0};
    rig_run(&run, qp_link_recording(&mono, record(stimulus, transfer), NULL), "gain flutter");
    qp_assert_near(rig_value(&run, 0), -6.02, 0.05);
    /* The weighting is unity at 4 Hz. */
    qp_assert_near(rig_value(&run, 1), 0.2, 0.01);
    qp_assert_near(run.results[1]->clock_ppm, -20000, 100);
}

static void measure(RigRun *run, GArray *samples, const char *methods)
{
    ck_assert(rig_run(run, qp_link_recording(&mono, source_of(samples, RATE_HZ), NULL), methods));
}

START_TEST(test_the_wrong_plan_gives_no_number)
{
    g_auto(RigRun) run = {0};
    measure(&run, stimulus_of("thdn idle-noise imd-close"), "gain dynamic-range imd-spread");
    for (size_t i = 0; i < 3; i++)
        rig_assert_invalid(&run, i, "same methods and options");
}

START_TEST(test_chatter_alone_is_not_the_stimulus)
{
    g_auto(RigRun) run = {0};
    measure(&run, chatter(12, RATE_HZ), "gain");
    rig_assert_invalid(&run, 0, "not the stimulus");
}

/* 24-bit triangular dither, in 20 of 24 kHz, below a tone at -1 dBFS. */
static const double thdn_24_db = -141.27;

START_TEST(test_a_late_start_loses_only_the_first_take)
{
    g_auto(RigRun) run = {0};
    measure(&run, g_array_remove_range(stimulus_of("gain thdn"), 0, RATE_HZ * 8 / 10), "gain thdn");
    rig_assert_invalid(&run, 0, "not in what came back");
    qp_assert_near(rig_value(&run, 1), thdn_24_db, 0.3);
}

START_TEST(test_an_early_stop_loses_only_the_last_take)
{
    GArray *samples = stimulus_of("gain thdn");
    g_auto(RigRun) run = {0};
    measure(&run, g_array_set_size(samples, samples->len - RATE_HZ), "gain thdn");
    qp_assert_near(rig_value(&run, 0), 0, 0.001);
    rig_assert_invalid(&run, 1, "cut short");
}

static const struct {
    unsigned n_frames;
    const char *words;
} dropouts[] = {{7, "slipped"}, {256, "slipped"}, {9000, "lost"}};

START_TEST(test_a_dropout_in_the_middle_invalidates_only_its_take)
{
    GArray *samples = stimulus_of("thdn gain");
    g_auto(RigRun) run = {0};
    measure(&run, g_array_remove_range(samples, RATE_HZ * 12 / 10, dropouts[_i].n_frames),
            "thdn gain");
    rig_assert_invalid(&run, 0, dropouts[_i].words);
    qp_assert_near(rig_value(&run, 1), 0, 0.001);
}

/* Separation has a take of several seconds for each channel, and gives up when the first is bad. */
START_TEST(test_a_receiver_waits_out_the_takes_of_a_method_that_gave_up)
{
    const QpLinkOptions stereo = {8000, 2, 24, NULL};
    g_autofree char *sent = qp_test_path("sent.wav"), *response = qp_test_path("response.wav");
    g_auto(RigRun) sending = {.duration_s = 0.1}, run = {.duration_s = 0.1};
    ck_assert(rig_run(&sending, qp_link_stimulus(&stereo, sent, NULL), "separation gain"));
    const char *words[] = {"sox", sent, response, "pad", "0.05@3", NULL};
    ck_assert(g_spawn_sync(NULL, (char **)words, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL,
                           NULL, NULL));
    QpSource *source = qp_source_open_file(response, NULL);
    source->is_live = TRUE;
    rig_run(&run, qp_link_recording(&stereo, source, NULL), "separation gain");
    ck_assert_int_eq(run.results[0]->status, QP_INVALID);
    qp_assert_near(rig_value(&run, 1), 0, 0.001);
}

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, test_a_receiver_waits_out_the_takes_of_a_method_that_gave_up);
    qp_add_table_test(tests, test_a_recording_gives_gain_polarity_and_clock, transfers);
    qp_add_table_test(tests, test_a_take_is_placed_at_any_speed, placings);
    tcase_add_test(tests, test_takes_are_told_apart_on_a_slow_tape_with_wow);
    tcase_add_test(tests, test_a_slow_tape_with_wow_is_measured);
    tcase_add_test(tests, test_the_wrong_plan_gives_no_number);
    tcase_add_test(tests, test_chatter_alone_is_not_the_stimulus);
    tcase_add_test(tests, test_a_late_start_loses_only_the_first_take);
    tcase_add_test(tests, test_an_early_stop_loses_only_the_last_take);
    qp_add_table_test(tests, test_a_dropout_in_the_middle_invalidates_only_its_take, dropouts);
}
