/*
 * The calibrations of the instrument's channels. When one changes, here or in another program,
 * the instrument emits "changed". The demo has calibrations of its own, which are not saved.
 */
#pragma once

#include "engine/calibrations.h"
#include "model/instrument.h"

/** Borrowed, until the demo next starts or ends. */
QpCalibrations *qp_instrument_calibrations(QpInstrument *instrument);

/** What the alignment setting implies for a port that has no calibration. */
QpCalibration qp_instrument_assumed_calibration(QpInstrument *instrument);

/** That of the far port to which a channel, from 0, is wired. Ask on "changed", not each frame. */
QpCalibration qp_instrument_calibration(QpInstrument *instrument, QpDirection direction,
                                        unsigned channel);

/** The far ports of a channel; none if it is not wired, or there is no server. */
GStrv qp_instrument_peer_ports(QpInstrument *instrument, QpDirection direction, unsigned channel);
