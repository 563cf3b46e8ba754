/* Tells lost audio from the other things that interrupt a tone. */
#include "analysis/tone/interruptions.h"

#include "analysis/dropout/residual.h"
#include "analysis/tone/track.h"
#include "base/warning.h"
#include "dsp/decibels.h"
#include "dsp/statistics.h"

static const double window_s = 0.05;
/* A tone has gone if it falls to this share of what it is both before and after. */
static const double gap_share = 0.15;
/* A slip is nearly seven standard deviations of Gaussian jitter, and a quarter of a frame. */
static const double slip_ratio = 10, least_slip = 0.25;
/* The highest of many windows of Gaussian noise is under twice their median peak. */
static const double click_ratio = 3;
/* A codec spreads an error over its frame, so the peak is under this many times what a twentieth
 * of the residuals around it reach. It is also under these shares of the tone. */
static const double sudden_ratio = 6, codec_residual = 0.2, codec_dip = 0.1;
/* AAC and Opus make sudden errors too, of up to a quarter of this share. They also move the
 * amplitude, so a smaller click counts only if it is this many times any change of that. */
static const double small_click = 2e-3, small_click_ratio = 30;
/* Pitches that are further apart than this are two tones. */
static const double same_pitch_share = 1e-3;
/* Crackle is several clicks that take less than this share from the tone, and are mostly over in a
 * quarter of this time. */
static const double crackle_dip = 0.02, crackle_s = 0.004;
static const unsigned least_crackles = 3;
/* A step of level leaves a residual of up to three times its size. */
static const double step_ratio = 4;
/* A change of level this near either end is the tone's own fade. */
static const double fade_s = 0.3;
/* Amplitudes that are further apart than this are two levels. */
static const double same_level_db = 0.5;
/* A departure from the usual amplitude counts if it is of this much, however brief. */
static const double dip_db = 1;

/* The median, and how far the others are from it. */
typedef struct {
    double usual, usual_change, most_change;
} Amplitude;

/* It keeps clear of the fades, or of a third at each end of a short tone. */
static Amplitude amplitude_of(const QpTrack *track, double rate_hz)
{
    size_t n_fade = MIN((size_t)(fade_s * rate_hz) / track->n_hop, track->n_phasors / 3);
    size_t n = track->n_phasors - 2 * n_fade;
    g_autofree double *values = g_new(double, n);
    for (size_t h = 0; h < n; h++)
        values[h] = cabs(track->phasors[n_fade + h]);
    double usual = qp_median(values, n), usual_change = qp_median_deviation(values, n);
    return (Amplitude){usual, usual_change, qp_peak(values, n)};
}

static gboolean has_dip(Amplitude amplitude)
{
    return amplitude.most_change >
           fmax(amplitude.usual * (1 - qp_gain(-dip_db)), slip_ratio * amplitude.usual_change);
}

/* These are the nearest phasors to one that are clear of all that its window holds. */
static double complex before(const QpTrack *track, size_t h)
{
    return track->phasors[h - MIN(h, QP_HOPS_PER_WINDOW)];
}

static double complex after(const QpTrack *track, size_t h)
{
    return track->phasors[MIN(h + QP_HOPS_PER_WINDOW, track->n_phasors - 1)];
}

static gboolean has_gap(const QpTrack *track)
{
    double highest = 0, lowest_in_gap = INFINITY;
    for (size_t h = 0; h < track->n_phasors; h++) {
        double amplitude = cabs(track->phasors[h]);
        if (gap_share * amplitude > lowest_in_gap && amplitude > gap_share * highest)
            return TRUE;
        highest = fmax(highest, amplitude);
        if (amplitude < gap_share * highest)
            lowest_in_gap = fmin(lowest_in_gap, amplitude);
    }
    return FALSE;
}

