/* Decides whether a take that came back can be trusted. */

#include <glib/gi18n.h>

#include "analysis/dropout/detector.h"
#include "analysis/tone/reading.h"
#include "base/c_locale_text.h"
#include "dsp/decibels.h"
#include "dsp/sine_fit.h"
#include "dsp/statistics.h"
#include "dsp/window.h"
#include "testset/response.h"
#include "testset/synchronous_fft.h"

/* A level that moves by more than this across a step, and by more than its noise explains. */
static const double settled_db = 0.02, settled_noise_db = 3;
/* Below this, hum and rumble get into a tone's own filter, and make noise seem to swell. */
static const double rumble_hz = 400;
/* Whatever passed the marks passes this band, and no gate is set above this level. */
static const double marks_hz[2] = {600, 3000}, gate_dbfs = -45;
/* A faint tone that is this much of what came back spans several steps of any quantiser. */
static const double clean_share = 0.93;
/* This puts a tone 15 dB above white noise in each reading of its phase. */
static const double clear_ratio = 4000;
/* Rounding and dither cannot take this to full scale. */
static const double roomy_peak = 0.99;

/* -60 dBFS: more than the noise of an open input. */
static const double sound_power = 1e-6;

/* What is known of one channel's tones so far. */
typedef struct {
    unsigned index;
    const double *idle; /* what came back before the first mark */
    size_t n_idle;
    double idle_power;
    gboolean is_unsettled;
    gboolean has_tone;
    double low_hz, high_hz; /* tones between these came back */
    GPtrArray *absent;      /* of QpStep */
} Channel;

static double tone_in(const QpToneCapture *capture, size_t first, size_t n)
{
    return cabs(qp_tone_phasor(capture->samples + first, n, capture->hz, capture->rate_hz));
}

/* Compares the step's two halves. */
static gboolean is_tone_settled(const QpToneCapture *capture, double idle_power)
{
    size_t n = capture->n_frames / 2;
    double early = tone_in(capture, 0, n), late = tone_in(capture, n, n);
    double change_db = fabs(qp_db(early / late));
    /* Wow takes a high tone out of its filter, but leaves its power alone. */
    if (!(change_db > settled_db) ||
        fabs(qp_power_db(qp_windowed_power(capture->samples, n) /
                         qp_windowed_power(capture->samples + n, n))) < settled_db / 2)
        return TRUE;
    double noise =
        sqrt(qp_power_without_tone(capture->samples + n, n, capture->hz, capture->rate_hz));
    double doubt = capture->hz < rumble_hz ? 20 * (noise + sqrt(idle_power)) : 5 * noise;
    return change_db < settled_db + doubt / late;
}

/* The same for the noise that follows a louder step. It takes the rumble out of the samples. */
static gboolean is_silence_settled(double *samples, size_t n_frames, double rate_hz)
{
    double share = -expm1(-M_PI * rumble_hz / rate_hz), rumble = samples[0];
    for (size_t i = 0; i < n_frames; i++) {
        rumble = qp_flush_denormal(rumble + share * (samples[i] - rumble));
        samples[i] -= rumble;
    }
    size_t n = n_frames / 2;
    double early = qp_windowed_power(samples, n), late = qp_windowed_power(samples + n, n);
    return early < 1e-16 || qp_power_db(early / late) < settled_noise_db;
}

/* All is 100 dB down; or the tone is lost in noise that is the idle noise, or is 40 dB down. */
static gboolean is_absent(const QpToneCapture *capture, double tone, double gain, double idle_power)
{
    double power = qp_windowed_power(capture->samples, capture->n_frames);
    return power < 1e-10 * gain * gain ||
           (power < fmax(4 * idle_power, 1e-4 * gain * gain) &&
            tone * tone * (double)capture->n_frames < 20 * QP_PHASOR_NOISE_BINS * power);
}

