/* Decides whether a take that came back can be trusted. */
#include "testset/vetting.h"

#include <glib/gi18n.h>

#include "analysis/tone/periodogram.h"
#include "analysis/tone/steady.h"
#include "dsp/decibels.h"
#include "testset/heard.h"
#include "testset/period.h"

static const double slip_frames = 0.5;
/* A level that moves by more than this across a step, and by more than its noise explains. */
static const double settled_db = 0.02, settled_noise_db = 3;

typedef struct {
    double power; /* without DC, relative to a full-scale sine */
    double tone;  /* its amplitude at the step's frequency */
} Part;

static Part measure_part(const double *samples, size_t n, double hz, double rate_hz)
{
    double sum = 0, sum_of_squares = 0, weights = 0;
    for (size_t i = 0; i < n; i++) {
        double place = 2 * ((double)i + 0.5) / (double)n - 1, root = 1 - place * place,
               weight = root * root * root;
        sum += weight * (samples[i] - samples[0]);
        sum_of_squares += weight * (samples[i] - samples[0]) * (samples[i] - samples[0]);
        weights += weight;
    }
    return (Part){2 * (sum_of_squares / weights - sum * sum / (weights * weights)),
                  hz > 0 ? cabs(qp_tone_phasor(samples, n, hz, rate_hz)) : 0};
}

/* Compares the step's two halves: a tone's level, or the noise that follows a louder step. */
static gboolean is_settled(const double *samples, size_t n, double hz, double rate_hz)
{
    Part early = measure_part(samples, n / 2, hz, rate_hz),
         late = measure_part(samples + n / 2, n / 2, hz, rate_hz);
    if (hz == 0)
        return early.power < 1e-16 || qp_power_db(early.power / late.power) < settled_noise_db;
    double noise_share = fmax(0, late.power / (late.tone * late.tone) - 1);
    return !(fabs(qp_db(early.tone / late.tone)) > settled_db + 4 * sqrt(noise_share));
}

static gboolean is_clipped(const double *samples, size_t n, double hz, double rate_hz)
{
    return qp_tone_is_clipped(samples, n, NAN) ||
           (hz > 0 &&
            qp_tone_is_clipped(samples, n, cabs(qp_tone_phasor(samples, n, hz, rate_hz))));
}

/* Where a crest is only now and then clipped, or a block holds less than a cycle, the samples are
 * hard to predict though none is lost. The phase still shows a loss. */
static gboolean is_whole(const double *samples, size_t n, double hz, double rate_hz,
                         gboolean may_clip)
{
    size_t n_least = n - n / 50;
    return qp_steady_in_phase(samples, n, hz, rate_hz).n_frames >= n_least &&
           (may_clip || hz < QP_LOWEST_BAND_HZ ||
            qp_steady_unbroken(samples, n, rate_hz).n_frames >= n_least);
}

static char *vet_step(QpSession *session, size_t index, unsigned c, gboolean *is_unsettled)
{
    const QpStep *step = &session->take->steps[index];
    const QpDrive *drive = &step->drives[c];
    size_t n = 0;
    g_autofree double *samples = qp_heard_samples(session, index, c, &n);
    double rate_hz = qp_heard_rate_hz(session), hz = drive->gain[0] > 0 ? drive->hz[0] : 0;
    if (!(step->flags & QP_STEP_MAY_CLIP) && is_clipped(samples, n, hz, rate_hz))
        return g_strdup_printf(
            _("Channel %u came back clipped. Lower the gain after the equipment, or the level."),
            c + 1);
    /* What the equipment rightly filters out has no waveform to vet. */
    if (step->flags & QP_STEP_MAY_BE_ROUGH || drive->table || hz > 0.47 * rate_hz)
        return NULL;
    if (hz > 0 && !is_whole(samples, n, hz, rate_hz, (step->flags & QP_STEP_MAY_CLIP) != 0))
        return g_strdup_printf(
            _("The tone on channel %u has a dropout: frames were lost, repeated or spoilt."),
            c + 1);
    gboolean is_idle = qp_steps_peak(step, 1, session->n_channels) == 0;
    if (!(step->flags & QP_STEP_MAY_DRIFT) &&
        (is_idle || (drive->gain[1] == 0 && hz * step->seconds > 13)))
        *is_unsettled |= !is_settled(samples, n, hz, rate_hz);
    return NULL;
}

static char *vet_timing(QpSession *session)
{
    const QpSync *sync = &session->sync;
    double ratio = session->reply_rate_hz / session->rate_hz,
           n_frames = (double)session->take->n_frames;
    double latency = sync->offset - session->reply.origin, before = session->latency;
    session->latency = latency;
    if (session->reply.is_spoilt ||
        qp_tape_is_broken(session->reply.tape, (gint64)sync->offset,
                          (gint64)(sync->offset + sync->ratio * n_frames)))
        return g_strdup(_("Audio was lost or spoilt on the way, or the rate changed."));
    double gained = (sync->ratio - ratio) * n_frames;
    if (session->run->link->keeps_latency &&
        (fabs(gained) > slip_frames || fabs(latency - before) > slip_frames))
        return g_strdup_printf(_("The latency slipped by %.1f frames."),
                               fabs(gained) > slip_frames ? gained : latency - before);
    session->clock_ppm = 1e6 * (ratio / sync->ratio - 1);
    return NULL;
}

char *qp_vet_take(QpSession *session, gboolean *is_unsettled)
{
    unsigned n_back = qp_tape_source(session->reply.tape)->n_channels;
    if (n_back < session->n_channels)
        return g_strdup_printf(_("%u channels were sent, but only %u came back."),
                               session->n_channels, n_back);
    for (unsigned c = 0; c < session->n_channels; c++)
        if (!(session->sync.heard >> c & 1))
            return g_strdup_printf(_("No signal came back on channel %u. Check its connections."),
                                   c + 1);
    char *fault = vet_timing(session);
    for (size_t i = 0; i < session->take->n_steps && !fault; i++) {
        for (unsigned c = 0; c < session->n_channels && !fault; c++)
            fault = vet_step(session, i, c, is_unsettled);
        if (!fault && session->take->steps[i].flags & QP_STEP_IS_PERIODIC)
            fault = qp_period_lock(session, i, is_unsettled);
    }
    return fault;
}
