/* Runs the window program on a private display and session bus, and looks at it as a user would. */
#include "support/display.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <gio/gio.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "demo/server_process.h"
#include "support/server.h"

struct QpTestWindow {
    GSubprocess *process;
    char *log_path;
    Window id;
};

static QpProcess *x_server, *bus_daemon;
static Display *display;
static GDBusConnection *bus;

static GStrv split(const char *line)
{
    GStrv words = NULL;
    ck_assert_msg(g_shell_parse_argv(line, NULL, &words, NULL), "cannot split %s", line);
    return words;
}

/* The command ends in an option that takes a descriptor, to which it writes a line when ready. */
static char *start_daemon(const char *command, QpProcess **daemon)
{
    int ends[2];
    ck_assert(pipe(ends) == 0);
    g_autofree char *line = g_strdup_printf("%s%d", command, QP_KEPT_FD);
    g_auto(GStrv) words = split(line);
    *daemon = qp_server_process_start((const char *const *)words, ends[1]);
    ck_assert_msg(*daemon, "%s is not installed", words[0]);
    close(ends[1]);
    FILE *answers = fdopen(ends[0], "r");
    char answer[512];
    ck_assert_msg(fgets(answer, sizeof answer, answers), "%s did not start", words[0]);
    fclose(answers);
    return g_strdup(g_strchomp(answer));
}

/* A window may close between being listed and being asked about. */
static int forgive_closed_window(Display *unused, XErrorEvent *error)
{
    ck_assert_msg(error->error_code == BadWindow || error->error_code == BadDrawable, "X error %d",
                  error->error_code);
    return 0;
}

