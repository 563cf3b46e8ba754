/* The operand and the options that choose a test signal. */
#pragma once

#include "cli/options.h"
#include "signal/bursts.h"

/** All zeros before the options are declared. */
typedef struct {
    QpSignalSettings settings;
    const QpBurstPreset *preset; /* NULL if none was named */
    QpLevel level;
    double alignment_dbfs;

    /* As they were typed. */
    QpSignalSettings given;
    const char *preset_id, *set, *bits, *muted, *inverted;
} QpSignalOptions;

void qp_signal_options_declare(QpSignalOptions *signal, QpOptions *options);

/** Sets all but what the two calls below set. Notes any option that is idle. */
gboolean qp_signal_options_choose(QpSignalOptions *signal, const QpOptions *options,
                                  unsigned default_bits, GError **error);

/** Sets which channels are muted and which inverted. */
gboolean qp_signal_options_switch(QpSignalOptions *signal, unsigned n_channels, GError **error);

/** Sets the level in dBFS that gives `level` on each channel. */
gboolean qp_signal_options_level(QpSignalOptions *signal, const QpCalibration *calibrations,
                                 unsigned n_channels, GError **error);

/** The value of --bits. Floats are 0. */
gboolean qp_parse_bits(const char *text, unsigned *bits, GError **error);
