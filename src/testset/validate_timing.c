/* Marks give a take's mean speed. Its tones and each pair of marks tell whether that is a speed,
 * or frames were lost. */

#include <glib/gi18n.h>

#include "base/c_locale_text.h"
#include "dsp/decibels.h"
#include "dsp/sine_fit.h"
#include "testset/response.h"

static const double slip_frames = 0.5;
/* A pitch within the first is a crystal's. Marks out by the second would mistune the filters. */
static const double steady_speed = 5e-6, harmful_speed = 5e-5;
/* A two-hundredth of a frame between the marks of a pair: both ends have one clock. */
static const double locked_speed = 1e-6;
/* A speed that wavers has a mean within its range, or nearly. The two pairs alone may miss most of
 * that range. Marks out by more than any wow put the tones beyond their windows. */
static const double spread_ratio = 10, pairs_ratio = 200, most_wow = 4.5e-3;
/* A window this long still holds a tone that is 0.5 % out, and its phase turns by under half. */
static const double window_cycles = 80, lowest_hz = 400, lowest_dbfs = -45;

enum {
    N_PROBES = 5
};

/* How much faster the tones were than the marks say, as a share. NAN if no tone tells. */
typedef struct {
    double low, high;
} Speeds;

static void probe(Speeds *speeds, const double *samples, size_t n_window, double hz, double rate_hz,
                  double least)
{
    double radians = 2 * M_PI * hz * (double)n_window / rate_hz;
    double complex early = qp_tone_phasor(samples, n_window, hz, rate_hz),
                   late = qp_tone_phasor(samples + n_window, n_window, hz, rate_hz);
    if (fmin(cabs(early), cabs(late)) < least)
        return;
    double speed = carg(late * conj(early) * cexp(-I * radians)) / radians;
    *speeds = (Speeds){fmin(speeds->low, speed), fmax(speeds->high, speed)};
}

static void probe_step(Speeds *speeds, QpSession *session, size_t index, guint64 invalid_channels)
{
    const QpStep *step = &session->take->steps[index];
    unsigned c = 0;
    while (c < session->n_channels && (step->drives[c].gain[0] == 0 || invalid_channels >> c & 1))
        c++;
    if (c == session->n_channels)
        return;
    const QpDrive *drive = &step->drives[c];
    int tone = drive->hz[0] < lowest_hz;
    double hz = drive->hz[tone], rate_hz = qp_response_rate_hz(session);
    if (hz < lowest_hz || hz > 0.42 * rate_hz || drive->gain[tone] < qp_gain(lowest_dbfs))
        return;
    size_t n = 0;
    g_autofree double *samples = qp_response_samples(session, index, c, &n);
    size_t n_window = MIN(n / 3, (size_t)(window_cycles * rate_hz / hz));
    for (size_t i = 0; i < N_PROBES; i++)
        probe(speeds, samples + i * (n - 2 * n_window) / (N_PROBES - 1), n_window, hz, rate_hz,
              0.01 * session->take->format.gain * drive->gain[tone]);
}

static char *slipped(double n_frames)
{
    return QP_C_LOCALE_PRINTF(_("The latency slipped by %+.0f frames."), n_frames);
}

/* Whether the pairs show that both ends have one clock, at which speed the marks are out by
 * `error`. One pair may seem to by chance, so it counts only if the other slipped and nothing else
 * can tell. */
static gboolean pairs_are_locked(const QpSession *session, Speeds pairs, Speeds tones, double error)
{
    double near = fmin(fabs(pairs.low - error), fabs(pairs.high - error));
    double far = fmax(fabs(pairs.low - error), fabs(pairs.high - error));
    if (far < CLAMP(fabs(error) / 4, locked_speed, steady_speed))
        return !(fmax(fabs(tones.low), fabs(tones.high)) < fabs(error) / 2);
    return near < locked_speed && far > harmful_speed && isnan(tones.low) &&
           !(session->take->steps->flags & QP_STEP_IS_PERIODIC);
}

/* By how much the mean of the marks is out, as a share; or 0 if the speed is not steady enough to
 * tell. A slip spoils a pair or a tone, so there are several ways to tell. */
static double error_of_marks(const QpSession *session, Speeds tones, double speed_by_marks)
{
    const QpSync *sync = &session->sync;
    double early = sync->ratio / sync->pair_ratios[0] - 1,
           late = sync->ratio / sync->pair_ratios[1] - 1;
    Speeds pairs = {fmin(early, late), fmax(early, late)};
    double if_locked = 1 / (1 + speed_by_marks) - 1;
    if (pairs_are_locked(session, pairs, tones, if_locked))
        return if_locked;
    if (fmin(fabs(early), fabs(late)) > most_wow)
        return early;
    if (tones.high - tones.low < steady_speed)
        return (tones.low + tones.high) / 2;
    Speeds all = {fmin(pairs.low, tones.low), fmax(pairs.high, tones.high)};
    double spread = all.high - all.low, middle = (all.low + all.high) / 2;
    return spread * (isnan(tones.low) ? pairs_ratio : spread_ratio) < fabs(middle) ? middle : 0;
}

/* A tape's latency moves with its speed. */
static gboolean may_wander(Speeds speeds, double speed_by_marks)
{
    return fmax(fabs(speed_by_marks + speeds.low), fabs(speed_by_marks + speeds.high)) >
           harmful_speed;
}

char *qp_validate_timing(QpSession *session, guint64 invalid_channels)
{
    const QpSync *sync = &session->sync;
    double n_frames = sync->ratio * (double)session->take->n_frames;
    double latency = sync->offset - session->reply.origin, moved = latency - session->latency;
    session->latency = latency;
    if (session->reply.is_invalid ||
        qp_capture_has_discontinuity(session->reply.capture, (gint64)sync->offset,
                                     (gint64)(sync->offset + n_frames)))
        return g_strdup(N_("Audio was lost or spoilt on the way, or the rate changed."));
    Speeds speeds = {NAN, NAN};
    for (size_t i = 0; i < session->take->n_steps; i++)
        probe_step(&speeds, session, i, invalid_channels);
    double speed = session->reply_rate_hz / session->rate_hz / sync->ratio - 1;
    double n_between = sync->ratio * qp_take_n_marked(session->take);
    double gained = -speed * n_between, most = fmax(fabs(gained), fabs(moved));
    session->clock_ppm = 1e6 * speed;
    /* The noise of silence is the same at any latency. */
    if (qp_steps_peak(session->take->steps, session->take->n_steps, session->n_channels) == 0)
        return NULL;
    if (session->run->link->keeps_latency && most > slip_frames && !may_wander(speeds, speed))
        return slipped(fabs(gained) > slip_frames ? gained : moved);
    double error = error_of_marks(session, speeds, speed);
    session->clock_ppm += fabs(error) > steady_speed ? 1e6 * error : 0;
    gboolean is_locked = fabs(speed + error + speed * error) < locked_speed;
    gboolean has_slipped =
        is_locked ? fabs(error) > 2 * locked_speed && fabs(error) * n_between > slip_frames
                  : fabs(error) > harmful_speed && fabs(error) * n_between > 2;
    return has_slipped ? slipped(error * n_between) : NULL;
}