static char *dropout(const Channel *channel)
{
    return QP_C_LOCALE_PRINTF(_("Channel %u has a dropout: frames were lost, repeated or spoilt."),
                              channel->index + 1);
}

static char *validate_tone(Channel *channel, const QpStep *step, const QpToneCapture *capture,
                           double tone, double gain)
{
    if (capture->hz > capture->rate_hz / 2 || is_absent(capture, tone, gain, channel->idle_power)) {
        g_ptr_array_add(channel->absent, (void *)step);
        return NULL;
    }
    channel->has_tone = TRUE;
    /* An anti-alias filter leaves no waveform to validate. */
    if (capture->hz > 0.47 * capture->rate_hz)
        return NULL;
    channel->low_hz = fmin(channel->low_hz, capture->hz);
    channel->high_hz = fmax(channel->high_hz, capture->hz);
    if (!(step->flags & QP_STEP_MAY_DRIFT) && step->drives[channel->index].gain[1] == 0)
        channel->is_unsettled |= !is_tone_settled(capture, channel->idle_power);
    QpToneContext context = {step->drives[channel->index].hz[1], step->flags & QP_STEP_MAY_CLIP,
                             channel->idle, channel->n_idle};
    return qp_tone_has_dropout(*capture, &context) ? dropout(channel) : NULL;
}

/* A quantiser may make a faint tone rough, but it leaves its phase alone. */
static char *validate_faint_tone(const Channel *channel, const QpToneCapture *capture, double tone)
{
    double share = tone * tone / qp_windowed_power(capture->samples, capture->n_frames);
    double averaging = capture->hz < rumble_hz ? 0 : (double)capture->n_frames / clear_ratio;
    gboolean is_clear = share * fmax(2, averaging) > 1;
    QpToneContext context = {0, share < clean_share, channel->idle, channel->n_idle};
    return is_clear && qp_tone_has_dropout(*capture, &context) ? dropout(channel) : NULL;
}

/* The pause after a burst is no gap. */
static gboolean has_pause(const QpDrive *drive)
{
    return drive->n_table > 16 && qp_peak(drive->table + drive->n_table - 16, 16) == 0;
}

/* High tones and noise clip with no flat top. Tones are then too big to fit, and a waveform that
 * was sent with room to spare ends just at full scale. */
static gboolean is_clipped(const QpDrive *drive, double gain, QpToneCapture capture, double tone)
{
    double crest = tone;
    if (drive->table && gain * qp_peak(drive->table, drive->n_table) < roomy_peak) {
        crest = INFINITY;
    } else if (drive->gain[1] > 0) {
        capture.hz = drive->hz[1];
        crest += tone_in(&capture, 0, capture.n_frames);
    }
    return qp_tone_is_clipped(capture.samples, capture.n_frames, crest);
}

static char *validate_step(QpSession *session, size_t index, Channel *channel)
{
    const QpStep *step = &session->take->steps[index];
    const QpDrive *drive = &step->drives[channel->index];
    size_t n = 0;
    g_autofree double *samples = qp_response_samples(session, index, channel->index, &n);
    double gain = session->take->format.gain * drive->gain[0], hz = gain > 0 ? drive->hz[0] : 0;
    QpToneCapture capture = {samples, n, hz, qp_response_rate_hz(session)};
    double tone = hz > 0 ? tone_in(&capture, 0, n) : 0;
    if (!(step->flags & QP_STEP_MAY_CLIP) && is_clipped(drive, gain, capture, tone))
        return QP_C_LOCALE_PRINTF(
            _("Channel %u came back clipped. Lower the gain after the equipment, or the level."),
            channel->index + 1);
    QpGap gap = has_pause(drive) ? QP_GAP_NONE : qp_gap_find(samples, n);
    if (gap == QP_GAP_INSIDE)
        return dropout(channel);
    channel->is_unsettled |= gap == QP_GAP_AT_EDGE;
    if (step->flags & QP_STEP_MAY_BE_ROUGH)
        return drive->gain[0] < qp_gain(gate_dbfs) ? validate_faint_tone(channel, &capture, tone)
                                                   : NULL;
    if (hz > 0)
        return validate_tone(channel, step, &capture, tone, gain);
    if (qp_steps_peak(step, 1, session->n_channels) == 0)
        channel->is_unsettled |= !is_silence_settled(samples, n, capture.rate_hz);
    return NULL;
}

