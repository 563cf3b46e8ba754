/* Writes a test signal to a sound file, exactly as it is made: there are no ramps. */
#pragma once

#include "signal/signal.h"

typedef struct {
    const char *path; /* as qp_writer_open() takes it */
    unsigned rate_hz;
    unsigned n_channels;
    double duration_s; /* 0 for the whole cycles of the signal that reach 10 s */

    /** Called after each block, if set. It stops the work by failing, and no file is left. */
    gboolean (*progress)(double done_s, double total_s, void *data, GError **error);
    void *data;
} QpSignalFile;

/** The word length is that of the settings. Sets `duration_s` to what was written. */
gboolean qp_signal_file_write(QpSignalFile *file, const QpSignalSettings *settings, GError **error);
