/* The process callback never allocates or frees. The linker routes its registration through here.
 */
#include "rig.h"
#include "support/heap.h"

static atomic_uint n_cycles;
static atomic_bool misbehave;
static JackProcessCallback watched;

static int watch(jack_nframes_t n_frames, void *data)
{
    qp_counts_heap_calls = TRUE;
    int result = watched(n_frames, data);
    if (misbehave)
        g_free(g_strdup_printf("%u", n_frames));
    qp_counts_heap_calls = FALSE;
    n_cycles++;
    return result;
}

int __real_jack_set_process_callback(jack_client_t *client, JackProcessCallback call, void *data);
int __wrap_jack_set_process_callback(jack_client_t *client, JackProcessCallback call, void *data);

int __wrap_jack_set_process_callback(jack_client_t *client, JackProcessCallback call, void *data)
{
    watched = call;
    return __real_jack_set_process_callback(client, watch, data);
}

START_TEST(never_touches_the_heap)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(192000, 256);
    g_autoptr(QpJack) jack = rig_open(NULL, 8, 8);
    rig_assert_exact(jack, jack);
    /* Then an underrun, a change of period and a full capture ring. */
    qp_jack_set_playing(jack, TRUE);
    ck_assert(qp_test_run_tool((const char *[]){"jack_bufsize", "2048", NULL}));
    rig_wait_until(qp_jack_status(jack).n_dropouts > 0 && qp_jack_status(jack).n_underruns > 0);
    ck_assert_uint_gt(n_cycles, 100);
    ck_assert_uint_eq(qp_n_heap_calls, 0);

    misbehave = TRUE;
    rig_wait_until(qp_n_heap_calls > 0);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, never_touches_the_heap);
}
