/* The process callback on a real server, against a callback that only copies its inputs. */
#include <string.h>

#include "audio/jack/client_private.h"
#include "audio/rig.h"
#include "clock.h"

enum {
    N_CHANNELS = 64,
    N_FRAMES = 64,
    N_CYCLES = 10000, /* of each kind */
    N_IN_TURN = 250,  /* the kinds take turns, so that they meet the same load */
};

enum {
    OURS,
    COPY,
    NOTHING, /* what reading the clock costs */
    N_KINDS
};

static QpJack *_Atomic timed;
static atomic_uint n_timed;
static double taken_ns[N_KINDS][N_CYCLES];
float copies[N_CHANNELS][N_FRAMES]; /* not static, or the compiler would drop the copying */

/* The linker's --wrap puts time_cycle() between the server and the callback. */
int real_callback(jack_nframes_t n_frames, void *data) __asm__("__real_qp_process_callback");
int time_cycle(jack_nframes_t n_frames, void *data) __asm__("__wrap_qp_process_callback");

static void copy_inputs(QpJack *jack)
{
    for (unsigned c = 0; c < N_CHANNELS; c++)
        memcpy(copies[c], jack_port_get_buffer(jack->ports[QP_INPUT][c], N_FRAMES),
               sizeof copies[c]);
}

int time_cycle(jack_nframes_t n_frames, void *data)
{
    if (data != timed || n_timed == 2 * N_CYCLES)
        return real_callback(n_frames, data);
    unsigned turn = n_timed / N_IN_TURN, cycle = turn / 2 * N_IN_TURN + n_timed % N_IN_TURN;
    processor_ns();
    double before = processor_ns(), start = processor_ns();
    if (turn % 2 == OURS)
        real_callback(n_frames, data);
    else
        copy_inputs(data);
    taken_ns[turn % 2][cycle] = processor_ns() - start;
    taken_ns[NOTHING][cycle] = start - before;
    n_timed++;
    return 0;
}

static int compare(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

static double quantile_us(int kind, double share)
{
    return (taken_ns[kind][(size_t)(share * N_CYCLES)] - taken_ns[NOTHING][N_CYCLES / 2]) / 1000;
}

static void report(void)
{
    for (int kind = 0; kind < N_KINDS; kind++)
        qsort(taken_ns[kind], N_CYCLES, sizeof(double), compare);
    g_print("%d channels of %d frames, median and 99.9th percentile\n", N_CHANNELS, N_FRAMES);
    g_print("ours %.2f and %.1f us, copying %.2f and %.1f us: %.1f times as long\n",
            quantile_us(OURS, 0.5), quantile_us(OURS, 0.999), quantile_us(COPY, 0.5),
            quantile_us(COPY, 0.999), quantile_us(OURS, 0.5) / quantile_us(COPY, 0.5));
}

START_TEST(callback)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, N_FRAMES);
    g_autoptr(QpJack) sender = rig_open("sender", 0, N_CHANNELS);
    g_autoptr(QpJack) jack = rig_open("timed", N_CHANNELS, 0);
    for (unsigned c = 0; c < N_CHANNELS; c++)
        ck_assert(
            qp_ports_connect(jack, QP_INPUT, c, jack_port_name(sender->ports[QP_OUTPUT][c]), NULL));
    static double samples[N_CHANNELS][QP_BLOCK_FRAMES];
    QpBlock block = {.n_channels = N_CHANNELS};
    for (unsigned c = 0; c < N_CHANNELS; c++)
        block.channel[c] = samples[c];
    qp_jack_start_capture(jack);
    timed = jack;
    while (n_timed < 2 * N_CYCLES)
        qp_jack_read(jack, &block, QP_BLOCK_FRAMES);
    report();
}

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, callback);
}
