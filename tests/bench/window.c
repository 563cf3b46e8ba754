/* The window under Xvfb: its processor time against x42's R 128 meter, and signal to needle. */
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <gio/gio.h>
#include <sys/prctl.h>

#include "audio/rig.h"
#include "clock.h"
#include "engine/generator_thread.h"
#include "support/display.h"

enum {
    SETTLING_S = 3,
    FALLING_S = 8, /* for the needles and the timed holds to come to rest */
    WATCH_S = 8,
    PERIOD_FRAMES = 256, /* short enough for every frame to have news */
    N_STEPS = 8,
    /* On the screen, this row of the first meter crosses its needles and nothing else that moves.
     */
    NEEDLE_ROW = 280,
    METER_WIDTH = 430,
};

static void end_with_parent(gpointer unused)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static GSubprocess *start(const char *const *words)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    return g_subprocess_launcher_spawnv(launcher, words, NULL);
}

/* On SIGTERM, x42's meter dies without closing its client, and so stalls the server. */
static void stop(GSubprocess *process)
{
    g_subprocess_send_signal(process, SIGINT);
    g_subprocess_wait(process, NULL, NULL);
    g_object_unref(process);
}

static GSubprocess *start_ours(const char *left, const char *right)
{
    g_autofree char *program = qp_test_window_program();
    GSubprocess *process = start((const char *[]){program, "--in", left, "--in", right, NULL});
    qp_wait_until(qp_test_run_tool((const char *[]){"xdotool", "search", "--onlyvisible", "--name",
                                                    "^Quasi", NULL}),
                  "no window");
    return process;
}

/* Of one core, over all of the process's threads. */
static double load_percent(GSubprocess *process, unsigned after_s)
{
    clockid_t clock;
    sleep(after_s);
    const char *id = g_subprocess_get_identifier(process);
    ck_assert(id && clock_getcpuclockid((pid_t)g_ascii_strtoll(id, NULL, 10), &clock) == 0);
    double used_ns = clock_ns(clock), start_ns = clock_ns(CLOCK_MONOTONIC);
    sleep(WATCH_S);
    return 100 * (clock_ns(clock) - used_ns) / (clock_ns(CLOCK_MONOTONIC) - start_ns);
}

static guint hash_row(Display *display)
{
    XImage *image = XGetImage(display, DefaultRootWindow(display), 0, NEEDLE_ROW, METER_WIDTH, 1,
                              AllPlanes, ZPixmap);
    g_autoptr(GBytes) bytes = g_bytes_new(image->data, image->bytes_per_line);
    XDestroyImage(image);
    return g_bytes_hash(bytes);
}

static double ms_until_change(Display *display)
{
    double start_ns = clock_ns(CLOCK_MONOTONIC);
    for (guint before = hash_row(display); hash_row(display) == before; g_usleep(500))
        if (clock_ns(CLOCK_MONOTONIC) - start_ns > 5e9)
            ck_abort_msg("the needles do not move");
    return (clock_ns(CLOCK_MONOTONIC) - start_ns) / 1e6;
}

static double frames_per_s(void)
{
    Display *display = XOpenDisplay(NULL);
    double ms = 0;
    unsigned n_frames = 0;
    for (; ms < 3000; n_frames++)
        ms += ms_until_change(display);
    XCloseDisplay(display);
    return 1000 * n_frames / ms;
}

static double measure_peer(QpJack *jack)
{
    static const char *const ports[] = {"peer:inL", "peer:inR", NULL};
    GSubprocess *peer = start((const char *[]){"x42-meter", "-j", "peer", "0", NULL});
    if (!peer)
        return 0;
    qp_wait_until(qp_ports_connect_all(jack, QP_OUTPUT, ports, NULL), "x42-meter has no ports");
    double load = load_percent(peer, SETTLING_S);
    stop(peer);
    return load;
}

START_TEST(load)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, PERIOD_FRAMES);
    g_autoptr(QpJack) jack = rig_open("source", 0, 2);
    g_autoptr(QpGeneratorThread) generator_thread = qp_generator_thread_new(jack);
    QpSignalSettings programme = qp_signal_defaults(qp_signal_type_find("programme"), -18);
    ck_assert(qp_generator_thread_start(generator_thread, &programme, 0, NULL));
    double peer = measure_peer(jack);
    GSubprocess *window = start_ours("source:out_1", "source:out_2");
    double ours = load_percent(window, SETTLING_S);
    g_print("programme: %.1f %% of a core at %.0f frames a second\n", ours, frames_per_s());
    if (peer > 0)
        g_print("  x42's R 128 meter: %.1f %%: ours takes %.2f of that\n", peer, ours / peer);
    qp_generator_thread_stop(generator_thread);
    g_print("silent: %.2f %%\n", load_percent(window, FALLING_S));
    ck_assert(qp_generator_thread_start(generator_thread, &programme, 0, NULL));
    ck_assert(qp_test_run_tool((const char *[]){"xdotool", "search", "--onlyvisible", "--name",
                                                "^Quasi", "windowunmap", NULL}));
    g_print("hidden, with programme: %.2f %%\n", load_percent(window, 1));
    stop(window);
}

/* The time includes the wait for the sender's next period. */
static void time_steps(const char *name, RigPeer *tone, float from, float to, unsigned rest_s)
{
    Display *display = XOpenDisplay(NULL);
    g_print("signal to needle, from %s, in ms:", name);
    for (int step = 0; step < N_STEPS; step++) {
        tone->amplitude = from;
        g_usleep((gulong)((rest_s + g_random_double_range(0, 0.25)) * G_USEC_PER_SEC));
        tone->amplitude = to;
        g_print(" %.0f", ms_until_change(display));
    }
    g_print("\n");
    XCloseDisplay(display);
}

/* A window at rest is the slowest case, for its frame clock has stopped. */
START_TEST(signal_to_needle)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, PERIOD_FRAMES);
    g_autoptr(RigPeer) tone = rig_peer_new("tone", 0);
    GSubprocess *window = start_ours("tone:out [L]", "tone:out [L]");
    time_steps("steady tone", tone, 0.06F, 0.12F, SETTLING_S + 2);
    time_steps("silence", tone, 0, 0.12F, FALLING_S);
    stop(window);
}

void qp_add_tests(TCase *tests)
{
    /* x42's meters draw with OpenGL. */
    tcase_add_checked_fixture(tests, qp_test_display_start_with_gl, qp_test_display_stop);
    tcase_add_test(tests, load);
    tcase_add_test(tests, signal_to_needle);
}
