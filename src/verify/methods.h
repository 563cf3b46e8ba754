/* Methods of measurement for meters of level, after IEC 60268-10 section two. */
#pragma once

#include <glib/gi18n.h>
#include <math.h>

#include "verify/rig.h"

/** The level of every stimulus, unless it says otherwise: 0 on a DIN scale, by EBU R 68. */
#define QP_REFERENCE_DBFS (-9.0)

/** What the meter of a trial indicates on a tone, once it has come to rest. */
double qp_steady_dbfs(const QpTrial *trial, QpTone tone);

/* Steady signals. Each figure is in dB, relative to the level of the tone. */

/** At `hz`, or 1 kHz if none is given, and `db` above the reference level. */
double qp_measure_steady(const QpTrial *trial);
/** The worst from 31.5 Hz to 16 kHz, with each simple fraction of the rate at several phases. */
double qp_measure_response(const QpTrial *trial);
/** The largest rise from one frequency to the next, going up from 16 kHz and down from 31.5 Hz. */
double qp_measure_roll_off(const QpTrial *trial);
/** With a DC offset of `ratio` of full scale. */
double qp_measure_offset(const QpTrial *trial);
/** The difference between the polarities of a tone that has lost `ratio` of one crest. */
double qp_measure_reversibility(const QpTrial *trial);
/** The same for the generator's asymmetric tone, which is clipped to 25 %. */
double qp_measure_asymmetry(const QpTrial *trial);
/** With `ratio` clipped off both crests of 100 Hz, relative to what is left of them. */
double qp_measure_clipped(const QpTrial *trial);
/** After `seconds` at `db` above the reference level. */
double qp_measure_overload(const QpTrial *trial);

/* Bursts, of `hz`. Each figure in dB is relative to the steady tone. */

/** One of `seconds`. */
double qp_measure_burst(const QpTrial *trial);
/** Bursts of `seconds`, one each `period_s`. */
double qp_measure_burst_train(const QpTrial *trial);
/** The length in ms of the burst that reads 2 dB low. It is under `seconds`. */
double qp_measure_integration_time(const QpTrial *trial);
/** The highest indication of trains of bursts, of several lengths and gaps. */
double qp_measure_repeated_bursts(const QpTrial *trial);
/** The worst departure from proportion of a burst of `seconds`, from +5 to -50 dB. */
double qp_measure_burst_linearity(const QpTrial *trial);
/** The least rise from one burst to one twice as long, from one cycle up to `seconds`. */
double qp_measure_burst_growth(const QpTrial *trial);

/* Switching 1 kHz on and off. */

/** Milliseconds until the indication is `ratio` of the tone's amplitude. */
double qp_measure_rise_time(const QpTrial *trial);
/** In dB. */
double qp_measure_overswing(const QpTrial *trial);
double qp_measure_overswing_percent(const QpTrial *trial);
/** Seconds to fall by `db`. */
double qp_measure_return_time(const QpTrial *trial);
/** The time for the second half of a fall of `db`, over that for the first. */
double qp_measure_return_evenness(const QpTrial *trial);
