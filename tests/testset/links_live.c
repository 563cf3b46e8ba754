/* The links on a JACK server. */
#include <math.h>

#include "audio/rig.h"
#include "base/error.h"
#include "demo/server_process.h"
#include "dsp/resampler.h"
#include "links_rig.h"

enum {
    RATE_HZ = 48000,
    PERIOD_FRAMES = 256,
    N_HISTORY = 60 * RATE_HZ,
    /* From the first sound of a take to a place in its first step, whatever its signature. */
    FAULT_FRAMES = RATE_HZ * 37 / 100,
};

static const QpLinkOptions mono = {0, 1, 24, NULL};
static const double step_s = 0.15;

static QpTestServer *server;
static QpJack *jack;

static void start(void)
{
    server = qp_test_server_start(RATE_HZ, PERIOD_FRAMES);
    jack = rig_open("set", 1, 1);
}

static void stop(void)
{
    qp_jack_close(jack);
    qp_test_server_stop(server);
}

static void connect_loop(const char *output, const char *input)
{
    rig_wait_until(qp_ports_exists(jack, output) && qp_ports_exists(jack, input));
    rig_wait_until(qp_ports_connect_all(jack, QP_OUTPUT, (const char *[]){output, NULL}, NULL));
    ck_assert(qp_ports_connect_all(jack, QP_INPUT, (const char *[]){input, NULL}, NULL));
}

static void kill_server_at_second(unsigned take, void *data)
{
    if (take == 1)
        qp_test_server_kill(g_steal_pointer(&server));
}

/* A loop through another client takes one period more than that client does. This client never
 * closes, and a server that outlived it would wait long for it. */
START_TEST(test_delay_is_the_whole_round_trip_and_outlives_the_server)
{
    QpProcess *latent =
        qp_server_process_start((const char *[]){"jack_latent_client", "60000", NULL}, -1);
    connect_loop("latent:input", "latent:output");
    g_auto(RigRun) run = {.before_take = kill_server_at_second};
    ck_assert(!rig_run(&run, qp_link_jack(&mono, jack, NULL), "delay gain"));
    qp_server_process_stop(latent);
    server = qp_test_server_start(RATE_HZ, PERIOD_FRAMES);
    ck_assert(g_error_matches(run.error, QP_ERROR, QP_ERROR_NO_SERVER));
    qp_assert_near(rig_value(&run, 0) * RATE_HZ / 1000, 60000 + PERIOD_FRAMES, 0.01);
}

typedef enum {
    DROPOUT,
    SLIP,
    DRIFT
} Fault;

/* Equipment that delays by a few periods, with a fault in its first takes. */
typedef struct {
    Fault fault;
    unsigned n_faulty;
    jack_client_t *client;
    jack_port_t *in, *out;
    double *history;
    size_t n_frames, fault_frame;
    double delay;
    atomic_bool is_armed;
} Box;

static int run_box(jack_nframes_t n_frames, void *data)
{
    Box *box = data;
    const float *in = jack_port_get_buffer(box->in, n_frames);
    for (size_t i = 0; i < n_frames && box->n_frames + 1 < N_HISTORY; i++) {
        if (in[i] != 0 && atomic_exchange(&box->is_armed, FALSE))
            box->fault_frame = box->n_frames + FAULT_FRAMES;
        box->history[box->n_frames++] = in[i];
    }
    gboolean is_due = box->fault_frame && box->n_frames >= box->fault_frame;
    box->fault_frame = is_due ? 0 : box->fault_frame;
    box->delay += is_due && box->fault == SLIP ? 3 : 0;
    double ratio = box->fault == DRIFT ? 1 - 200e-6 : 1, samples[PERIOD_FRAMES];
    qp_resample(box->history, (double)(box->n_frames - n_frames) - box->delay, ratio, samples,
                n_frames);
    box->delay += (1 - ratio) * n_frames;
    float *out = jack_port_get_buffer(box->out, n_frames);
    for (size_t i = 0; i < n_frames; i++)
        out[i] = is_due && box->fault == DROPOUT ? 0 : (float)samples[i];
    return 0;
}

static void arm(unsigned take, void *data)
{
    Box *box = data;
    box->is_armed = take < box->n_faulty;
}

