/* The process callback never allocates or frees. The linker routes its registration through here.
 */
#include "rig.h"

#include <stdlib.h>

static _Thread_local gboolean in_callback;
static atomic_uint n_cycles;
static atomic_uint n_heap_calls;
static atomic_bool misbehave;
static JackProcessCallback watched;

static void note_heap_call(void)
{
    if (in_callback)
        n_heap_calls++;
}

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
/* A sanitiser owns the allocator, and calls these. */
void __sanitizer_malloc_hook(const volatile void *memory, size_t size);
void __sanitizer_free_hook(const volatile void *memory);

void __sanitizer_malloc_hook(const volatile void *memory, size_t size)
{
    note_heap_call();
}

void __sanitizer_free_hook(const volatile void *memory)
{
    note_heap_call();
}
#else
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t nmemb, size_t size);
void *__libc_realloc(void *ptr, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *ptr);

void *malloc(size_t size)
{
    note_heap_call();
    return __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    note_heap_call();
    return __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    note_heap_call();
    return __libc_realloc(ptr, size);
}

int posix_memalign(void **memptr, size_t alignment, size_t size)
{
    note_heap_call();
    *memptr = __libc_memalign(alignment, size);
    return *memptr == NULL;
}

void free(void *ptr)
{
    note_heap_call();
    __libc_free(ptr);
}
#endif

static int watch(jack_nframes_t n_frames, void *data)
{
    in_callback = TRUE;
    int result = watched(n_frames, data);
    if (misbehave)
        g_free(g_strdup_printf("%u", n_frames));
    in_callback = FALSE;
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
    rig_wait_until(qp_jack_status(jack).n_gaps > 0 && qp_jack_status(jack).n_underruns > 0);
    ck_assert_uint_gt(n_cycles, 100);
    ck_assert_uint_eq(n_heap_calls, 0);

    misbehave = TRUE;
    rig_wait_until(n_heap_calls > 0);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, never_touches_the_heap);
}
