/* Decides whether a take that came back can be trusted. */
#include "testset/validate_capture.h"

#include <glib/gi18n.h>

#include "analysis/dropout/repeated.h"
#include "analysis/tone/reading.h"
#include "analysis/tone/steady_part.h"
#include "base/c_locale_text.h"
#include "dsp/decibels.h"
#include "dsp/sine_fit.h"
#include "dsp/statistics.h"
#include "dsp/window.h"
#include "testset/response.h"
#include "testset/synchronous_fft.h"
#include "testset/validate_timing.h"

/* A level that moves by more than this across a step, and by more than its noise explains. */
static const double settled_db = 0.02, settled_noise_db = 3;
/* Below this, hum and rumble get into a tone's own filter, and make noise seem to swell. */
static const double rumble_hz = 400;
/* Whatever passed the marks passes this band, and no gate is set above this level. */
static const double marks_hz[2] = {600, 3000}, gate_dbfs = -45;
/* The searches for a break need steps of these lengths, and are scaled for shorter ones. */
static const double break_search_s = 0.5, phase_search_s = 1.25, least_phase_cycles = 78;
/* A break stands this far above the errors of the rest of a few milliseconds. Vorbis reaches 4.5.
 */
static const double mild_share = 3e-3, sudden_ratio = 8, sudden_s = 0.0025;
/* Breaks that come often are told from a codec's errors by being this much of the tone. */
static const double stutter_share = 0.1;
/* A faint tone that is this much of what came back spans several steps of any quantiser. */
static const double clean_share = 0.93;
/* This puts a tone 15 dB above the noise in each reading of its phase. */
static const double clear_ratio = 4000;

enum {
    LEAST_GAP_FRAMES = 16,
    GAP_RATIO = 8
};

/* One channel in one step. */
typedef struct {
    const QpStep *step;
    double *samples;
    size_t n;
    double rate_hz;
    double hz, gain;   /* of its first tone, or 0 */
    double idle_power; /* before the take began */
} Capture;

static double tone_in(const Capture *capture, size_t first, size_t n)
{
    return cabs(qp_tone_phasor(capture->samples + first, n, capture->hz, capture->rate_hz));
}

/* Compares the step's two halves. */
static gboolean is_tone_settled(const Capture *capture)
{
    size_t n = capture->n / 2;
    double early = tone_in(capture, 0, n), late = tone_in(capture, n, n);
    double change_db = fabs(qp_db(early / late));
    if (!(change_db > settled_db))
        return TRUE;
    double noise =
        sqrt(qp_power_without_tone(capture->samples + n, n, capture->hz, capture->rate_hz));
    double doubt = capture->hz < rumble_hz ? 20 * (noise + sqrt(capture->idle_power)) : 5 * noise;
    return change_db < settled_db + doubt / late;
}

/* The same for the noise that follows a louder step. It takes the rumble out of the samples. */
static gboolean is_silence_settled(Capture *capture)
{
    double share = -expm1(-M_PI * rumble_hz / capture->rate_hz), rumble = capture->samples[0];
    for (size_t i = 0; i < capture->n; i++) {
        rumble = qp_flush_denormal(rumble + share * (capture->samples[i] - rumble));
        capture->samples[i] -= rumble;
    }
    size_t n = capture->n / 2;
    double early = qp_windowed_power(capture->samples, n),
           late = qp_windowed_power(capture->samples + n, n);
    return early < 1e-16 || qp_power_db(early / late) < settled_noise_db;
}

/* Its tone is 100 dB down, or is in the noise and adds nothing to it. */
static gboolean is_absent(const Capture *capture, double tone)
{
    double power = qp_windowed_power(capture->samples, capture->n);
    return power < 1e-10 * capture->gain * capture->gain ||
           (power < 4 * capture->idle_power &&
            tone * tone * (double)capture->n < 20 * QP_PHASOR_NOISE_BINS * power);
}

/* The phase shows a lost frame that noise or clipping hides. Few readings would raise false alarms.
 */
static gboolean keeps_phase(const Capture *capture)
{
    double seconds = (double)capture->n / capture->rate_hz,
           scale = fmin(1, seconds / phase_search_s);
    return capture->hz * seconds < least_phase_cycles ||
           qp_steady_in_phase(capture->samples, capture->n, scale * capture->hz,
                              scale * capture->rate_hz)
                   .n_frames == capture->n;
}

/* Leaves the samples without the tone of `hz`, and two fewer. */
static void notch(Capture *capture, double hz)
{
    double twice_cosine = 2 * cos(2 * M_PI * hz / capture->rate_hz), *x = capture->samples;
    capture->n -= 2;
    for (size_t i = 0; i < capture->n; i++)
        x[i] += x[i + 2] - twice_cosine * x[i + 1];
}

