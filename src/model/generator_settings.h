/* What the generator is set to send, and its settings by name, as people and scripts type them. */
#pragma once

#include "meter/levels.h"
#include "signal/bursts.h"
#include "signal/settings.h"

/** The client always has them all, so that no choice of signal interrupts the meters. */
enum {
    QP_GENERATOR_OUTPUTS = 8
};

/** What a level is reckoned against. */
typedef struct {
    QpCalibration outputs[QP_GENERATOR_OUTPUTS];
} QpReference;

/** Plain data, which may be copied. */
typedef struct {
    QpSignalSettings signal;     /* its level is set by qp_setup_reckon() */
    const QpBurstPreset *preset; /* NULL unless the burst is a row of a standard's table */
    gboolean steady;             /* the burst's reference tone stands in for it; never saved */
    QpLevel level;               /* as typed, for a signal that takes one */
    unsigned n_channels;         /* the user's, which an ident may overrule */
} QpSetup;

/**
 * `name` is that of a number, or "signal", "channels", "level", "preset", "set", "bits", "mute" or
 * "invert", and `text` is as on the command line. On failure nothing changes. The result may still
 * clip.
 */
gboolean qp_setup_set(QpSetup *setup, const char *name, const char *text,
                      const QpReference *reference, GError **error);

/** Finds each channel's dBFS, from the typed level or from a line-up signal's dBu0s. */
void qp_setup_reckon(QpSetup *setup, const QpReference *reference);

/** The first output's, and assumed if that of any output in use is. */
QpCalibration qp_setup_calibration(const QpSetup *setup, const QpReference *reference);

/** What goes to the generator thread, and on how many of the outputs. */
QpSignalSettings qp_setup_sent(const QpSetup *setup);
unsigned qp_setup_n_channels(const QpSetup *setup);

/** As a{ss}, floating. Loading begins from the alignment signal, and skips what it cannot read. */
GVariant *qp_setup_save(const QpSetup *setup);
QpSetup qp_setup_load(GVariant *saved, const QpReference *reference);