/* Equipment may cut off the ends of a sweep, or two tones at the band edge, which their method then
 * reports. A hole in a sweep is a fault, and so is no tone. */
static char *validate_absences(const Channel *channel)
{
    for (unsigned i = 0; i < channel->absent->len; i++) {
        const QpStep *step = channel->absent->pdata[i];
        double hz = step->drives[channel->index].hz[0],
               level_dbfs = qp_db(step->drives[channel->index].gain[0]);
        gboolean is_high_twin = step->drives[channel->index].gain[1] > 0 && hz > marks_hz[1];
        if ((!channel->has_tone && !is_high_twin && !(step->flags & QP_STEP_MAY_CLIP)) ||
            (hz >= channel->low_hz && hz <= channel->high_hz && level_dbfs > gate_dbfs))
            return QP_C_LOCALE_PRINTF(
                _("The tone of %.0f Hz at %.0f dBFS did not come back on channel "
                  "%u. A dropout, a gate or a filter may have removed it."),
                hz, level_dbfs, channel->index + 1);
    }
    return NULL;
}

static char *validate_channel(QpSession *session, unsigned c, gboolean *is_unsettled)
{
    g_autoptr(GPtrArray) absent = g_ptr_array_new();
    size_t n = 0;
    g_autofree double *idle = qp_response_lead_in(session, c, &n);
    Channel channel = {c,           idle,  n, qp_windowed_power(idle, n), .low_hz = marks_hz[0],
                       marks_hz[1], absent};
    char *fault = NULL;
    for (size_t i = 0; i < session->take->n_steps && !fault; i++)
        fault = validate_step(session, i, &channel);
    *is_unsettled |= channel.is_unsettled && !fault;
    return fault ? fault : validate_absences(&channel);
}

static char *validate_marks(QpSession *session, unsigned c)
{
    unsigned n_back = qp_capture_source(session->reply.capture)->n_channels;
    if (c >= n_back)
        return QP_C_LOCALE_PRINTF(_("%u channels were sent, but only %u came back."),
                                  session->n_channels, n_back);
    if (session->sync.marked_channels >> c & 1)
        return NULL;
    size_t n = 0;
    g_autofree double *idle = qp_response_lead_in(session, c, &n);
    if (qp_windowed_power(idle, n) > sound_power)
        return QP_C_LOCALE_PRINTF(
            _("Channel %u carries sound, but not the stimulus. Check its connections."), c + 1);
    return QP_C_LOCALE_PRINTF(_("No signal came back on channel %u. Check its connections."),
                              c + 1);
}

void qp_validate_capture(QpSession *session, QpTakeFaults *faults)
{
    for (unsigned c = 0; c < session->n_channels; c++)
        if (!(faults->invalid_channels >> c & 1))
            qp_take_faults_add(faults, (guint64)1 << c, validate_marks(session, c));
    qp_take_faults_add(faults, G_MAXUINT64, qp_validate_timing(session, faults->invalid_channels));
    for (unsigned c = 0; c < session->n_channels; c++)
        if (!(faults->invalid_channels >> c & 1))
            qp_take_faults_add(faults, (guint64)1 << c,
                               validate_channel(session, c, &faults->is_unsettled));
    for (size_t i = 0; i < session->take->n_steps; i++)
        if (session->take->steps[i].flags & QP_STEP_IS_PERIODIC)
            qp_synchronous_lock(session, i, faults);
}
