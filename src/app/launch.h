/* What the window program's command line asks for. */
#pragma once

#include <glib.h>

/** Whatever was not given is NULL or false. */
typedef struct {
    gboolean version;
    gboolean demo;
    gboolean demo_if_no_server;
    char *server_name;
    char *client_name;
    GStrv ports;
    GStrv files;
} QpLaunch;

/** `launch` starts as all zero. On --help, this prints the help and exits. */
gboolean qp_launch_parse(QpLaunch *launch, char **arguments, GError **error);

void qp_launch_clear(QpLaunch *launch);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QpLaunch, qp_launch_clear)
