/* An engine under observation, on whichever kind of server the JACK library in use reaches. */
#include "watch.h"

#include <malloc.h>
#include <string.h>

QpSnapshot seen;
QpEngineStatus status;
QpReader *watched;

/* A test has two engines at most. */
static QpEngine *newest_engine;
static QpReader *earlier_reader;

gboolean watch_runs_in_full(void)
{
    return g_getenv("QP_TEST_IN_FULL") != NULL;
}

QpTestServer *watch_start_server(unsigned rate_hz)
{
    if (!qp_jack_is_pipewire())
        return qp_test_server_start(rate_hz, 512);
    QpTestServer *server = qp_test_server_start_pipewire();
    if (rate_hz != 48000)
        qp_test_pipewire_set("clock.force-rate", rate_hz);
    return server;
}

QpEngine *watch_new_engine(const char *port)
{
    static QpReaderSetup setup = {.n_probes = 1, .loudness_weights = {1.0}};
    setup.probes[0].type = qp_meter_type_find("peak");
    QpEngine *engine = qp_engine_new(&(QpJackOptions){.n_inputs = 2, .n_outputs = 1});
    g_autofree char *connection = g_strconcat("in_1 ", port, NULL);
    earlier_reader = watched;
    newest_engine = engine;
    watched = qp_reader_new(qp_engine_bank(engine), &setup);
    qp_reader_fall_in_stalls(watched);
    qp_engine_set_connections(engine, (const char *[]){connection, NULL});
    return engine;
}

gboolean watch_look(QpEngine *engine)
{
    qp_engine_poll(engine);
    qp_reader_take_snapshot(engine == newest_engine ? watched : earlier_reader, &seen);
    status = qp_engine_status(engine);
    return TRUE;
}

void watch_for(QpEngine *engine, double seconds)
{
    watch_look(engine);
    double end_s = seen.loudness.integrated_s + seconds;
    rig_wait_until(watch_look(engine) && seen.loudness.integrated_s >= end_s);
}

QpSource *watch_open_tap(QpEngine *engine)
{
    QpSource *tap = qp_taps_open(qp_engine_taps(engine), (QpChannelRange){0, 1});
    tap->n_channels = 1;
    return tap;
}

void watch_play(QpGeneratorThread *generator_thread, double frequency_hz)
{
    QpSignalSettings settings = qp_signal_defaults(qp_signal_type_find("sine"), -18.0);
    settings.frequency_hz = frequency_hz;
    ck_assert(qp_generator_thread_start(generator_thread, &settings, 0.0, NULL));
}

static unsigned count_entries(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    unsigned n_entries = 0;
    while (g_dir_read_name(folder))
        n_entries++;
    return n_entries;
}

static unsigned count_shared_maps(void)
{
    g_autofree char *maps = NULL;
    ck_assert(g_file_get_contents("/proc/self/maps", &maps, NULL, NULL));
    unsigned n_maps = 0;
    for (const char *at = maps; (at = strstr(at, " rw-s ")); at++)
        n_maps++;
    return n_maps;
}

/* A sanitiser keeps a heap of its own, of which the C library knows nothing. */
size_t sanitised_heap_bytes(void) __asm__("__sanitizer_get_current_allocated_bytes")
    __attribute__((weak));

Holdings watch_holdings(void)
{
    struct mallinfo2 heap = mallinfo2();
    size_t heap_bytes = sanitised_heap_bytes ? sanitised_heap_bytes() : heap.uordblks + heap.hblkhd;
    return (Holdings){count_entries("/proc/self/fd"), count_entries("/proc/self/task"),
                      count_shared_maps(), heap_bytes};
}

void watch_assert_no_growth(Holdings before, size_t spare_bytes)
{
    /* A thread that has been joined stays listed for a moment. */
    rig_wait_until(count_entries("/proc/self/task") <= before.n_threads);
    Holdings now = watch_holdings();
    ck_assert_uint_le(now.n_descriptors, before.n_descriptors);
    ck_assert_uint_le(now.n_shared_maps, before.n_shared_maps);
    ck_assert_uint_gt(before.heap_bytes, 0);
    ck_assert_uint_le(now.heap_bytes, before.heap_bytes + spare_bytes);
}