/* Lost frames move the phase for good. After a step of level or a codec's error, it comes back. */
static gboolean has_slip(const QpTrack *track, double radians_per_frame)
{
    const double complex *z = track->phasors;
    size_t n_half = QP_HOPS_PER_WINDOW / 2, n = track->n_phasors - n_half;
    g_autofree double *steps = g_new(double, n);
    for (size_t h = 0; h < n; h++)
        steps[h] = carg(z[h + n_half] * conj(z[h]));
    double usual = qp_median(steps, n);
    double limit = fmax(slip_ratio * qp_median_deviation(steps, n), least_slip * radians_per_frame);
    for (size_t h = QP_HOPS_PER_WINDOW; h + QP_HOPS_PER_WINDOW < n; h++) {
        double complex early = before(track, h), late = after(track, h + n_half);
        double lasting = fabs(carg(late * conj(early) * cexp(-5 * I * usual)));
        if (steps[h] > limit && lasting > fmax(limit, steps[h] / 2) &&
            fmin(cabs(early), cabs(late)) > gap_share * fmax(cabs(early), cabs(late)) &&
            cabs(early) > gap_share * cabs(z[0]))
            return TRUE;
    }
    return FALSE;
}

static gboolean is_sudden(const double *samples, size_t n_frames, double factor, double peak)
{
    size_t n_like = 0;
    for (size_t i = QP_PREDICTOR_FRAMES; i < n_frames; i++)
        n_like += sudden_ratio * qp_residual_at(samples, i, factor) > peak;
    return n_like < n_frames / 20;
}

static gboolean has_pitch_step(QpToneCapture tone, const QpTrack *track, size_t h)
{
    double complex early = before(track, h) * conj(before(track, h - 1));
    double complex late = after(track, h + 1) * conj(after(track, h));
    double radians_per_hop = 2 * M_PI * tone.hz * (double)track->n_hop / tone.rate_hz;
    return h > QP_HOPS_PER_WINDOW && h + QP_HOPS_PER_WINDOW + 1 < track->n_phasors &&
           fabs(carg(late * conj(early))) > same_pitch_share * radians_per_hop;
}

/* `peak` is the largest residual in the middle hop of a window. */
static unsigned judge_click(QpToneCapture tone, const QpTrack *track, Amplitude amplitude, size_t h,
                            double peak)
{
    double early = cabs(before(track, h)), late = cabs(after(track, h)), least = fmin(early, late);
    gboolean is_mild =
        peak < codec_residual * least && cabs(track->phasors[h]) > (1 - codec_dip) * least;
    if (is_mild && !is_sudden(tone.samples + h * track->n_hop, QP_HOPS_PER_WINDOW * track->n_hop,
                              qp_predictor_factor(tone.hz, tone.rate_hz), peak))
        return 0;
    if (peak < small_click * least && peak < small_click_ratio * amplitude.most_change)
        return has_pitch_step(tone, track, h) ? QP_WARNING_UNSETTLED : 0;
    if (peak > step_ratio * fabs(late - early))
        return QP_WARNING_DROPOUT;
    size_t n_from_end = MIN(h, track->n_phasors - h) * track->n_hop;
    return (double)n_from_end > fade_s * tone.rate_hz ? QP_WARNING_UNSETTLED : 0;
}

static gboolean is_shallow(const QpTrack *track, size_t h)
{
    double least = fmin(cabs(before(track, h)), cabs(after(track, h)));
    return cabs(track->phasors[h]) > (1 - crackle_dip) * least;
}

/* Whether the tone goes on after a click as it was, judged by the cycles before it. */
static gboolean resumes(QpToneCapture tone, QpResidual click)
{
    size_t n_lag = (size_t)round(ceil(crackle_s * tone.hz) * tone.rate_hz / tone.hz);
    if (click.frame < 2 * n_lag || click.frame + n_lag > tone.n_frames)
        return FALSE;
    double factor = 2 * cos(2 * M_PI * tone.hz * (double)n_lag / tone.rate_hz), most = 0;
    const double *x = tone.samples;
    for (size_t i = click.frame - 3 * n_lag / 4; i < click.frame - n_lag / 4; i++)
        most = fmax(most, fabs(x[i + n_lag] - factor * x[i] + x[i - n_lag]));
    return step_ratio * most < click.size;
}