/* A codec's noise and a filter's transient come and go too, but are neither as sudden as a break
 * nor as large as a gap. It spoils the samples. */
static gboolean is_mild(Capture *capture)
{
    if (qp_power_without_tone(capture->samples, capture->n, capture->hz, capture->rate_hz) >
        mild_share * qp_windowed_power(capture->samples, capture->n))
        return FALSE;
    notch(capture, capture->hz);
    size_t n = capture->n - 1;
    double *errors = capture->samples, most = 0;
    for (size_t i = 0; i < n; i++) {
        errors[i] = fabs(errors[i + 1] - errors[i]);
        most = MAX(most, errors[i]);
    }
    return most <
           sudden_ratio * qp_quantile(errors, n, 1 - sudden_s * capture->rate_hz / (double)n);
}

/* Whether each sample follows from its neighbours. It spoils the samples. */
static gboolean is_unbroken(Capture *capture, double second_hz)
{
    if (qp_tone_has_repeated_dropouts(capture->samples, capture->n, capture->hz, capture->rate_hz,
                                      stutter_share))
        return FALSE;
    if (second_hz > 0)
        notch(capture, second_hz);
    size_t n = capture->n;
    double scale = fmax(QP_LOWEST_BAND_HZ / capture->hz,
                        fmin(1, (double)n / capture->rate_hz / break_search_s));
    QpSteady part = qp_steady_unbroken(capture->samples, n, scale * capture->rate_hz);
    return part.n_frames >= n - n / 300 - 20 || is_mild(capture);
}

/* Whether samples that otherwise keep changing stand still once or twice. This needs no tone. */
static gboolean has_gap(const Capture *capture, gboolean *is_at_end)
{
    size_t longest[3] = {0}, n_runs = 0, n = capture->n;
    for (size_t first = 0, end = 1; first < n; first = end++, n_runs++) {
        while (end < n && capture->samples[end] == capture->samples[first])
            end++;
        size_t length = end - first;
        if (length > longest[0])
            *is_at_end = first == 0 || end == n;
        for (size_t i = 0; i < G_N_ELEMENTS(longest); i++) {
            size_t shorter = MIN(length, longest[i]);
            longest[i] = MAX(length, longest[i]);
            length = shorter;
        }
    }
    return longest[0] > MAX(LEAST_GAP_FRAMES, GAP_RATIO * longest[2]) &&
           4 * n_runs > MAX(n / 10, n - longest[0] - longest[1]);
}

/* What is known of one channel's tones so far. */
typedef struct {
    unsigned channel;
    double idle_power;
    gboolean is_unsettled;
    gboolean has_tone;
    double low_hz, high_hz; /* tones between these came back */
    GPtrArray *absent;      /* of QpStep */
} MeterRun;

static char *dropout(const MeterRun *meter_run)
{
    return QP_C_LOCALE_PRINTF(_("Channel %u has a dropout: frames were lost, repeated or spoilt."),
                              meter_run->channel + 1);
}

static char *validate_tone(MeterRun *meter_run, Capture *capture, double tone)
{
    const QpStep *step = capture->step;
    if (capture->hz > capture->rate_hz / 2 || is_absent(capture, tone)) {
        g_ptr_array_add(meter_run->absent, (void *)step);
        return NULL;
    }
    meter_run->has_tone = TRUE;
    /* An anti-alias filter leaves no waveform to vet. */
    if (capture->hz > 0.47 * capture->rate_hz)
        return NULL;
    meter_run->low_hz = fmin(meter_run->low_hz, capture->hz);
    meter_run->high_hz = fmax(meter_run->high_hz, capture->hz);
    if (!(step->flags & QP_STEP_MAY_DRIFT) && step->drives[meter_run->channel].gain[1] == 0)
        meter_run->is_unsettled |= !is_tone_settled(capture);
    /* Where a crest is only now and then clipped, samples are hard to predict though none is lost.
     */
    gboolean is_whole =
        keeps_phase(capture) && (step->flags & QP_STEP_MAY_CLIP ||
                                 is_unbroken(capture, step->drives[meter_run->channel].hz[1]));
    return is_whole ? NULL : dropout(meter_run);
}

/* A quantiser may make a faint tone rough, but it leaves its phase alone. */
static gboolean is_faint_tone_whole(Capture *capture, double tone)
{
    double share = tone * tone / qp_windowed_power(capture->samples, capture->n);
    return !(share * fmax(2, (double)capture->n / clear_ratio) > 1) ||
           (keeps_phase(capture) && (share < clean_share || is_unbroken(capture, 0)));
}

