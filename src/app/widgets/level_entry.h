/* A field that takes and shows a level in dBFS, dBu, dBu0s or volts. */
#pragma once

#include <gtk/gtk.h>

#include "meter/levels.h"

/**
 * The user types a level, with or without a unit, or picks another unit for the same level. Up and
 * Down step by 1 dB, and with Shift by 0.1 dB. Assumed dBu and volts are marked. Screen readers
 * call it "Level". Before a template that holds one, g_type_ensure() the type.
 *
 * Signals:
 *   "changed" ()   the user has changed the level or its unit; setting it does not emit this
 */
#define QP_TYPE_LEVEL_ENTRY (qp_level_entry_get_type())
G_DECLARE_FINAL_TYPE(QpLevelEntry, qp_level_entry, QP, LEVEL_ENTRY, GtkBox)

/** In the user's unit. Keep it so, and let qp_level_spread() find each output's dBFS. */
QpLevel qp_level_entry_level(QpLevelEntry *self);
void qp_level_entry_set_level(QpLevelEntry *self, QpLevel level);

/** By this, a change of unit keeps the level. The figure that is shown stays as it is. */
void qp_level_entry_set_calibration(QpLevelEntry *self, QpCalibration calibration);
