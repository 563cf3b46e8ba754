/* A signal's settings by name, as the command line and the window take them. */
#pragma once

#include "signal/signal.h"

typedef struct {
    const char *name;  /* "frequency" */
    const char *label; /* for gettext */
    const char *unit;
    unsigned takes; /* the QpSignalTakes bit that it needs */
    double lowest, highest;
    gboolean is_whole; /* and so an unsigned, not a double */
    glong offset;      /* in QpSignalSettings */
    const char *zero;  /* for gettext: what 0 stands for, whatever the lowest is; or NULL */
    const char *argument, *help; /* for gettext: of its option */
} QpSignalNumber;

extern const QpSignalNumber qp_signal_numbers[];
extern const size_t qp_n_signal_numbers;

/** NULL if there is none of that name. */
const QpSignalNumber *qp_signal_number_find(const char *name);

double qp_signal_number(const QpSignalSettings *settings, const QpSignalNumber *number);
void qp_signal_set_number(QpSignalSettings *settings, const QpSignalNumber *number, double value);

/** False if the number, "level", "preset" or "set" of that name does nothing to such a signal. */
gboolean qp_signal_has_setting(const QpSignalType *type, const char *name);

/* Each changes nothing if the text is wrong. */

/** 16, 20, 24, 32, or "float", which is 0. */
gboolean qp_signal_read_bits(const char *text, unsigned *bits);

/** The multitone's set, "a" or "b". */
gboolean qp_signal_read_set(const char *text, QpSignalSettings *settings);

/** A list such as "2,4", as bits. Returns NULL, or else the word that is no channel, to be freed.
 */
char *qp_signal_read_channels(const char *list, unsigned n_channels, guint64 *channels);
