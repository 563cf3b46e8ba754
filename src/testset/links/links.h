/* The ways to the equipment. A link is used by one thread at a time; any thread may cancel it. */
#pragma once

#include "audio/file/writer.h"
#include "audio/jack/ports.h"
#include "testset/link.h"

typedef struct {
    unsigned rate_hz, n_channels;
    unsigned bits;             /* 8 to 32, or 0 for floats */
    GCancellable *cancellable; /* borrowed, or NULL */
} QpLinkOptions;

typedef enum {
    QP_LINK_JACK,
    QP_LINK_SEND,
    QP_LINK_RECEIVE,
    QP_LINK_COMMAND,
    QP_LINK_STIMULUS,
    QP_LINK_RECORDING,
    QP_N_LINK_KINDS
} QpLinkKind;

/** What a link of that kind will be and offer. It opens nothing, and serves only for estimates. */
QpLink qp_link_outline(QpLinkKind kind, const QpLinkOptions *options);

/** The longest round trip that the JACK link looks for. */
#define QP_MOST_LATENCY_S 8

/**
 * Equipment between the outputs and the inputs of a client that is open and connected. The link
 * borrows the client, and nothing else may read or write it meanwhile. The rate is the server's,
 * whatever the options say. Nothing is sent before the run.
 */
QpLink *qp_link_jack(const QpLinkOptions *options, QpJack *jack, GError **error);

/** The same, but it only sends: the far end has qp_link_recording(). It needs no inputs. */
QpLink *qp_link_send(const QpLinkOptions *options, QpJack *jack, GError **error);

/**
 * A program that turns the WAV file {in} into the sound file {out}. The line is split as a shell
 * would split it, and run without one. Each run may take `limit_s`. A line that cannot be split, or
 * lacks either name, is QP_ERROR_USAGE.
 */
QpLink *qp_link_command(const QpLinkOptions *options, const char *line, double limit_s,
                        GError **error);

/** Writes the takes to a file, which is put in its place when the run finishes. */
QpLink *qp_link_stimulus(const QpLinkOptions *options, const char *path, GError **error);

/**
 * Finds the takes, in their order, in a recording of such a file, in a kept capture, or as they
 * come from qp_source_open_jack(). It then waits for the first until it is cancelled. The options
 * are the stimulus's, and so the sender's. Takes the source over.
 */
QpLink *qp_link_recording(const QpLinkOptions *options, QpSource *source, GError **error);

/**
 * Does what `inner` does, and writes what comes back to a WAV file, from which qp_link_recording()
 * gives the same results. The file is put in its place when the run finishes, or with what there is
 * when the link is freed. Takes `inner` over, even on failure; a NULL one just gives NULL.
 */
QpLink *qp_link_save_capture(QpLink *inner, const char *path, GError **error);

/* Any of these, with its JACK client. Opening blocks. */

typedef struct {
    const char *id;
    const char *name, *hint; /* for gettext */
    gboolean has_ports[2];   /* by QpDirection */
    gboolean measures;
} QpLinkType;

extern const QpLinkType qp_link_types[QP_N_LINK_KINDS];

gboolean qp_link_is_live(QpLinkKind kind);

/** It borrows everything. */
typedef struct {
    QpLinkKind kind;
    QpLinkOptions format;                  /* a rate of 0 is the server's, or else 48000 */
    const char *target;                    /* the command, or the path of the file */
    double limit_s;                        /* for each run of the command */
    const char *capture_path;              /* or NULL; unused by a link that does not measure */
    const char *client_name, *server_name; /* may be NULL */
    const char *const *ports[2];           /* by QpDirection: one for each channel, or NULL */
} QpLinkRequest;

/**
 * Nothing is played yet. A live link sets `jack`, even if it then fails. Close that after freeing
 * the link, so that no connection to an output outlasts the run.
 */
QpLink *qp_link_open(const QpLinkRequest *request, QpJack **jack, GError **error);

/** The command or the recording, in the words of a result set; NULL for another kind. */
char *qp_link_describe_target(const QpLinkRequest *request);
