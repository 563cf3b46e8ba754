/* Hears the window as a screen reader does, over AT-SPI on the test's session bus. */
#include "app/listing.h"

#include <gio/gio.h>

#include "support/suite.h"

#define ACCESSIBLE "org.a11y.atspi.Accessible"
#define ROOT "/org/a11y/atspi/accessible/root"

/* Bits of AtspiStateType. */
enum {
    FOCUSABLE = 1 << 11,
    VISIBLE = 1 << 30,
};

static GDBusConnection *bus;
static const char *_Atomic program; /* its name on the bus, once it has come */

/* A program shows nothing until a registry has taken it in. This is all of one that it needs. */
static GDBusMessage *be_registry(GDBusConnection *connection, GDBusMessage *message,
                                 gboolean is_incoming, gpointer unused)
{
    if (!is_incoming || g_strcmp0(g_dbus_message_get_member(message), "Embed") != 0)
        return message;
    g_autoptr(GDBusMessage) reply = g_dbus_message_new_method_reply(message);
    g_dbus_message_set_body(
        reply, g_variant_new("((so))", g_dbus_connection_get_unique_name(connection), ROOT));
    g_dbus_connection_send_message(connection, reply, G_DBUS_SEND_MESSAGE_FLAGS_NONE, NULL, NULL);
    program = g_intern_string(g_dbus_message_get_sender(message));
    g_object_unref(message);
    return NULL;
}

void listing_start(void)
{
    bus = g_bus_get_sync(G_BUS_TYPE_SESSION, NULL, NULL);
    g_dbus_connection_add_filter(bus, be_registry, NULL, NULL);
    g_autoptr(GVariant) answer = g_dbus_connection_call_sync(
        bus, "org.freedesktop.DBus", "/", "org.freedesktop.DBus", "RequestName",
        g_variant_new("(su)", "org.a11y.atspi.Registry", 0), NULL, G_DBUS_CALL_FLAGS_NONE, -1, NULL,
        NULL);
    ck_assert(answer);
    g_setenv("AT_SPI_BUS_ADDRESS", g_getenv("DBUS_SESSION_BUS_ADDRESS"), TRUE);
    g_unsetenv("GTK_A11Y");
}

void listing_stop(void)
{
    g_clear_object(&bus);
}

/* Each step of the walk takes one answer about an object, and may ask more. */
typedef void (*Step)(const char *path, GVariant *answer);

typedef struct {
    const char *path;
    Step step;
} Question;

static GString *text;
static unsigned n_unanswered;

/* There is no answer if the object has gone meanwhile. */
static void on_answer(GObject *unused, GAsyncResult *result, gpointer data)
{
    g_autofree Question *question = data;
    g_autoptr(GVariant) reply = g_dbus_connection_call_finish(bus, result, NULL);
    g_autoptr(GVariant) answer = reply ? g_variant_get_child_value(reply, 0) : NULL;
    if (answer)
        question->step(question->path, answer);
    n_unanswered--;
}

/* Many questions are out at once, or each would wait for a frame to be drawn. */
static void ask(const char *path, const char *method, const char *property, Step step)
{
    Question question = {g_intern_string(path), step};
    g_dbus_connection_call(bus, program, path,
                           property ? "org.freedesktop.DBus.Properties" : ACCESSIBLE, method,
                           property ? g_variant_new("(ss)", ACCESSIBLE, property) : NULL, NULL,
                           G_DBUS_CALL_FLAGS_NO_AUTO_START, G_MAXINT, NULL, on_answer,
                           g_memdup2(&question, sizeof question));
    n_unanswered++;
}

static void take_name(const char *path, GVariant *boxed)
{
    g_autoptr(GVariant) value = g_variant_get_variant(boxed);
    const char *name = g_variant_get_string(value, NULL);
    /* A port's name has a colon, and may have an underscore. */
    gboolean is_nameless = g_regex_match_simple("^$|^(Gtk|Adw|Qp)[A-Z]|^[^:]*_[^:]*$", name, 0, 0);
    g_string_append_printf(text, "%s%s\n", is_nameless ? "NAMELESS " : "", name);
}

static void take_children(const char *path, GVariant *children);

static void take_states(const char *path, GVariant *words)
{
    guint32 states = 0;
    g_variant_get_child(words, 0, "u", &states);
    if (!(states & VISIBLE))
        return;
    if (states & FOCUSABLE)
        ask(path, "Get", "Name", take_name);
    ask(path, "GetChildren", NULL, take_children);
}

static void take_children(const char *path, GVariant *children)
{
    for (size_t i = 0; i < g_variant_n_children(children); i++) {
        const char *child;
        g_variant_get_child(children, i, "(&s&o)", NULL, &child);
        ask(child, "GetState", NULL, take_states);
    }
}

const char *listing_take(void)
{
    text = g_string_new(NULL);
    if (program)
        ask(ROOT, "GetChildren", NULL, take_children);
    while (n_unanswered > 0)
        g_main_context_iteration(NULL, TRUE);
    g_autofree char *spoken = g_string_free(text, FALSE);
    return g_intern_string(spoken);
}
