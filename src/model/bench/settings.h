/* What the user has chosen for the next run. It is all in the settings whose keys begin "bench-".
 */
#pragma once

#include "model/instrument.h"
#include "testset/links/links.h"

typedef enum {
    QP_BENCH_JACK,
    QP_BENCH_SEND,
    QP_BENCH_RECEIVE,
    QP_BENCH_COMMAND,
    QP_BENCH_STIMULUS,
    QP_BENCH_RECORDING,
    QP_N_BENCH_WAYS
} QpBenchWayId;

/** A kind of link. */
typedef struct {
    const char *id;
    const char *name, *hint; /* for gettext */
    gboolean has_ports[2];   /* by QpDirection */
    gboolean measures;
    QpLinkKind kind;
} QpBenchWay;

extern const QpBenchWay qp_bench_ways[QP_N_BENCH_WAYS];

/** For gettext: why the demo cannot send or receive. */
extern const char qp_bench_no_far_end[];

QpBenchWayId qp_bench_way(GSettings *settings);
gboolean qp_bench_way_is_live(QpBenchWayId way);

/** The simulated equipment that a run would test. NULL outside the demo, and for a link with no
 * ports. */
const QpEquipmentType *qp_bench_demo_equipment(QpInstrument *instrument);

/** Of the stimulus. It is the server's where this end sends it live. */
unsigned qp_bench_rate_hz(QpInstrument *instrument);
unsigned qp_bench_n_channels(QpInstrument *instrument);

/** A far port for each channel, "" where none is chosen. In the demo they are its equipment's. */
GStrv qp_bench_ports(QpInstrument *instrument, QpDirection direction);
void qp_bench_choose_port(QpInstrument *instrument, QpDirection direction, unsigned channel,
                          const char *port);

/** Takes "NAME=VALUE", where NAME is a key less its "bench-". A list has commas. */
gboolean qp_bench_choose(GSettings *settings, const char *text, GError **error);
