/* A private audio server for a test. */
#include "support/server.h"

#include "audio/jack/client.h"
#include "audio/jack/open_lock.h"
#include "demo/server_process.h"
#include "support/suite.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/file.h>

static const double poll_s = 0.02;
static const double timeout_s = 30.0;

/* JACK has room for eight servers. This leaves some for the demo and for the user's own. */
enum {
    N_NAMES = 4
};

struct QpTestServer {
    QpProcess *process;
};

/* jackd inherits the lock, so the name is free only when the test and its server have ended. */
static int name_lock = -1;

static gboolean claim(const char *name)
{
    g_autofree char *path = g_strdup_printf("%s/%s-%u.lock", g_get_tmp_dir(), name, getuid());
    int fd = open(path, O_RDONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);
    ck_assert_msg(fd >= 0, "cannot open %s", path);
    if (flock(fd, LOCK_EX | LOCK_NB) == 0)
        name_lock = fd;
    else
        close(fd);
    return name_lock >= 0;
}

const char *qp_test_server_name(void)
{
    static char name[64];
    const char *chosen = g_getenv("QP_TEST_SERVER");
    for (unsigned turn = 0; !*name; turn++) {
        if (chosen)
            g_strlcpy(name, chosen, sizeof name);
        else
            g_snprintf(name, sizeof name, "quasipeak-test-%u", 1 + turn % N_NAMES);
        if (!claim(name)) {
            *name = '\0';
            g_usleep((gulong)(poll_s * G_USEC_PER_SEC));
        }
    }
    return name;
}

jack_client_t *qp_test_open_client(const char *name, const char *server_name)
{
    jack_options_t flags =
        JackNoStartServer | JackUseExactName | (server_name ? JackServerName : 0);
    jack_client_t *client = NULL;
    /* jackd now and then turns a client away. */
    for (int i = 0; !client; i++) {
        ck_assert_msg(i < timeout_s / poll_s, "the server refuses %s", name);
        g_usleep(i ? (gulong)(poll_s * G_USEC_PER_SEC) : 0);
        int lock = qp_lock_file(QP_OPEN_LOCK_PATH);
        client = jack_client_open(name, flags, NULL, server_name);
        qp_unlock_file(lock);
    }
    return client;
}

/* Each of JACK's tools always opens a client of one name, so only one of each runs at a time. */
static int lock_for_tool(const char *tool)
{
    g_autofree char *path = g_str_has_prefix(tool, "jack_") ? g_find_program_in_path(tool) : NULL;
    return path ? qp_lock_file(path) : -1;
}

char *qp_test_ask_tool(const char *const *words)
{
    g_autofree char *out = NULL;
    int status = 0, lock = lock_for_tool(words[0]);
    g_autoptr(GError) error = NULL;
    g_spawn_sync(NULL, (char **)words, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL, NULL,
                 NULL, &out, NULL, &status, &error);
    qp_unlock_file(lock);
    ck_assert_msg(!error, "%s", error ? error->message : "");
    return status == 0 ? g_steal_pointer(&out) : NULL;
}

gboolean qp_test_run_tool(const char *const *words)
{
    g_autofree char *out = qp_test_ask_tool(words);
    return out != NULL;
}

/* The server of a test that failed may still be on its way out. */
static void wait_for_vacancy(const char *const *probe)
{
    for (int i = 0; qp_test_run_tool(probe); i++) {
        ck_assert_msg(i < timeout_s / poll_s, "another server has the test server's name");
        g_usleep((gulong)(poll_s * G_USEC_PER_SEC));
    }
}

static QpTestServer *start(const char *const *words, const char *const *probe)
{
    wait_for_vacancy(probe);
    QpProcess *process = NULL;
    for (int i = 0; i < timeout_s / poll_s; i++) {
        process = process ? process : qp_server_process_start(words, name_lock);
        ck_assert_msg(process, "%s is not installed", words[0]);
        if (qp_process_wait(process, poll_s))
            g_clear_pointer(&process, qp_process_free);
        else if (qp_test_run_tool(probe))
            return g_memdup2(&(QpTestServer){process}, sizeof(QpTestServer));
    }
    ck_abort_msg("%s did not start", words[0]);
    return NULL;
}

