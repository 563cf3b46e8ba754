/* Which part of a capture to read, and whether what it holds is a test signal or programme. */
#include "analysis/tone/reading.h"

#include "analysis/tone/interruptions.h"
#include "analysis/tone/lines.h"
#include "analysis/tone/part.h"
#include "analysis/tone/steady_part.h"
#include "analysis/tone/track.h"
#include "base/warning.h"
#include "dsp/decibels.h"

static const double least_s = 0.1, steady_s = 1, filling_share = 0.95;
/* Two readings are of one tone if their frequencies and purities are within these. */
static const double same_share = 0.01, same_purity_db = 6;

/* These were fitted to recordings of instruments, speech and animals. A tone has timbre if its
 * harmonics are above this, and a change of pitch at up to 40 Hz is then vibrato. */
static const double timbre_db = -20, vibrato_wander = 0.0025, vibrato_window_s = 0.025;
/* Among other sounds, a note is seldom held longer than this, with timbre or without, or stands
 * further above them. */
static const double longest_note_s = 4, longest_plain_note_s = 2, purest_note_db = 35;
/* The same for a call or a note that is most of what there is. */
static const double longest_call_s = 0.75, purest_call_db = 20;
/* However brief, no sound of either kind is as pure as this. */
static const double purest_sound_db = 60;
/* A note that is repeated looks like a tone with dropouts or other levels, but is no clearer than
 * this. */
static const double clearest_note_db = 15;

static QpPart part_of(const QpToneReading *reading)
{
    return (QpPart){reading->first, reading->n_frames, 0};
}

static double seconds_of(QpPart part, const QpToneInput *input)
{
    return (double)part.n_frames / input->rate_hz;
}

/* How far the tone, or the two, stand above all else in the band. */
static double purity_db(const QpToneReading *reading)
{
    double upper = isnan(reading->upper_dbfs) ? 0 : qp_gain(reading->upper_dbfs);
    double ratio = qp_gain(reading->in_band_dbfs) / hypot(qp_gain(reading->level_dbfs), upper);
    return -qp_power_db(fabs(ratio * ratio - 1));
}

/* The same, but for a single tone's own harmonics. */
static double clarity_db(const QpToneReading *reading)
{
    double rest = qp_gain(-purity_db(reading)), harmonics = fmax(0, qp_gain(reading->thd.db));
    return -qp_power_db(fabs(rest * rest - harmonics * harmonics));
}

/* Once the frequency is known, its phase may show a break that the samples did not. */
static gboolean read_in_phase(QpToneReading *reading, const QpToneInput *input, QpPart part)
{
    gboolean is_held = qp_tone_read_part(reading, input, part);
    if (isnan(reading->frequency_hz))
        return is_held;
    QpPart inner = qp_part_by_phase(qp_tone_in(input, part, reading->frequency_hz));
    inner.first += part.first;
    inner.warnings |= part.warnings;
    if (inner.n_frames < part.n_frames && seconds_of(inner, input) >= least_s)
        return qp_tone_read_part(reading, input, inner);
    reading->warnings |= inner.warnings;
    return is_held;
}

/* A `dropout` in the reading stands only if audio was lost somewhere in `run`. */
static void judge_interruptions(QpToneReading *reading, const QpToneInput *input, QpPart run)
{
    double hz = reading->frequency_hz;
    if (isnan(hz))
        return;
    if (reading->warnings & QP_WARNING_DROPOUT)
        reading->warnings = (reading->warnings & ~(unsigned)QP_WARNING_DROPOUT) |
                            qp_tone_judge_interruptions(qp_tone_in(input, run, hz));
    reading->warnings |=
        qp_tone_judge_repeated_interruptions(qp_tone_in(input, part_of(reading), hz));
}

/* Whether the whole is only the tone of the reading, at other levels. */
static gboolean has_same_tone(const QpToneReading *whole, const QpToneReading *reading)
{
    return fabs(whole->frequency_hz / reading->frequency_hz - 1) < same_share &&
           fabs(purity_db(whole) - purity_db(reading)) < same_purity_db &&
           clarity_db(reading) > clearest_note_db && !(whole->warnings & QP_WARNING_AMBIGUOUS) &&
           !(reading->warnings & QP_WARNING_SHORT);
}

/*
 * Rumble, crackle, a codec or a multitone's beats may leave little that is steady and clean. The
 * whole span then replaces the reading, if its signal is held and has lost nothing that the reading
 * avoids. Returns whether one signal lasts throughout.
 */