static void start_display(const char *x_options)
{
    static const char *const settings[][2] = {
        {"GDK_BACKEND", "x11"},      {"GDK_SCALE", "1"},
        {"GSK_RENDERER", "cairo"},   {"GTK_A11Y", "none"},
        {"GIO_USE_VFS", "local"},    {"GTK_IM_MODULE", "simple"},
        {"ADW_DISABLE_PORTAL", "1"}, {"GSETTINGS_BACKEND", "keyfile"},
        {"GDK_DEBUG", "gl-disable"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
        g_setenv(settings[i][0], settings[i][1], TRUE);
    /* Each test starts with no saved settings, and meets no server but its own. */
    g_autofree char *configuration = qp_test_path("config-XXXXXX");
    g_setenv("XDG_CONFIG_HOME", g_mkdtemp(configuration), TRUE);
    g_setenv("JACK_DEFAULT_SERVER", qp_test_server_name(), TRUE);
    g_autofree char *command = g_strdup_printf(
        "Xvfb -screen 0 1280x800x24 %s -nolisten tcp -noreset -displayfd ", x_options);
    g_autofree char *number = start_daemon(command, &x_server);
    g_autofree char *name = g_strconcat(":", number, NULL);
    g_setenv("DISPLAY", name, TRUE);
    g_autofree char *address =
        start_daemon("dbus-daemon --session --nofork --print-address=", &bus_daemon);
    g_setenv("DBUS_SESSION_BUS_ADDRESS", address, TRUE);
    display = XOpenDisplay(name);
    bus = g_bus_get_sync(G_BUS_TYPE_SESSION, NULL, NULL);
    ck_assert(display && bus);
    XSetErrorHandler(forgive_closed_window);
    g_dbus_connection_set_exit_on_close(bus, FALSE);
}

/* Loading Mesa would cost more than most tests do. */
void qp_test_display_start(void)
{
    start_display("-extension GLX");
}

void qp_test_display_start_with_gl(void)
{
    start_display("");
}

void qp_test_display_stop(void)
{
    g_clear_object(&bus);
    XCloseDisplay(display);
    qp_server_process_stop(bus_daemon);
    qp_server_process_stop(x_server);
}

G_GNUC_PRINTF(1, 2) static void xdotool(const char *format, ...)
{
    g_autoptr(GString) line = g_string_new("xdotool ");
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(line, format, arguments);
    va_end(arguments);
    g_autofree char *out = NULL, *err = NULL;
    ck_assert_msg(g_spawn_command_line_sync(line->str, &out, &err, NULL, NULL),
                  "xdotool is not installed");
}

static void end_with_parent(gpointer unused)
{
    signal(SIGHUP, SIG_DFL); /* the tests may be running under nohup */
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

char *qp_test_window_program(void)
{
    const char *build = g_getenv("QP_BUILD_DIR");
    return g_strconcat(build ? build : "build", "/src/app/quasipeak", NULL);
}

static const char *process_id(QpTestWindow *window)
{
    const char *id = g_subprocess_get_identifier(window->process);
    ck_assert_msg(id, "the program has ended: %s", qp_test_window_messages(window));
    return id;
}

/* NULL if it has none. Free it with XFree(). */
static void *property_of(Window id, const char *name)
{
    Atom type;
    int format;
    unsigned long n_items, n_left;
    unsigned char *value = NULL;
    XGetWindowProperty(display, id, XInternAtom(display, name, False), 0, 1024, False,
                       AnyPropertyType, &type, &format, &n_items, &n_left, &value);
    return value;
}

/* It lasts as long as the test. */
static const char *title_of(Window id)
{
    char *name = property_of(id, "_NET_WM_NAME");
    const char *title = g_intern_string(name ? name : "");
    XFree(name);
    return title;
}

/* The display is asked directly, since to start a tool for each look costs more than the window. */
static GArray *list_shown(QpTestWindow *window)
{
    GArray *shown = g_array_new(FALSE, FALSE, sizeof(Window));
    long wanted = (long)g_ascii_strtoll(process_id(window), NULL, 10);
    Window root, parent, *ids = NULL;
    unsigned n_ids = 0;
    XQueryTree(display, DefaultRootWindow(display), &root, &parent, &ids, &n_ids);
    for (unsigned i = 0; i < n_ids; i++) {
        XWindowAttributes state;
        long *owner = property_of(ids[i], "_NET_WM_PID");
        if (owner && *owner == wanted && XGetWindowAttributes(display, ids[i], &state) &&
            state.map_state == IsViewable)
            g_array_append_val(shown, ids[i]);
        XFree(owner);
    }
    XFree(ids);
    return shown;
}

static gboolean find_window(QpTestWindow *window)
{
    g_autoptr(GArray) shown = list_shown(window);
    for (guint i = 0; i < shown->len && !window->id; i++)
        if (g_str_has_prefix(title_of(g_array_index(shown, Window, i)), "Quasipeak"))
            window->id = g_array_index(shown, Window, i);
    return window->id != 0;
}

QpTestWindow *qp_test_window_open(const char *arguments)
{
    static unsigned n_opened;
    QpTestWindow *window = g_new0(QpTestWindow, 1);
    g_autofree char *log_name = g_strdup_printf("window-%d-%u.log", getpid(), n_opened++);
    window->log_path = qp_test_path(log_name);
    g_autofree char *path = qp_test_window_program();
    g_autofree char *program = g_shell_quote(path);
    g_autofree char *line = g_strconcat(program, " ", arguments, NULL);
    g_auto(GStrv) words = split(line);
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_NONE);
    g_subprocess_launcher_set_stderr_file_path(launcher, window->log_path);
    g_subprocess_launcher_setenv(launcher, "G_DEBUG", "fatal-warnings", TRUE);
    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    window->process = g_subprocess_launcher_spawnv(launcher, (const char *const *)words, NULL);
    ck_assert_msg(window->process, "cannot run %s", line);
    qp_wait_until(find_window(window), "no window: %s", qp_test_window_messages(window));
    return window;
}

void qp_test_window_signal(QpTestWindow *window, int signal_number)
{
    g_subprocess_send_signal(window->process, signal_number);
}

void qp_test_window_close(QpTestWindow *window)
{
    qp_test_window_end(window, SIGTERM);
}

void qp_test_window_end(QpTestWindow *window, int signal_number)
{
    qp_test_window_signal(window, signal_number);
    ck_assert_msg(g_subprocess_wait_check(window->process, NULL, NULL), "it ended badly: %s",
                  qp_test_window_messages(window));
    g_object_unref(window->process);
    g_free(window->log_path);
    g_free(window);
}

const char *qp_test_window_messages(QpTestWindow *window)
{
    g_autofree char *text = NULL;
    ck_assert(g_file_get_contents(window->log_path, &text, NULL, NULL));
    return g_intern_string(text);
}

void qp_test_window_expect_title(QpTestWindow *window, const char *title)
{
    const char *seen;
    qp_wait_until(process_id(window) && g_str_equal(seen = title_of(window->id), title),
                  "wanted the title “%s”, saw “%s”", title, seen);
}

unsigned qp_test_window_count(QpTestWindow *window)
{
    g_autoptr(GArray) shown = list_shown(window);
    return shown->len;
}

void qp_test_window_press(QpTestWindow *window, const char *keys)
{
    xdotool("windowfocus --sync %lu", window->id);
    xdotool("key %s", keys);
}

void qp_test_window_resize(QpTestWindow *window, int width, int height)
{
    xdotool("windowsize --sync %lu %d %d", window->id, width, height);
}

/* It tries again, since the name may be passing from one instance to the next. */
static GVariant *call_actions(const char *method, GVariant *floating)
{
    g_autofree char *path = g_strdelimit(g_strdup("/" QP_APP_ID), ".", '/');
    g_autoptr(GVariant) arguments = g_variant_ref_sink(floating);
    GVariant *reply;
    qp_wait_until(reply = g_dbus_connection_call_sync(
                      bus, QP_APP_ID, path, "org.gtk.Actions", method, arguments, NULL,
                      G_DBUS_CALL_FLAGS_NO_AUTO_START, G_MAXINT, NULL, NULL),
                  "no answer to %s %s", method, g_variant_print(arguments, FALSE));
    return reply;
}

void qp_test_activate(const char *detailed_action)
{
    g_autofree char *name = NULL;
    g_autoptr(GVariant) target = NULL;
    ck_assert(g_action_parse_detailed_name(detailed_action, &name, &target, NULL));
    GVariant *targets = target ? g_variant_new_parsed("[%v]", target) : g_variant_new("av", NULL);
    g_variant_unref(call_actions("Activate", g_variant_new("(s@ava{sv})", name, targets, NULL)));
}

const char *qp_test_action_state(const char *name)
{
    g_autoptr(GVariant) reply = call_actions("Describe", g_variant_new("(s)", name));
    g_autoptr(GVariant) states = NULL, state = NULL;
    g_variant_get(reply, "((bg@av))", NULL, NULL, &states);
    ck_assert_msg(g_variant_n_children(states) == 1, "%s has no state", name);
    g_variant_get_child(states, 0, "v", &state);
    g_autofree char *text = g_variant_print(state, FALSE);
    return g_intern_string(text);
}

QpPicture *qp_test_window_picture(QpTestWindow *window)
{
    XWindowAttributes size;
    XGrabServer(display); /* so that the size still holds */
    ck_assert(process_id(window) && XGetWindowAttributes(display, window->id, &size));
    XImage *image =
        XGetImage(display, window->id, 0, 0, size.width, size.height, AllPlanes, ZPixmap);
    XUngrabServer(display);
    XFlush(display);
    QpPicture *picture = g_malloc(sizeof *picture + sizeof(guint32) * size.width * size.height);
    *picture = (QpPicture){size.width, size.height};
    ck_assert(image->bits_per_pixel == 32 && image->bytes_per_line == 4 * size.width);
    const guint32 *pixels = (const void *)image->data;
    for (int i = 0; i < size.width * size.height; i++)
        picture->pixels[i] = pixels[i] & 0xffffff;
    XDestroyImage(image);
    return picture;
}

void qp_test_forgive_chooser(void)
{
    const char *options = g_getenv("ASAN_OPTIONS");
    g_autofree char *more = g_strconcat(options ? options : "", ":detect_leaks=0", NULL);
    g_setenv("ASAN_OPTIONS", more, TRUE);
}
