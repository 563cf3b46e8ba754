/* The demo: a private server with no sound card, and a client that plays a made-up programme. */
#pragma once

#include <glib.h>

typedef struct QpDemo QpDemo;

/** The stereo programme's two ports, then NULL. */
extern const char *const qp_demo_ports[];

/**
 * Takes about half a second. Nothing that the demo plays can reach a loudspeaker. Any other client
 * of this process loses its server. Call it from the main thread.
 */
QpDemo *qp_demo_start(GError **error);

/** Any client that this process still has on the demo's server loses it. */
void qp_demo_stop(QpDemo *demo);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpDemo, qp_demo_stop)

const char *qp_demo_server_name(const QpDemo *demo);
