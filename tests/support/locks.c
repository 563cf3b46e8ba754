/*
 * The locks of GLib and JACK are futexes, which ThreadSanitizer cannot see. Under it, the linker
 * sends our calls through these, which tell it what each lock orders.
 */
#include <glib.h>
#include <jack/jack.h>

void __tsan_acquire(void *address);
void __tsan_release(void *address);

#define WRAP(type, name, parameters)                                                               \
    type __real_##name parameters;                                                                 \
    __attribute__((weak)) type __wrap_##name parameters;                                           \
    type __wrap_##name parameters

WRAP(void, g_mutex_lock, (GMutex * mutex))
{
    __real_g_mutex_lock(mutex);
    __tsan_acquire(mutex);
}

WRAP(void, g_mutex_unlock, (GMutex * mutex))
{
    __tsan_release(mutex);
    __real_g_mutex_unlock(mutex);
}

WRAP(void, g_cond_wait, (GCond * cond, GMutex *mutex))
{
    __tsan_release(mutex);
    __real_g_cond_wait(cond, mutex);
    __tsan_acquire(mutex);
}

WRAP(gboolean, g_cond_wait_until, (GCond * cond, GMutex *mutex, gint64 end_us))
{
    __tsan_release(mutex);
    gboolean was_woken = __real_g_cond_wait_until(cond, mutex, end_us);
    __tsan_acquire(mutex);
    return was_woken;
}

static _Thread_local GDestroyNotify clear_box;

static void acquire_and_clear(void *box)
{
    GDestroyNotify clear = clear_box;
    __tsan_acquire(box);
    clear(box);
}

WRAP(void, g_atomic_rc_box_release_full, (void *box, GDestroyNotify clear))
{
    __tsan_release(box);
    clear_box = clear;
    __real_g_atomic_rc_box_release_full(box, acquire_and_clear);
}

static _Thread_local GThreadFunc make_once;

static void *make_and_release(void *once)
{
    void *made = make_once(NULL);
    __tsan_release((void *)&((GOnce *)once)->status);
    return made;
}

/* None of ours takes an argument. */
WRAP(void *, g_once_impl, (GOnce * once, GThreadFunc make, void *argument))
{
    g_assert(!argument);
    make_once = make;
    void *made = __real_g_once_impl(once, make_and_release, once);
    __tsan_acquire((void *)&once->status);
    return made;
}

typedef struct {
    JackProcessCallback process;
    void *data;
} Callback;

/* The server orders the cycles of its clients, which share their ports' buffers. */
static int process_in_turn(jack_nframes_t n_frames, void *data)
{
    static char graph;
    __tsan_acquire(&graph);
    int status = ((Callback *)data)->process(n_frames, ((Callback *)data)->data);
    __tsan_release(&graph);
    return status;
}

WRAP(int, jack_set_process_callback,
     (jack_client_t * client, JackProcessCallback process, void *data))
{
    return __real_jack_set_process_callback(
        client, process_in_turn, g_memdup2(&(Callback){process, data}, sizeof(Callback)));
}