static gboolean read_span(QpToneReading *reading, const QpToneInput *input, QpPart span)
{
    QpToneReading whole;
    if (seconds_of(span, input) < QP_RECORD_S)
        return FALSE;
    if (!qp_tone_read_part(&whole, input, span))
        return reading->warnings & QP_WARNING_UNSETTLED && has_same_tone(&whole, reading);
    whole.warnings |= isnan(whole.frequency_hz) ? 0 : QP_WARNING_DROPOUT; /* until it is judged */
    judge_interruptions(&whole, input, span);
    if (whole.warnings & QP_WARNING_DROPOUT && clarity_db(&whole) < clearest_note_db)
        return FALSE;
    if (whole.warnings & QP_WARNING_DROPOUT && reading->kind == whole.kind)
        reading->warnings |= QP_WARNING_DROPOUT;
    else
        *reading = whole;
    return TRUE;
}

/* A sweep, a note with vibrato, or an instrument with two strong partials. The jitter of a square
 * wave's edges is too quick to count. */
static gboolean is_no_tone(const QpToneReading *reading, const QpToneInput *input)
{
    gboolean has_timbre = reading->thd.db > timbre_db;
    gboolean has_rival = reading->warnings & QP_WARNING_AMBIGUOUS &&
                         (has_timbre || reading->spurious_hz > QP_HIGHEST_HUM_HZ);
    if (has_rival && reading->warnings & QP_WARNING_UNSETTLED)
        return TRUE;
    gboolean may_be_sung = has_timbre && seconds_of(part_of(reading), input) < longest_note_s;
    double most = may_be_sung ? vibrato_wander : QP_MOST_WANDER;
    QpToneCapture tone = qp_tone_in(input, part_of(reading), reading->frequency_hz);
    return reading->wander >= most && qp_tone_wander(tone, vibrato_window_s) > most;
}

/* `is_most` says that the reading is of half the span or more. */
static gboolean outdoes_a_note(const QpToneReading *reading, const QpToneInput *input,
                               gboolean is_most, gboolean is_held)
{
    double seconds = seconds_of(part_of(reading), input);
    double pure_db = reading->wander < QP_POOR_WANDER ? purity_db(reading) : 0;
    if (reading->kind == QP_TONE_MULTITONE && !is_held)
        return FALSE;
    if (pure_db > purest_sound_db ||
        seconds >= (reading->thd.db > timbre_db ? longest_note_s : longest_plain_note_s))
        return TRUE;
    return is_most ? (is_held && seconds > longest_call_s) || pure_db > purest_call_db
                   : seconds >= QP_SHORT_PART_S && pure_db > purest_note_db;
}

/* A note has a beginning and an end, and so does not fill a capture without a fault. */
static gboolean fills(const QpToneReading *reading, size_t n_frames)
{
    return (double)reading->n_frames > filling_share * (double)n_frames &&
           !(reading->warnings & (QP_WARNING_SHORT | QP_WARNING_DROPOUT));
}

void qp_tone_read(QpToneReading *reading, const double *samples, size_t n_frames, double rate_hz,
                  const QpToneSettings *settings)
{
    QpToneInput input = {samples, rate_hz, settings};
    QpSteady steady = qp_steady_find(samples, n_frames, rate_hz);
    qp_tone_reading_init(reading);
    gboolean is_held =
        seconds_of(steady.clean, &input) >= least_s && read_in_phase(reading, &input, steady.clean);
    judge_interruptions(reading, &input, steady.run);
    gboolean is_most = 2 * reading->n_frames >= steady.span.n_frames;
    gboolean is_test_signal = (!is_most && read_span(reading, &input, steady.span)) ||
                              outdoes_a_note(reading, &input, is_most, is_held) ||
                              (is_held && fills(reading, n_frames));
    if (!is_most && reading->warnings & QP_WARNING_SHORT &&
        !(reading->warnings & QP_WARNING_DROPOUT))
        reading->warnings |= QP_WARNING_UNSETTLED;
    if (reading->kind == QP_TONE_NONE || (is_test_signal && !is_no_tone(reading, &input)))
        return;
    if (settings->frequency_hz > 0)
        reading->warnings |= is_test_signal || !is_held ? QP_WARNING_UNSETTLED : 0;
    else
        qp_tone_read_meters(reading, &input, part_of(reading), reading->n_frames);
}

void qp_tone_read_unsteady(QpToneReading *reading, const double *samples, size_t n_frames,
                           double rate_hz, const QpToneSettings *settings)
{
    if (reading->kind != QP_TONE_NONE || (double)n_frames < QP_SHORT_PART_S * rate_hz ||
        (double)reading->n_frames >= fmin(steady_s * rate_hz, (double)n_frames / 2))
        return;
    /* Short records leave little of either end under the window's skirts. */
    qp_tone_read_meters(reading, &(QpToneInput){samples, rate_hz, settings},
                        (QpPart){0, n_frames, 0}, n_frames / 4);
    reading->warnings |= isfinite(reading->wideband_dbfs) ? QP_WARNING_UNSETTLED : 0;
}