static QpTestServer *start_jackd(const char *mode, unsigned rate_hz, unsigned period_frames)
{
    g_setenv("JACK_DEFAULT_SERVER", qp_test_server_name(), TRUE);
    g_setenv("JACK_NO_START_SERVER", "1", TRUE);
    g_autofree char *name = g_shell_quote(qp_test_server_name());
    g_autofree char *command = g_strdup_printf("jackd -n %s -r %s -d dummy -r %u -p %u", name, mode,
                                               rate_hz, period_frames);
    g_auto(GStrv) words = NULL;
    ck_assert(g_shell_parse_argv(command, NULL, &words, NULL));
    return start((const char *const *)words, (const char *[]){"jack_lsp", NULL});
}

QpTestServer *qp_test_server_start(unsigned rate_hz, unsigned period_frames)
{
    /* The timeout, in ms, is how long it waits. */
    return start_jackd("-S -t 2000", rate_hz, period_frames);
}

QpTestServer *qp_test_server_start_impatient(unsigned rate_hz, unsigned period_frames)
{
    return start_jackd("", rate_hz, period_frames);
}

static void configure_pipewire(void)
{
    g_autofree char *runtime = qp_test_path("run");
    g_autofree char *no_bus = g_strconcat("unix:path=", runtime, "/none", NULL);
    g_autofree char *folder = qp_test_path("config/pipewire/pipewire.conf.d");
    g_autofree char *file = g_build_filename(folder, "test.conf", NULL);
    ck_assert(g_mkdir_with_parents(runtime, 0700) == 0 && g_mkdir_with_parents(folder, 0700) == 0);
    ck_assert(g_file_set_contents(file,
                                  "context.properties = { support.dbus = false\n"
                                  "  default.clock.allowed-rates = [ 44100 48000 96000 ] }\n",
                                  -1, NULL));
    g_setenv("XDG_RUNTIME_DIR", runtime, TRUE);
    g_setenv("PIPEWIRE_RUNTIME_DIR", runtime, TRUE);
    g_setenv("DBUS_SYSTEM_BUS_ADDRESS", no_bus, TRUE);
    g_unsetenv("PIPEWIRE_REMOTE");
    g_unsetenv("JACK_DEFAULT_SERVER");
}

QpTestServer *qp_test_server_start_pipewire(void)
{
    configure_pipewire();
    return start((const char *[]){"pipewire", NULL}, (const char *[]){"pw-cli", "info", "0", NULL});
}

void qp_test_use_pipewire_library(void)
{
    if (qp_jack_is_pipewire())
        return;
    g_autofree char *folder = qp_test_path("");
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_rmdir(folder);
    if (!g_getenv("QP_TEST_UNDER_PW_JACK") && g_setenv("QP_TEST_UNDER_PW_JACK", "1", TRUE))
        execlp("pw-jack", "pw-jack", program, NULL);
    g_error("pw-jack is not installed, or has no effect");
}

void qp_test_pipewire_set(const char *key, unsigned value)
{
    g_autofree char *text = g_strdup_printf("%u", value);
    ck_assert(
        qp_test_run_tool((const char *[]){"pw-metadata", "-n", "settings", "0", key, text, NULL}));
}

void qp_test_server_stop(QpTestServer *server)
{
    if (server)
        qp_server_process_stop(server->process);
    g_free(server);
}

void qp_test_server_signal(QpTestServer *server, int number)
{
    qp_process_signal(server->process, number);
}

void qp_test_server_kill(QpTestServer *server)
{
    qp_test_server_signal(server, SIGKILL);
    qp_test_server_stop(server);
}
