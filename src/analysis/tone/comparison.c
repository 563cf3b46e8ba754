/* Each channel's gain and phase against one of them. */
#include "analysis/tone/comparison.h"

#include <math.h>

#include "dsp/sine_fit.h"

static const double same_hz = 0.05, same_db = 0.5;
static const double least_s = 0.1;

static gboolean has_pitch(const QpToneReading *reading, double hz)
{
    return fabs(reading->frequency_hz - hz) < same_hz;
}

static gboolean has_tone(const QpToneReading *reading, double hz, double level_dbfs)
{
    return has_pitch(reading, hz) && fabs(reading->level_dbfs - level_dbfs) < same_db;
}

/* The first channel that has a tone. A faint one is hum or a spur if there are stronger tones, and
 * none of them is at its frequency. */
static unsigned find_reference(const QpToneReading *readings, unsigned n_channels)
{
    for (unsigned c = 0; c < n_channels; c++)
        for (unsigned other = c; other < n_channels; other++)
            if (readings[other].level_dbfs >= QP_FAINT_TONE_DBFS &&
                has_pitch(&readings[other], readings[c].frequency_hz))
                return c;
    unsigned first = 0;
    while (first + 1 < n_channels && readings[first].kind == QP_TONE_NONE)
        first++;
    return first;
}

static gboolean is_between(const QpTonePhase *phase, const QpToneReading *readings,
                           unsigned channel, unsigned reference)
{
    return phase->reference == reference &&
           has_tone(&readings[channel], phase->hz, phase->level_dbfs) &&
           has_tone(&readings[reference], phase->hz, phase->reference_dbfs);
}

void qp_tone_phases_renew(QpTonePhase *phases, const QpToneReading *best,
                          const QpToneReading *latest, const QpBlock *held, double rate_hz)
{
    unsigned r = find_reference(best, held->n_channels);
    for (unsigned c = 0; c < held->n_channels; c++) {
        QpTonePhase phase = {r, best[r].frequency_hz, best[c].level_dbfs, best[r].level_dbfs, 0, 0};
        size_t first = MAX(latest[c].first, latest[r].first);
        size_t end =
            MIN(latest[c].first + latest[c].n_frames, latest[r].first + latest[r].n_frames);
        end = MIN(end, held->n_frames);
        if (!is_between(&phase, latest, c, r) || (double)end < (double)first + least_s * rate_hz)
            continue;
        phase.n_frames = end - first;
        if (is_between(&phases[c], best, c, r) && phases[c].n_frames >= phase.n_frames)
            continue;
        if (c != r)
            phase.degrees =
                180 / M_PI *
                carg(qp_tone_phasor(held->channel[c] + first, end - first, phase.hz, rate_hz) /
                     qp_tone_phasor(held->channel[r] + first, end - first, phase.hz, rate_hz));
        phases[c] = phase;
    }
}

void qp_tone_compare(QpToneReading *readings, const QpTonePhase *phases, unsigned n_channels)
{
    unsigned r = find_reference(readings, n_channels);
    for (unsigned c = 0; c < n_channels; c++) {
        if (!has_pitch(&readings[c], readings[r].frequency_hz))
            continue;
        readings[c].gain_db = readings[c].level_dbfs - readings[r].level_dbfs;
        readings[c].phase_degrees =
            is_between(&phases[c], readings, c, r) ? phases[c].degrees : NAN;
    }
}
