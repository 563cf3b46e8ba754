/* The demo: a private server with no sound card, and a client that plays a made-up programme. */
#pragma once

#include <glib.h>

typedef struct QpDemo QpDemo;

/** The stereo programme's two ports, then NULL. */
extern const char *const qp_demo_ports[];

/** Takes about half a second. Nothing that the demo plays can reach a loudspeaker. */
QpDemo *qp_demo_start(GError **error);

/** Close every other client of the demo's server first, or the server is slow to stop. */
void qp_demo_stop(QpDemo *demo);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpDemo, qp_demo_stop)

const char *qp_demo_server_name(const QpDemo *demo);
