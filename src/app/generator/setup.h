/* What the generator is set to send, and its settings by name, as people and scripts type them. */
#pragma once

#include "signal/burst_presets.h"
#include "signal/signal.h"

/** The client always has them all, so that no choice of signal interrupts the meters. */
enum {
    QP_GENERATOR_OUTPUTS = 8
};

/** Plain data, which may be copied. */
typedef struct {
    QpSignalSettings signal;
    const QpBurstPreset *preset; /* NULL unless the burst is a row of a standard's table */
    gboolean steady;             /* the burst's reference tone stands in for it; never saved */
    double own_level_dbfs;       /* the last that was typed, which outlasts a change of signal */
    unsigned n_channels;         /* the user's, which an ident may overrule */
} QpSetup;

/** A setting that is a number. */
typedef struct {
    const char *name;  /* as on the command line: "frequency" */
    const char *label; /* for gettext */
    const char *unit;
    unsigned takes; /* the QpSignalTakes bit that it needs, or 0 */
    double lowest, highest;
    gboolean is_whole;
    glong offset;
    const char *zero; /* for gettext: what 0 stands for, or NULL */
} QpSetupNumber;

/** NULL if there is none of that name. */
const QpSetupNumber *qp_setup_number_find(const char *name);
double qp_setup_number(const QpSetup *setup, const QpSetupNumber *number);

/** The alignment signal on two channels. */
QpSetup qp_setup_default(double alignment_dbfs);

/**
 * `name` is that of a number, or "signal", "preset", "set", "bits", "mute" or "invert", and `text`
 * is as on the command line. On failure nothing changes. The result may still clip.
 */
gboolean qp_setup_set(QpSetup *setup, const char *name, const char *text, double alignment_dbfs,
                      GError **error);

/** Moves the level of a signal that has none of its own. */
void qp_setup_align(QpSetup *setup, double alignment_dbfs);

/** What goes to the player, and on how many of the outputs. */
QpSignalSettings qp_setup_sent(const QpSetup *setup);
unsigned qp_setup_n_channels(const QpSetup *setup);

/** As a{ss}, floating. Loading passes over whatever it cannot read. */
GVariant *qp_setup_save(const QpSetup *setup);
QpSetup qp_setup_load(GVariant *saved, double alignment_dbfs);