static char *validate_step(QpSession *session, size_t index, MeterRun *meter_run)
{
    const QpStep *step = &session->take->steps[index];
    const QpDrive *drive = &step->drives[meter_run->channel];
    size_t n = 0;
    g_autofree double *samples = qp_response_samples(session, index, meter_run->channel, &n);
    double gain = session->take->format.gain * drive->gain[0], hz = gain > 0 ? drive->hz[0] : 0;
    Capture capture = {
        step, samples, n, qp_response_rate_hz(session), hz, gain, meter_run->idle_power};
    double tone = hz > 0 ? tone_in(&capture, 0, n) : 0;
    if (!(step->flags & QP_STEP_MAY_CLIP) &&
        (qp_tone_is_clipped(samples, n, NAN) || (hz > 0 && qp_tone_is_clipped(samples, n, tone))))
        return QP_C_LOCALE_PRINTF(
            _("Channel %u came back clipped. Lower the gain after the equipment, or the level."),
            meter_run->channel + 1);
    /* A gap at either end may be a gate or a mute at work. */
    gboolean is_at_end = FALSE, is_gapped = has_gap(&capture, &is_at_end);
    if (is_gapped && !is_at_end)
        return dropout(meter_run);
    meter_run->is_unsettled |= is_gapped;
    if (step->flags & QP_STEP_MAY_BE_ROUGH)
        return drive->gain[0] < qp_gain(gate_dbfs) && !is_faint_tone_whole(&capture, tone)
                   ? dropout(meter_run)
                   : NULL;
    if (hz > 0)
        return validate_tone(meter_run, &capture, tone);
    if (qp_steps_peak(step, 1, session->n_channels) == 0)
        meter_run->is_unsettled |= !is_silence_settled(&capture);
    return NULL;
}

/* Equipment may cut off the ends of a sweep, but a hole in it is a fault, and so is no tone. */
static char *validate_absences(const MeterRun *meter_run)
{
    for (unsigned i = 0; i < meter_run->absent->len; i++) {
        const QpStep *step = meter_run->absent->pdata[i];
        double hz = step->drives[meter_run->channel].hz[0],
               level_dbfs = qp_db(step->drives[meter_run->channel].gain[0]);
        if ((!meter_run->has_tone && !(step->flags & QP_STEP_MAY_CLIP)) ||
            (hz >= meter_run->low_hz && hz <= meter_run->high_hz && level_dbfs > gate_dbfs))
            return QP_C_LOCALE_PRINTF(
                _("The tone of %.0f Hz at %.0f dBFS did not come back on channel "
                  "%u. A dropout, a gate or a filter may have removed it."),
                hz, level_dbfs, meter_run->channel + 1);
    }
    return NULL;
}

static double idle_power(QpSession *session, unsigned c)
{
    size_t n = (size_t)(0.95 * session->sync.ratio * (double)session->take->mark_frames[0]);
    g_autofree double *samples = g_new(double, n);
    qp_capture_read(session->reply.capture, c, llround(session->sync.offset), n, samples);
    return qp_windowed_power(samples, n);
}

static char *validate_channel(QpSession *session, unsigned c, gboolean *is_unsettled)
{
    g_autoptr(GPtrArray) absent = g_ptr_array_new();
    MeterRun meter_run = {c,     idle_power(session, c), FALSE, FALSE, marks_hz[0], marks_hz[1],
                          absent};
    char *fault = NULL;
    for (size_t i = 0; i < session->take->n_steps && !fault; i++)
        fault = validate_step(session, i, &meter_run);
    *is_unsettled |= meter_run.is_unsettled && !fault;
    return fault ? fault : validate_absences(&meter_run);
}

char *qp_validate_capture(QpSession *session, gboolean *is_unsettled)
{
    unsigned n_back = qp_capture_source(session->reply.capture)->n_channels;
    if (n_back < session->n_channels)
        return QP_C_LOCALE_PRINTF(_("%u channels were sent, but only %u came back."),
                                  session->n_channels, n_back);
    for (unsigned c = 0; c < session->n_channels; c++)
        if (!(session->sync.heard >> c & 1))
            return QP_C_LOCALE_PRINTF(
                _("No signal came back on channel %u. Check its connections."), c + 1);
    char *fault = qp_validate_timing(session);
    for (unsigned c = 0; c < session->n_channels && !fault; c++)
        fault = validate_channel(session, c, is_unsettled);
    for (size_t i = 0; i < session->take->n_steps && !fault; i++)
        if (session->take->steps[i].flags & QP_STEP_IS_PERIODIC)
            fault = qp_synchronous_lock(session, i, is_unsettled);
    return fault;
}
