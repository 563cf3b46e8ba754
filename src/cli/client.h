/* The options of a JACK client, and the client that they ask for. */
#pragma once

#include "audio/jack/ports.h"
#include "cli/options.h"
#include "engine/calibrations.h"

/** All zeros before the options are declared. */
typedef struct {
    gboolean wanted; /* --jack */
    const char *name;
    const char *server;
    const char *const *ports[2]; /* by QpDirection */
    QpJack *jack;
} QpClient;

/** --jack, --name and --server; and --in or --out for each direction that is used. */
void qp_client_declare(QpClient *client, QpOptions *options, gboolean inputs, gboolean outputs);

/** Fails if a JACK option is given without --jack, or there are too many ports. */
gboolean qp_client_check(const QpClient *client, const QpOptions *options, GError **error);

/** The channels in one direction: `asked` unless that is 0, else one a port, else two. */
unsigned qp_client_n_channels(const QpClient *client, QpDirection direction, unsigned asked);

/** Opens the client and makes its connections. One wrong port, and none is made. */
gboolean qp_client_open(QpClient *client, unsigned n_inputs, unsigned n_outputs, GError **error);

void qp_client_clear(QpClient *client);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QpClient, qp_client_clear)

/**
 * The calibration of each of a client's channels, as it is connected now; with no open client, all
 * are assumed. If --alignment was given, that level is 0 dBu0s on calibrated ports too. It says
 * what is wrong with their file, if anything is.
 */
void qp_find_calibrations(const QpClient *client, const QpOptions *options, QpDirection direction,
                          unsigned n_channels, QpCalibration *calibrations);
