/*
 * The calibrations of ports, by the peer port's name, in one file that every window and command
 * shares. A store is for one thread; any number of stores and processes may share the file.
 */
#pragma once

#include "engine/calibration_file.h"

typedef struct QpCalibrations QpCalibrations;

/** Reads the user's file. If that cannot be used, the store is empty and has a notice. */
QpCalibrations *qp_calibrations_open(void);

/** A store with no file, for the demo. */
QpCalibrations *qp_calibrations_new_unsaved(void);

void qp_calibrations_free(QpCalibrations *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpCalibrations, qp_calibrations_free)

/** Reads the file again, and says whether the calibrations or the notice have changed. */
gboolean qp_calibrations_refresh(QpCalibrations *store);

/** What the user should be told about the file, or NULL. Valid until the store next changes. */
const char *qp_calibrations_notice(const QpCalibrations *store);

/** QpCalibratedPort: the inputs and then the outputs, by name. Valid as the notice is. */
const GArray *qp_calibrations_list(const QpCalibrations *store);

/** The calibration of one peer port, or else `assumed`. `port` may be NULL. */
QpCalibration qp_calibrations_find(const QpCalibrations *store, QpDirection direction,
                                   const char *port, QpCalibration assumed);

/** That of a channel that is connected to these ports: `assumed` if none is calibrated, or two
 * differ. */
QpCalibration qp_calibrations_of_peers(const QpCalibrations *store, QpDirection direction,
                                       const char *const *peers, QpCalibration assumed);

/**
 * Saves a port's calibration, or forgets it if `calibration` is NULL, and keeps what others have
 * saved meanwhile. A damaged file is first set aside, which the notice then says. A file from a
 * later version is left alone, and the call fails.
 */
gboolean qp_calibrations_save(QpCalibrations *store, QpDirection direction, const char *port,
                              const QpCalibration *calibration, GError **error);
