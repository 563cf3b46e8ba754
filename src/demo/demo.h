/* The demo: a private server with no sound card, a made-up programme and simulated equipment. */
#pragma once

#include "audio/jack/ports.h"
#include "signal/equipment/equipment.h"

/** What the programme is lined up to. */
#define QP_DEMO_ALIGNMENT_DBFS (-18.0)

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

/**
 * Runs this equipment in a client of its own, or changes to it without a click. Its ports stay for
 * as long as the demo does.
 */
gboolean qp_demo_set_equipment(QpDemo *demo, const QpEquipmentType *type, double alignment_dbfs,
                               GError **error);

/** The ports of that equipment to connect to a meter's inputs, or to a generator's outputs. */
GStrv qp_demo_equipment_ports(const QpEquipmentType *type, QpDirection direction);

/** As qp_demo_set_equipment(), and feeds it the signal that suits it. The programme ends. */
gboolean qp_demo_play_through(QpDemo *demo, const QpEquipmentType *type, double alignment_dbfs,
                              GError **error);

/** The times that the demo was late with its own audio, which a meter sees as dropouts. */
guint64 qp_demo_n_dropouts(const QpDemo *demo);
