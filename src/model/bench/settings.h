/* What the user has chosen for the next run. It is all in the settings whose keys begin "bench-".
 */
#pragma once

#include "model/instrument.h"
#include "testset/links/links.h"

/** For gettext: why the demo cannot send or receive. */
extern const char qp_bench_no_far_end[];

QpLinkKind qp_bench_link_kind(GSettings *settings);

/** The simulated equipment that a run would test. NULL outside the demo, and for a link with no
 * ports. */
const QpEquipmentType *qp_bench_demo_equipment(QpInstrument *instrument);

/** Of the stimulus. It is the server's where this end sends it live. */
unsigned qp_bench_rate_hz(QpInstrument *instrument);
unsigned qp_bench_n_channels(QpInstrument *instrument);

/** A peer port for each channel, "" where none is chosen. In the demo they are its equipment's. */
GStrv qp_bench_ports(QpInstrument *instrument, QpDirection direction);
void qp_bench_choose_port(QpInstrument *instrument, QpDirection direction, unsigned channel,
                          const char *port);

/** Takes "NAME=VALUE", where NAME is a key less its "bench-". A list has commas. */
gboolean qp_bench_choose(GSettings *settings, const char *text, GError **error);
