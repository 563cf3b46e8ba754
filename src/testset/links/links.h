/* The ways to the equipment. */
#pragma once

#include "audio/writer.h"
#include "testset/link.h"

typedef struct {
    unsigned rate_hz, n_channels;
    unsigned bits;             /* 0 for floats */
    GCancellable *cancellable; /* borrowed, or NULL */
} QpLinkOptions;

/**
 * A program that turns the WAV file {in} into the sound file {out}. The line is split as a shell
 * would split it, and run without one. Each run may take `limit_s`.
 */
QpLink *qp_link_command(const QpLinkOptions *options, const char *line, double limit_s,
                        GError **error);

/** Writes the takes to a file, which is put in its place when the run finishes. */
QpLink *qp_link_stimulus(const QpLinkOptions *options, const char *path, GError **error);

/** Finds the takes, in their order, in a recording of such a file. Takes the source over. */
QpLink *qp_link_recording(const QpLinkOptions *options, QpSource *source, GError **error);

/** Writes a whole take. */
gboolean qp_take_write(const QpTake *take, QpWriter *writer, GCancellable *cancellable,
                       GError **error);
