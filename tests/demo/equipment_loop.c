/* The demo's equipment, live: its latency, and the command line's way to it. */
#include "demo/equipment_loop.h"
#include "audio/rig.h"
#include "demo/demo.h"
#include "support/cli.h"

#include <string.h>

enum {
    N_NUMBERS = 1 << 22
};

/* Sends numbered frames round the loop. */
typedef struct {
    jack_port_t *out, *in;
    unsigned n_sent;
    atomic_uint n_on_time; /* frames in a row that came back after the right latency */
    atomic_uint n_lost;
} Probe;

static atomic_bool stalling;

static void stall(QpStageRun *run, QpBlock *block)
{
    while (stalling)
        g_usleep(1000);
}

static int probe_cycle(jack_nframes_t n_frames, void *data)
{
    Probe *probe = data;
    float *out = jack_port_get_buffer(probe->out, n_frames);
    const float *in = jack_port_get_buffer(probe->in, n_frames);
    for (jack_nframes_t i = 0; i < n_frames; i++) {
        unsigned number = ++probe->n_sent, received = (unsigned)(in[i] * N_NUMBERS);
        /* JACK delays any loop of clients by one period. */
        gboolean on_time = received && number - received == QP_EQUIPMENT_LOOP_FRAMES + n_frames;
        probe->n_on_time = on_time ? probe->n_on_time + 1 : 0;
        probe->n_lost = received ? 0 : probe->n_lost + 1;
        out[i] = (float)number / N_NUMBERS;
    }
    return 0;
}

static jack_client_t *open_probe(Probe *probe, const char *server_name)
{
    jack_client_t *client = qp_test_open_client("probe", server_name);
    probe->out = jack_port_register(client, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    probe->in = jack_port_register(client, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    jack_set_process_callback(client, probe_cycle, probe);
    ck_assert_int_eq(jack_activate(client), 0);
    ck_assert_int_eq(jack_connect(client, "probe:out", "equipment:in_1"), 0);
    ck_assert_int_eq(jack_connect(client, "equipment:out_1", "probe:in"), 0);
    return client;
}

START_TEST(a_late_thread_loses_audio_and_keeps_the_latency)
{
    static const QpEquipmentType slow = {.n_channels = 1, .stages = {{stall, 1, 0}}};
    g_autoptr(QpDemo) demo = qp_demo_start(NULL);
    ck_assert(demo && qp_demo_set_equipment(demo, &slow, -18, NULL));
    Probe probe = {0};
    jack_client_t *client = open_probe(&probe, qp_demo_server_name(demo));
    rig_wait_until(probe.n_on_time > QP_EQUIPMENT_LOOP_FRAMES);
    stalling = TRUE;
    rig_wait_until(probe.n_lost > QP_EQUIPMENT_LOOP_FRAMES);
    stalling = FALSE;
    rig_wait_until(probe.n_on_time > QP_EQUIPMENT_LOOP_FRAMES);
    ck_assert_uint_gt(qp_demo_n_dropouts(demo), 0);
    jack_client_close(client);
}

START_TEST(the_command_line_finds_the_planted_fault)
{
    g_autoptr(QpRun) run = NULL;
    /* A busy machine can break the tone, and the result then says so. */
    for (int n_tries = 0; !run || strstr(qp_run_text(run, "warnings"), "dropout"); n_tries++) {
        ck_assert_int_lt(n_tries, 5);
        g_clear_pointer(&run, qp_run_free);
        run = qp_cli("lineup --demo --through imbalance --alignment smpte --duration 2 --json");
    }
    ck_assert_int_eq(run->status, 1);
    ck_assert_str_eq(qp_run_text(run, "faults"), "[\"imbalance\"]");
    qp_assert_near(qp_run_number(run, "channels[0].error_db"), 0.3, 0.005);
    qp_assert_near(qp_run_number(run, "channels[1].error_db"), -0.4, 0.005);
    ck_assert(strstr(run->err, "0.4 dB low"));
}

START_TEST(a_wrong_request_is_explained)
{
    g_autoptr(QpRun) unknown = qp_cli("lineup --demo --through swaped");
    qp_assert_refused(unknown, 2, "swapped");
    g_autoptr(QpRun) no_demo = qp_cli("meter --jack --through good");
    qp_assert_refused(no_demo, 2, "needs --demo");
}

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, a_late_thread_loses_audio_and_keeps_the_latency);
    tcase_add_test(tests, the_command_line_finds_the_planted_fault);
    tcase_add_test(tests, a_wrong_request_is_explained);
}
