/* The application: one process, one JACK client and one window. */
#pragma once

#include <glib.h>

/** What the command line asks for. Whatever was not given is NULL or false. */
typedef struct {
    gboolean version;
    gboolean demo;
    gboolean demo_if_no_server;
    char *server_name;
    char *client_name;
    GStrv ports;
    GStrv files;
} QpLaunch;

/** Returns when the window closes, or on SIGINT or SIGTERM. Fails if there is no display. */
gboolean qp_application_run(const QpLaunch *launch, GError **error);
