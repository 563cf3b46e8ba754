/* The calibrations that a command works by. */
#pragma once

#include "cli/client.h"
#include "engine/calibrations.h"

/** Opens the user's store, and says what is wrong with its file, if anything is. */
QpCalibrations *qp_open_calibrations(void);

/**
 * The calibration of each of a client's channels, as it is wired now; with no open client, all are
 * assumed. If --alignment was given, that level is 0 dBu0s on calibrated ports too.
 */
void qp_find_calibrations(const QpClient *client, const QpOptions *options, QpDirection direction,
                          unsigned n_channels, QpCalibration *calibrations);
