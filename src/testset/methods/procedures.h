/* The procedures that the table of methods names, and what they build their stimuli from. */
#pragma once

#include <glib/gi18n.h>

#include "base/error.h"
#include "dsp/decibels.h"
#include "testset/selective.h"

typedef void QpProcedureRun(QpSession *session);

QpProcedureRun qp_test_gain, qp_test_stability, qp_test_response, qp_test_polarity, qp_test_maximum,
    qp_test_transfer, qp_test_distortion, qp_test_distortion_by_frequency,
    qp_test_distortion_by_level, qp_test_close_tones, qp_test_spread_tones,
    qp_test_modulation_products, qp_test_overload, qp_test_linearity, qp_test_noise_modulation,
    qp_test_idle, qp_test_dynamic_range, qp_test_mains, qp_test_separation,
    qp_test_nonlinear_crosstalk, qp_test_aliasing, qp_test_imaging, qp_test_input_word,
    qp_test_output_word, qp_test_transparency, qp_test_multitone, qp_test_noise_468,
    qp_test_flutter, qp_test_tracking, qp_test_source_crosstalk, qp_test_leakage, qp_test_cmrr,
    qp_test_output_balance, qp_test_jitter, qp_test_full_scale_input, qp_test_full_scale_output;

QpDrive qp_sine_drive(double hz, double level_dbfs);

/** The same drive on every channel, for the plan's duration or else for `seconds`. */
QpStep qp_step_of(const QpSession *session, QpDrive drive, double seconds);

/** A tone on every channel. A low one gets the time that it needs. */
QpStep qp_tone_step(const QpSession *session, double hz, double level_dbfs, double seconds);

/** Two periods of a table that has even bins only, after half a period to settle. */
QpStep qp_periodic_step(const QpSession *session, QpDrive drive);

/**
 * Frequencies, as doubles, that include both ends, and the normal one if it lies between. The plan
 * may ask for more to the octave than the clause does.
 */
GArray *qp_sweep(const QpSession *session, double low_hz, double high_hz, double per_octave);

/** A QpStep for each frequency of such a sweep. */
GArray *qp_sweep_steps(const QpSession *session, double low_hz, double high_hz, double per_octave,
                       double level_dbfs, double seconds);

static inline QpStep *qp_step_at(const GArray *steps, size_t index)
{
    return &g_array_index(steps, QpStep, index);
}

static inline gboolean qp_play_all(QpSession *session, const GArray *steps)
{
    return qp_session_play(session, qp_step_at(steps, 0), steps->len);
}

/** Skips the procedure because the equipment cuts this frequency off. */
void qp_skip_for_band(QpSession *session, unsigned channel, double hz);

/** The gain on each channel in a step of one tone. Returns the highest less the lowest. */
double qp_response_gains(QpSession *session, size_t step, double *gains_db);

/** The highest input and output before 1 % of THD+N or 0.3 dB of compression, in dBFS. */
typedef struct {
    double in_dbfs, out_dbfs; /* NAN if no level was good */
    gboolean is_bound;        /* the highest level that could be sent was good */
} QpMaximum;

/** Searches at `n` frequencies. The answer has the channels of each in turn; free it with g_free().
 */
QpMaximum *qp_find_maxima(QpSession *session, const double *hz, size_t n);

/** Adds a step's THD+N to a method's curve. It is a bound if the equipment cut the tone off. */
void qp_add_thdn_point(QpSession *session, const char *id, size_t step, unsigned channel, double x);

/**
 * The delay in frames, within one of `near`, at which a response correlates best, in either
 * polarity. `radians` holds each value's frequency, in radians a frame.
 */
double qp_correlation_peak(const double *radians, const double complex *response, size_t n,
                           double near);
