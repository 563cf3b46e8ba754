/* The audio that a command measures: a file, JACK ports or the demo. */
#pragma once

#include "analysis/lineup/lineup.h"
#include "audio/source.h"
#include "base/atomic_file.h"
#include "cli/client.h"
#include "cli/screen.h"
#include "demo/demo.h"

/** All zeros before the options are declared, but for the first two, which a command may set. */
typedef struct {
    const char *through;          /* the id of the demo's equipment; NULL for its programme */
    const double *alignment_dbfs; /* which that equipment is lined up to; NULL for the demo's own */
    QpClient client;
    gboolean wants_demo;
    unsigned n_channels;
    const char *layout; /* as it was typed; NULL for the source's own */
    double duration_s;  /* 0 for no limit; a command may set a default before it opens the input */
    const char *path;   /* NULL when live */
    QpDemo *demo;
    GStrv demo_ports;
    QpSource *source;
} QpInput;

void qp_input_declare(QpInput *input, QpOptions *options);

/** Declares --layout. */
void qp_options_layout(QpOptions *options, const char **layout);

/** Opens `source`, from the first operand or from JACK. From here on, signals are caught. */
gboolean qp_input_open(QpInput *input, const QpOptions *options, GError **error);

/** Opens `path`, unless that is NULL. Fails if it would replace the file that is being read. */
gboolean qp_input_open_output(const QpInput *input, const char *path, QpAtomicFile **file,
                              GError **error);

/** A signal ends a live source in good order, and makes a file fail. Call it before each read. */
gboolean qp_input_heed_interrupt(QpInput *input, GError **error);

void qp_input_show_progress(const QpInput *input, QpScreen *screen);

typedef void (*QpFeeder)(void *data, const QpBlock *block, gboolean after_discontinuity);

/** Hands on every block, and shows progress. A live source with no duration lasts `live_s`. */
gboolean qp_input_drain(QpInput *input, double live_s, QpFeeder feed, void *data, GError **error);

void qp_input_clear(QpInput *input);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QpInput, qp_input_clear)

/** Reads an open input to its end. A live one with no limit is read until the result is sure. */
gboolean qp_input_detect_lineup(QpInput *input, QpLineup *lineup, GError **error);