static void run_through_box(RigRun *run, Fault fault, unsigned n_faulty, const char *capture)
{
    g_autofree double *history = g_new0(double, N_HISTORY);
    Box box = {fault, n_faulty, .history = history, .n_frames = RATE_HZ, .delay = 500};
    box.client = qp_test_open_client("box", NULL);
    box.in = jack_port_register(box.client, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    box.out = jack_port_register(box.client, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    jack_set_process_callback(box.client, run_box, &box);
    ck_assert_int_eq(jack_activate(box.client), 0);
    connect_loop("box:in", "box:out");
    *run = (RigRun){step_s, arm, .data = &box};
    QpLink *link = qp_link_jack(&mono, jack, NULL);
    rig_run(run, capture ? qp_link_save_capture(link, capture, NULL) : link, "gain");
    run->data = NULL;
    jack_client_close(box.client);
}

START_TEST(test_a_dropout_is_repeated_and_the_capture_recomputes)
{
    g_autofree char *path = qp_test_path("capture.wav");
    g_auto(RigRun) run = {0}, again = {.duration_s = step_s};
    run_through_box(&run, DROPOUT, 1, path);
    qp_assert_near(rig_value(&run, 0), 0, 0.001);
    ck_assert_uint_ge(run.n_takes, 2);
    QpLinkOptions options = {RATE_HZ, 1, 24, NULL};
    rig_run(&again, qp_link_recording(&options, qp_source_open_file(path, NULL), NULL), "gain");
    qp_assert_near(rig_value(&again, 0), rig_value(&run, 0), 1e-6);
}

static const struct {
    Fault fault;
    const char *words;
} lasting_faults[] = {{DROPOUT, "dropout"}, {SLIP, "latency slipped"}};

START_TEST(test_a_lasting_fault_is_repeated_and_then_invalid)
{
    g_auto(RigRun) run = {0};
    run_through_box(&run, lasting_faults[_i].fault, G_MAXUINT, NULL);
    rig_assert_invalid(&run, 0, lasting_faults[_i].words);
    ck_assert_uint_eq(run.n_takes, 3);
}

START_TEST(test_equipment_may_have_its_own_clock)
{
    g_auto(RigRun) run = {0};
    run_through_box(&run, DRIFT, 0, NULL);
    qp_assert_near(rig_value(&run, 0), 0, 0.001);
    qp_assert_near(run.results[0]->clock_ppm, -200, 1);
}

static const QpStep long_step = {.seconds = 60, .drives = {{{997}, {0.5}}}};

static QpTake *take_of(const QpStep *step)
{
    return qp_take_new(&(QpTakeFormat){RATE_HZ, 1, 0, 1, 0.1, 0}, step, 1);
}

typedef struct {
    QpSource *source;
    GCancellable *cancellable;
    guint64 cancelled_at, last_sound; /* frames */
    double last_sample;
} Recorder;

/* Cancels once the tone sounds, and listens on. */
static void *listen_and_cancel(void *data)
{
    Recorder *recorder = data;
    g_autoptr(QpBlock) block = qp_block_new(1);
    while (!recorder->cancelled_at ||
           recorder->source->n_read < recorder->cancelled_at + RATE_HZ * 7 / 10) {
        ck_assert(qp_source_read(recorder->source, block, QP_BLOCK_FRAMES, NULL));
        for (size_t i = 0; i < block->n_frames; i++) {
            double sample = block->channel[0][i];
            if (sample > 0.49 && !recorder->cancelled_at) {
                g_cancellable_cancel(recorder->cancellable);
                recorder->cancelled_at = recorder->source->n_read;
            }
            recorder->last_sound = sample != 0 ? recorder->source->n_read : recorder->last_sound;
            recorder->last_sample = sample != 0 ? sample : recorder->last_sample;
        }
    }
    return NULL;
}

START_TEST(test_cancelling_fades_out)
{
    g_autoptr(QpJack) far = rig_open("far", 1, 0);
    g_autoptr(QpSource) source = rig_listen(far, "set:out_1");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Recorder recorder = {source, .cancellable = cancellable};
    GThread *thread = g_thread_new(NULL, listen_and_cancel, &recorder);
    g_autoptr(QpLink) link = qp_link_jack(&(QpLinkOptions){0, 1, 0, cancellable}, jack, NULL);
    g_autofree QpTake *take = take_of(&long_step);
    g_autoptr(GError) error = NULL;
    ck_assert(!link->exchange(link, take, &(QpReply){0}, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    g_thread_join(thread);
    ck_assert_uint_lt(recorder.last_sound - recorder.cancelled_at, RATE_HZ * 6 / 10);
    ck_assert_double_lt(fabs(recorder.last_sample), 1e-4);
}

START_TEST(test_a_new_period_invalidates_the_take)
{
    g_autoptr(QpLink) link = qp_link_jack(&mono, jack, NULL);
    g_autofree QpTake *take = qp_take_new(&(QpTakeFormat){RATE_HZ, 1, 0, 1, 0.1, 0}, NULL, 0);
    QpReply reply = {0};
    ck_assert(link->exchange(link, take, &reply, NULL));
    ck_assert(qp_test_run_tool((const char *[]){"jack_bufsize", "512", NULL}));
    qp_jack_settle(jack);
    link->conclude(link, -1, &reply);
    ck_assert(reply.is_invalid);
}

static void *send_sequence(void *data)
{
    g_auto(RigRun) run = {.duration_s = step_s};
    ck_assert(rig_run(&run, qp_link_send(&mono, jack, NULL), "gain thdn"));
    ck_assert_ptr_null(run.results[0]);
    return NULL;
}

START_TEST(test_the_far_end_measures_and_gives_up_on_what_never_comes)
{
    g_autoptr(QpJack) far = rig_open("far", 1, 0);
    QpLinkOptions options = {RATE_HZ, 1, 24, NULL};
    QpLink *link = qp_link_recording(&options, rig_listen(far, "set:out_1"), NULL);
    GThread *thread = g_thread_new(NULL, send_sequence, NULL);
    g_auto(RigRun) run = {.duration_s = step_s};
    ck_assert(rig_run(&run, link, "gain thdn idle-noise"));
    g_thread_join(thread);
    qp_assert_near(rig_value(&run, 0), 0, 0.001);
    qp_assert_near(rig_value(&run, 1), -141.27, 1);
    rig_assert_invalid(&run, 2, "No signal");
}

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, start, stop);
    tcase_add_test(tests, test_delay_is_the_whole_round_trip_and_outlives_the_server);
    tcase_add_test(tests, test_a_dropout_is_repeated_and_the_capture_recomputes);
    qp_add_table_test(tests, test_a_lasting_fault_is_repeated_and_then_invalid, lasting_faults);
    tcase_add_test(tests, test_equipment_may_have_its_own_clock);
    tcase_add_test(tests, test_cancelling_fades_out);
    tcase_add_test(tests, test_a_new_period_invalidates_the_take);
    tcase_add_test(tests, test_the_far_end_measures_and_gives_up_on_what_never_comes);
}
