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

/* NULL if the object has gone meanwhile. */
static GVariant *call(const char *owner, const char *path, const char *interface,
                      const char *method, GVariant *arguments)
{
    g_autoptr(GVariant) reply =
        g_dbus_connection_call_sync(bus, owner, path, interface, method, arguments, NULL,
                                    G_DBUS_CALL_FLAGS_NO_AUTO_START, -1, NULL, NULL);
    return reply ? g_variant_get_child_value(reply, 0) : NULL;
}

void listing_start(void)
{
    bus = g_bus_get_sync(G_BUS_TYPE_SESSION, NULL, NULL);
    g_dbus_connection_add_filter(bus, be_registry, NULL, NULL);
    g_autoptr(GVariant) answer =
        call("org.freedesktop.DBus", "/", "org.freedesktop.DBus", "RequestName",
             g_variant_new("(su)", "org.a11y.atspi.Registry", 0));
    ck_assert(answer);
    g_setenv("AT_SPI_BUS_ADDRESS", g_getenv("DBUS_SESSION_BUS_ADDRESS"), TRUE);
    g_unsetenv("GTK_A11Y");
}

void listing_stop(void)
{
    g_clear_object(&bus);
}

static guint32 states_of(const char *path)
{
    g_autoptr(GVariant) words = call(program, path, ACCESSIBLE, "GetState", NULL);
    guint32 states = 0;
    if (words)
        g_variant_get_child(words, 0, "u", &states);
    return states;
}

static void list_one(GString *text, const char *path)
{
    g_autoptr(GVariant) role = call(program, path, ACCESSIBLE, "GetRoleName", NULL);
    g_autoptr(GVariant) boxed = call(program, path, "org.freedesktop.DBus.Properties", "Get",
                                     g_variant_new("(ss)", ACCESSIBLE, "Name"));
    if (!role || !boxed)
        return;
    const char *name;
    g_autoptr(GVariant) value = g_variant_get_variant(boxed);
    g_variant_get(value, "&s", &name);
    /* A port's name has a colon, and may have an underscore. */
    gboolean is_nameless = g_regex_match_simple("^$|^(Gtk|Adw|Qp)[A-Z]|^[^:]*_[^:]*$", name, 0, 0);
    g_string_append_printf(text, "%s%s: %s\n", is_nameless ? "NAMELESS " : "",
                           g_variant_get_string(role, NULL), name);
}

static void list_children(GString *text, const char *path)
{
    g_autoptr(GVariant) children = call(program, path, ACCESSIBLE, "GetChildren", NULL);
    for (size_t i = 0; children && i < g_variant_n_children(children); i++) {
        const char *child;
        g_variant_get_child(children, i, "(&s&o)", NULL, &child);
        guint32 states = states_of(child);
        if (!(states & VISIBLE))
            continue;
        if (states & FOCUSABLE)
            list_one(text, child);
        list_children(text, child);
    }
}

const char *listing_take(void)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (program)
        list_children(text, ROOT);
    return g_intern_string(text->str);
}
