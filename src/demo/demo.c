/* The demo: a private server with no sound card, a made-up programme and simulated equipment. */
#include "demo/demo.h"

#include "audio/jack/timed_call.h"
#include "base/error.h"
#include "demo/equipment_loop.h"
#include "demo/server_process.h"
#include "engine/generator_thread.h"

#include <glib/gi18n.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* JACK has room for eight servers, and a killed one keeps its place until its name is used again.
 */
enum {
    MAX_DEMOS = 4
};

/* jackd now and then dies at its start, while other servers come and go. */
enum {
    MAX_STARTS = 3
};

static const char equipment_client[] = "equipment";
static const double poll_s = 0.02;
static const double timeout_s = 10.0;

const char *const qp_demo_ports[] = {"demo:out_1", "demo:out_2", NULL};

struct QpDemo {
    char *server_name;
    int claim;
    QpProcess *server;
    QpJack *jack;
    QpGeneratorThread *generator_thread;
    QpJack *equipment; /* NULL until some is chosen */
    QpEquipmentLoop *loop;
};

/* An abstract socket address is a lock that leaves no file, and goes with its last holder. */
static int claim(const char *name)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    g_snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "%s-%u", name, getuid());
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0 || bind(fd, (struct sockaddr *)&address, sizeof address) == 0)
        return fd;
    close(fd);
    return -1;
}

static gboolean fail(const char *message, GError **error)
{
    g_set_error_literal(error, QP_ERROR, QP_ERROR_NO_SERVER, message);
    return FALSE;
}

static gboolean choose_name(QpDemo *demo, GError **error)
{
    for (unsigned i = 1; i <= MAX_DEMOS && demo->claim < 0; i++) {
        g_free(demo->server_name);
        demo->server_name = g_strdup_printf("quasipeak-demo-%u", i);
        demo->claim = claim(demo->server_name);
    }
    return demo->claim >= 0 || fail(_("Too many demos are running. Close one of them."), error);
}

/* The server inherits the claim, so that its name stays taken for as long as it lingers. */
static gboolean start_server(QpDemo *demo, GError **error)
{
    if (qp_jack_is_pipewire())
        return fail(_("The demo needs JACK's own server, and this program is running on "
                      "PipeWire's. Connect a source instead, or start it without “pw-jack”."),
                    error);
    /* -t shortens its wait for a dead client to 0.5 s. With -T, such a client makes it abort. */
    g_autofree char *command =
        g_strdup_printf("jackd -n %s -r -S -t 50 -d dummy -r 48000 -p 512", demo->server_name);
    g_auto(GStrv) words = g_strsplit(command, " ", -1);
    demo->server = qp_server_process_start((const char *const *)words, demo->claim);
    return demo->server ||
           fail(_("The demo needs the program “jackd”, which is not installed. Install the "
                  "package jackd2 (jack2 on some systems)."),
                error);
}

static gboolean reach_server(QpDemo *demo, GError **error)
{
    QpJackOptions options = {"demo", demo->server_name, .n_outputs = 2};
    qp_jack_leave_server();
    for (int i = 0, n_starts = 1; i < timeout_s / poll_s && !demo->jack; i++) {
        if (!demo->server && (n_starts++ == MAX_STARTS || !start_server(demo, NULL)))
            break;
        if (qp_process_wait(demo->server, poll_s))
            g_clear_pointer(&demo->server, qp_process_free);
        else
            demo->jack = qp_jack_open(&options, NULL);
    }
    return demo->jack ||
           fail(_("The demo's JACK server did not start. Run “jackd -d dummy” to see why."), error);
}

static gboolean play(QpDemo *demo, QpSignalSettings settings, GError **error)
{
    demo->generator_thread = qp_generator_thread_new(demo->jack);
    return qp_generator_thread_start(demo->generator_thread, &settings, 0.0, error);
}

QpDemo *qp_demo_start(GError **error)
{
    g_autoptr(QpDemo) demo = g_new0(QpDemo, 1);
    demo->claim = -1;
    if (!qp_jack_check_answering(error) || !choose_name(demo, error) ||
        !start_server(demo, error) || !reach_server(demo, error) ||
        !play(demo, qp_signal_defaults(qp_signal_type_find("programme"), QP_DEMO_ALIGNMENT_DBFS),
              error))
        return NULL;
    return g_steal_pointer(&demo);
}

void qp_demo_stop(QpDemo *demo)
{
    if (!demo)
        return;
    qp_generator_thread_free(demo->generator_thread);
    qp_equipment_loop_free(demo->loop);
    if (demo->jack || demo->equipment)
        qp_jack_leave_server();
    qp_jack_close(demo->equipment);
    qp_jack_close(demo->jack);
    if (demo->server)
        qp_server_process_stop(demo->server);
    if (demo->claim >= 0)
        close(demo->claim);
    g_free(demo->server_name);
    g_free(demo);
}

const char *qp_demo_server_name(const QpDemo *demo)
{
    return demo->server_name;
}

gboolean qp_demo_set_equipment(QpDemo *demo, const QpEquipmentType *type, double alignment_dbfs,
                               GError **error)
{
    if (demo->loop) {
        qp_equipment_loop_change(demo->loop, type, alignment_dbfs);
        return TRUE;
    }
    QpJackOptions options = {equipment_client, demo->server_name, QP_MAX_EQUIPMENT_CHANNELS,
                             QP_MAX_EQUIPMENT_CHANNELS};
    demo->equipment = qp_jack_open(&options, error);
    if (demo->equipment)
        demo->loop = qp_equipment_loop_new(demo->equipment, type, alignment_dbfs);
    return demo->loop != NULL;
}

GStrv qp_demo_equipment_ports(const QpEquipmentType *type, QpDirection direction)
{
    GStrv ports = g_new0(char *, type->n_channels + 1);
    for (unsigned c = 0; c < type->n_channels; c++)
        ports[c] = g_strdup_printf("%s:%s_%u", equipment_client,
                                   direction == QP_INPUT ? "out" : "in", c + 1);
    return ports;
}

/* The programme's client gives way to one with as many outputs as the equipment has inputs. */
gboolean qp_demo_play_through(QpDemo *demo, const QpEquipmentType *type, double alignment_dbfs,
                              GError **error)
{
    if (!qp_demo_set_equipment(demo, type, alignment_dbfs, error))
        return FALSE;
    g_clear_pointer(&demo->generator_thread, qp_generator_thread_free);
    qp_jack_close(demo->jack);
    QpJackOptions options = {"generator", demo->server_name, .n_outputs = type->n_channels};
    demo->jack = qp_jack_open(&options, error);
    g_auto(GStrv) ports = qp_demo_equipment_ports(type, QP_OUTPUT);
    return demo->jack &&
           qp_ports_connect_all(demo->jack, QP_OUTPUT, (const char *const *)ports, error) &&
           play(demo, qp_equipment_signal_settings(type, alignment_dbfs), error);
}

static guint64 n_underruns(QpJack *jack)
{
    return jack ? qp_jack_status(jack).n_underruns : 0;
}

guint64 qp_demo_n_dropouts(const QpDemo *demo)
{
    return n_underruns(demo->jack) + n_underruns(demo->equipment);
}