static QpResidual largest_in_hop(QpToneCapture tone, const QpTrack *track, size_t h)
{
    size_t first = 3 * track->n_hop / 2 + h * track->n_hop;
    return qp_largest_residual(tone.samples, first, first + track->n_hop,
                               qp_predictor_factor(tone.hz, tone.rate_hz));
}

static unsigned judge_clicks(QpToneCapture tone, const QpTrack *track, Amplitude amplitude,
                             gboolean are_frequent)
{
    size_t n = track->n_phasors, n_windows = n / QP_HOPS_PER_WINDOW;
    g_autofree double *peaks = g_new(double, n), *window_peaks = g_new(double, n_windows);
    for (size_t h = 0; h < n; h++)
        peaks[h] = largest_in_hop(tone, track, h).size;
    for (size_t w = 0; w < n_windows; w++)
        window_peaks[w] = qp_peak(peaks + w * QP_HOPS_PER_WINDOW, QP_HOPS_PER_WINDOW);
    double limit = are_frequent ? 0 : click_ratio * qp_median(window_peaks, n_windows);
    unsigned warnings = 0, n_shallow = 0, n_crackles = 0;
    for (size_t h = QP_HOPS_PER_WINDOW / 2; h + QP_HOPS_PER_WINDOW / 2 < n; h++) {
        unsigned click = peaks[h] > limit ? judge_click(tone, track, amplitude, h, peaks[h]) : 0;
        if (click == QP_WARNING_DROPOUT && is_shallow(track, h)) {
            n_shallow++;
            n_crackles += resumes(tone, largest_in_hop(tone, track, h));
        } else {
            warnings |= click;
        }
    }
    if (n_shallow == 0)
        return warnings;
    /* Only a tone that wanders can have come from a disc. */
    gboolean is_crackle = n_crackles >= least_crackles && 2 * n_crackles > n_shallow &&
                          qp_tone_wander(tone, window_s) > 0;
    return warnings | (is_crackle ? QP_WARNING_UNSETTLED : QP_WARNING_DROPOUT);
}

/* A level is the mean of four windows, in which the beat with hum leaves little. */
static gboolean has_two_levels(const QpTrack *track)
{
    size_t n_mean = (size_t)4 * QP_HOPS_PER_WINDOW, n = track->n_phasors / n_mean;
    g_autofree double *levels = g_new0(double, n);
    for (size_t h = 0; h < n * n_mean; h++)
        levels[h / n_mean] += cabs(track->phasors[h]);
    return qp_db(qp_quantile(levels, n, 0.9) / qp_quantile(levels, n, 0.1)) > same_level_db;
}

static unsigned judge(QpToneCapture tone, gboolean are_frequent)
{
    g_autofree QpTrack *track = qp_track_new(tone, window_s);
    if (track->n_phasors < QP_HOPS_PER_WINDOW || has_gap(track) ||
        has_slip(track, 2 * M_PI * tone.hz / tone.rate_hz))
        return QP_WARNING_DROPOUT;
    Amplitude amplitude = amplitude_of(track, tone.rate_hz);
    unsigned warnings = judge_clicks(tone, track, amplitude, are_frequent);
    if (warnings & QP_WARNING_DROPOUT)
        return QP_WARNING_DROPOUT;
    return has_two_levels(track) || has_dip(amplitude) ? QP_WARNING_UNSETTLED : warnings;
}

unsigned qp_tone_judge_interruptions(QpToneCapture tone)
{
    return judge(tone, FALSE);
}

unsigned qp_tone_judge_repeated_interruptions(QpToneCapture tone)
{
    return qp_tone_has_repeated_dropouts(tone, 0) ? judge(tone, TRUE) : 0;
}
