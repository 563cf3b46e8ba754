/* EBU PPM, VU, true peak and loudness: the bank against x42's meters with libebur128. */
#include <stdio.h>

#include "clock.h"
#include "dsp/kernels/kernels.h"
#include "meter/reader.h"
#include "signal/signal.h"

#if HAVE_PEERS
#include <ebur128.h>
#include <lilv/lilv.h>
#endif

enum {
    RATE_HZ = 48000,
    N_BLOCK = 256,
    N_BLOCKS = 375,
    N_FRAMES = N_BLOCK * N_BLOCKS,
    N_ROUNDS = 7
};

/* Two seconds of the demo's programme. Each channel begins at another block of it. */
static double programme[N_FRAMES];
static float floats[N_FRAMES];

typedef void (*Runner)(void *data, unsigned n_channels, size_t block);

static size_t place(unsigned channel, size_t block)
{
    return (block + 5 * (size_t)channel) % N_BLOCKS * N_BLOCK;
}

static void make_programme(void)
{
    QpSignalSettings settings = qp_signal_defaults(qp_signal_type_find("programme"), -18);
    g_autoptr(QpSignal) signal = qp_signal_new(&settings, RATE_HZ, 1, NULL);
    for (size_t first = 0; first < N_FRAMES; first += N_BLOCK)
        qp_signal_render(signal, &(QpBlock){1, 0, {programme + first}}, N_BLOCK);
    for (size_t i = 0; i < N_FRAMES; i++)
        floats[i] = (float)programme[i];
}

/* The quickest round, in nanoseconds for each sample. */
static double measure(Runner run, void *data, unsigned n_channels)
{
    double best = G_MAXDOUBLE;
    for (int round = 0; round < N_ROUNDS; round++) {
        double start = processor_ns();
        for (size_t block = 0; block < N_BLOCKS; block++)
            run(data, n_channels, block);
        double taken = processor_ns() - start;
        best = MIN(best, taken / N_FRAMES / n_channels);
    }
    return best;
}

/* It is read as often as the window reads it. */
static QpReader *reader;

static void run_ours(void *bank, unsigned n_channels, size_t block)
{
    static QpSnapshot snapshot;
    QpBlock audio = {.n_channels = n_channels, .n_frames = N_BLOCK};
    for (unsigned c = 0; c < n_channels; c++)
        audio.channel[c] = programme + place(c, block);
    qp_bank_process(bank, &audio);
    if (block % 3 == 0)
        qp_reader_take_snapshot(reader, &snapshot);
}

static double measure_ours(unsigned n_channels)
{
    static const char *const types[] = {"ebu", "vu", "true-peak"};
    g_autofree QpReaderSetup *setup = g_new0(QpReaderSetup, 1);
    for (unsigned c = 0; c < n_channels; c++) {
        setup->loudness_weights[c] = 1;
        for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
            setup->probes[setup->n_probes++] =
                (QpProbe){qp_meter_type_find(types[i]), .channel = c};
    }
    g_autoptr(QpBank) bank = qp_bank_new(RATE_HZ, n_channels);
    reader = qp_reader_new(bank, setup);
    return measure(run_ours, bank, n_channels);
}

#if HAVE_PEERS
enum {
    N_PLUGINS = 2
};
enum {
    PORT_REFERENCE,
    PORT_IN,
    PORT_OUT,
    PORT_LEVEL
};

typedef struct {
    LilvInstance *meters[QP_MAX_CHANNELS][N_PLUGINS];
    ebur128_state *loudness;
    float reference, level;
    float interleaved[N_BLOCK * QP_MAX_CHANNELS];
} Peers;

/* The meters work in place, which spares them a copy. libebur128 is not even read. */
static void run_peers(void *data, unsigned n_channels, size_t block)
{
    Peers *peers = data;
    for (unsigned c = 0; c < n_channels; c++) {
        float *samples = floats + place(c, block);
        for (size_t p = 0; p < N_PLUGINS; p++) {
            lilv_instance_connect_port(peers->meters[c][p], PORT_IN, samples);
            lilv_instance_connect_port(peers->meters[c][p], PORT_OUT, samples);
            lilv_instance_run(peers->meters[c][p], N_BLOCK);
        }
        for (size_t i = 0; i < N_BLOCK; i++)
            peers->interleaved[i * n_channels + c] = samples[i];
    }
    ebur128_add_frames_float(peers->loudness, peers->interleaved, N_BLOCK);
}

static LilvInstance *start_plugin(LilvWorld *world, const char *uri, Peers *peers)
{
    LilvNode *node = lilv_new_uri(world, uri);
    const LilvPlugin *plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world), node);
    lilv_node_free(node);
    LilvInstance *instance = plugin ? lilv_plugin_instantiate(plugin, RATE_HZ, NULL) : NULL;
    if (instance) {
        lilv_instance_connect_port(instance, PORT_REFERENCE, &peers->reference);
        lilv_instance_connect_port(instance, PORT_LEVEL, &peers->level);
        lilv_instance_activate(instance);
    }
    return instance;
}

static double measure_peers(unsigned n_channels)
{
    static const char *const uris[N_PLUGINS] = {"http://gareus.org/oss/lv2/meters#EBUmono",
                                                "http://gareus.org/oss/lv2/meters#VUmono"};
    LilvWorld *world = lilv_world_new();
    lilv_world_load_all(world);
    g_autofree Peers *peers = g_new0(Peers, 1);
    peers->reference = -18;
    peers->loudness = ebur128_init(n_channels, RATE_HZ,
                                   EBUR128_MODE_I | EBUR128_MODE_LRA | EBUR128_MODE_TRUE_PEAK);
    gboolean has_all = TRUE;
    for (unsigned c = 0; c < n_channels; c++) {
        ebur128_set_channel(peers->loudness, c, EBUR128_LEFT);
        for (size_t p = 0; p < N_PLUGINS; p++)
            has_all &= (peers->meters[c][p] = start_plugin(world, uris[p], peers)) != NULL;
    }
    double ns = has_all ? measure(run_peers, peers, n_channels) : 0;
    for (unsigned i = 0; i < n_channels * N_PLUGINS; i++)
        lilv_instance_free(peers->meters[i / N_PLUGINS][i % N_PLUGINS]);
    ebur128_destroy(&peers->loudness);
    lilv_world_free(world);
    return ns;
}
#else
static double measure_peers(unsigned n_channels)
{
    return 0;
}
#endif

int main(void)
{
    static const unsigned counts[] = {2, 16, 64};
    make_programme();
    printf("EBU PPM + VU + true peak + loudness, in ns a sample, with the %s kernels\n",
           qp_kernels()->name);
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++) {
        double ours = measure_ours(counts[i]), peers = measure_peers(counts[i]);
        printf("%2u channels: ours %5.2f", counts[i], ours);
        if (peers > 0)
            printf(", x42 + libebur128 %5.1f: %.1f times faster\n", peers, peers / ours);
        else
            puts(" (the peers need x42-plugins, lilv and libebur128)");
    }
    return 0;
}
