/* Says which lines of a spectrum are the test signal. */
#include "analysis/tone/lines.h"

#include <stdlib.h>

#include "analysis/spectrum/periodogram.h"
#include "dsp/decibels.h"

enum {
    MOST_LINES = 64,
    MOST_HUM_ORDER = 24,
    CORE_BINS = 4, /* all of a steady line is within these, and under half of a lobe of noise */
};

/* A tone stands this far above the noise in its lobe, and is this much of what is in the band. */
static const double prominence = 30, least_share = 0.05, core_share = 0.75;
/* Lines further below the strongest than this decide nothing. */
static const double range_db = 30;
/* A line within this of the tone is its rival. */
static const double rival_db = 10;
/* Hum and rumble give way to a line that is up to this much weaker. Below the band, that is no
 * guess. */
static const double hum_db = 20;
/* Hum is at one of the first harmonics of 50 or 60 Hz. */
static const double mains_hz[] = {50, 60};
static const double mains_share = 0.01, highest_rumble_hz = 100;
/* A low line is more likely hum or rumble than a test tone if it is below this. */
static const double loudest_hum_dbfs = -35;
/* A multitone spans two octaves and goes above the notes of a chord, or else spans five. */
static const double highest_note_hz = 2500, multitone_ratio = 3.9, chord_ratio = 32;
/* Half of its tones are within this of their neighbours. */
static const double smooth_db = 1.5, smooth_db_per_octave = 6;
/* A line far below the strongest counts as this much further from a frequency that is named. */
static const double faint_db = 40, distance_per_db = 0.002;
/* A line that is further from it, or further below the strongest, may be another tone or a spur. */
static const double named_share = 0.1, faintest_named_db = 80;
/* Television's line frequency and the pilot of FM stereo are above this. */
static const double lowest_whistle_hz = 15500;
/* Flutter is modulation at up to 200 Hz (IEC 60386). */
static const double highest_flutter_hz = 200;

/* The strongest first. */
typedef struct {
    size_t n;
    QpLobe lobes[MOST_LINES + 3];
} Lines;

void qp_power_set_spread(QpPower *power, double spread_hz)
{
    power->n_lobe = QP_TONE_LOBE_BINS + (size_t)round(fmax(spread_hz, 0) / power->bin_hz);
}

double qp_tone_notch_spread_hz(QpToneLines lines)
{
    double wow_hz = QP_WANDER_REACH * lines.wander * lines.hz;
    double standard_hz = lines.hz / (2 * QP_STANDARD_NOTCH_Q) - QP_LOWEST_TONE_HZ;
    gboolean has_flutter = lines.kind == QP_TONE_SINGLE && lines.wander > 0;
    return wow_hz + (has_flutter ? CLAMP(standard_hz, 0, highest_flutter_hz) : 0);
}

gboolean qp_lobe_stands_out(const QpPower *power, QpLobe lobe)
{
    return lobe.power > 0 && lobe.power > prominence * qp_power_lobe_noise(power, lobe.hz);
}

static double db_over(QpLobe lobe, QpLobe other)
{
    return qp_power_db(lobe.power / other.power);
}

/* Flutter has like sidebands on both sides of the tone, and hum has no such image. */
static void move_hum(QpPower *hum, QpPower *power, double hz, double tone_hz)
{
    QpLobe lobe = qp_power_lobe(power, hz);
    if (!qp_lobe_stands_out(power, lobe) ||
        !(db_over(lobe, qp_power_lobe(power, 2 * tone_hz - hz)) > rival_db))
        return;
    size_t middle = (size_t)round(hz / power->bin_hz);
    size_t end = MIN(middle + power->n_lobe + 1, power->n_bins);
    for (size_t k = middle - MIN(middle, power->n_lobe); k < end; k++) {
        hum->bins[k] += power->bins[k];
        power->bins[k] = 0;
    }
}

QpPower *qp_hum_take_from_notch(QpPower *power, QpToneLines lines)
{
    QpPower *hum = qp_power_new(power->n_bins, power->bin_hz, power->n_lobe);
    double lobe_hz = QP_TONE_LOBE_BINS * power->bin_hz;
    double near_hz =
        QP_WANDER_REACH * lines.wander * lines.hz + lobe_hz + CORE_BINS * power->bin_hz;
    double far_hz = qp_tone_notch_spread_hz(lines) + lobe_hz + CORE_BINS * power->bin_hz;
    size_t n_lobe = power->n_lobe;
    power->n_lobe = CORE_BINS + 1;
    for (size_t i = 0; i < G_N_ELEMENTS(mains_hz); i++)
        for (unsigned order = 1; order <= MOST_HUM_ORDER; order++) {
            double hz = order * mains_hz[i], apart_hz = fabs(hz - lines.hz);
            if (apart_hz > near_hz && apart_hz < far_hz)
                move_hum(hum, power, hz, lines.hz);
        }
    power->n_lobe = n_lobe;
    return hum;
}

/* Takes the highest peak of a band out of `rest`, and keeps it if it is a line of `whole`. */
static QpLobe take_peak(Lines *lines, QpPower *rest, QpPower *whole, double low_hz, double high_hz,
                        double wander)
{
    qp_power_set_spread(rest, 0);
    QpLobe lobe = qp_power_strongest(rest, low_hz, high_hz);
    if (!(lobe.power > 0))
        return lobe;
    qp_power_set_spread(rest, QP_WANDER_REACH * wander * lobe.hz);
    lobe = qp_power_lobe(rest, qp_power_lobe(rest, lobe.hz).hz);
    whole->n_lobe = rest->n_lobe - (QP_TONE_LOBE_BINS - CORE_BINS);
    gboolean is_narrow = qp_power_lobe(whole, lobe.hz).power > core_share * lobe.power;
    whole->n_lobe = rest->n_lobe;
    qp_power_remove(rest, lobe.hz);
    if (is_narrow && lobe.hz > 0.9 * low_hz && qp_lobe_stands_out(whole, lobe)) {
        size_t i = lines->n++;
        for (; i > 0 && lines->lobes[i - 1].power < lobe.power; i--)
            lines->lobes[i] = lines->lobes[i - 1];
        lines->lobes[i] = lobe;
    }
    return lobe;
}

/* Above the band only two peaks are tried, since a converter's shaped noise may be there. */
static Lines find_lines(const QpPower *power, double wander, const QpToneSettings *settings)
{
    g_autofree QpPower *rest = qp_power_copy(power), *whole = qp_power_copy(power);
    double lobe_hz = (double)power->n_lobe * power->bin_hz, named_hz = settings->frequency_hz;
    double low_hz = fmax(QP_LOWEST_TONE_HZ, lobe_hz);
    double top_hz = (double)(power->n_bins - 1) * power->bin_hz - lobe_hz;
    Lines lines = {0};
    for (size_t i = 0; i < MOST_LINES; i++) {
        QpLobe peak =
            take_peak(&lines, rest, whole, low_hz, fmin(top_hz, settings->band_edge_hz), wander);
        if (lines.n > 0 && db_over(lines.lobes[0], peak) > (named_hz > 0 ? 2 : 1) * range_db)
            break;
    }
    for (size_t i = 0; i < 2; i++)
        take_peak(&lines, rest, whole, settings->band_edge_hz, top_hz, wander);
    if (named_hz > 0)
        take_peak(&lines, rest, whole, 0.99 * named_hz, fmin(top_hz, 1.01 * named_hz), wander);
    return lines;
}

static QpLobe nearest(const Lines *lines, double hz)
{
    QpLobe best = lines->lobes[0];
    double least = INFINITY;
    for (const QpLobe *line = lines->lobes; line < lines->lobes + lines->n; line++) {
        double distance = fabs(line->hz - hz) / hz +
                          distance_per_db * fmax(0, db_over(lines->lobes[0], *line) - faint_db);
        best = distance < least ? *line : best;
        least = fmin(distance, least);
    }
    return best;
}

/* Harmonics fall with their order, and a high one comes with those just below it. So 1 kHz is not
 * taken for the twentieth harmonic of hum. */
static gboolean is_harmonic(const QpPower *power, QpLobe line, QpLobe of, double wander)
{
    double order = round(line.hz / of.hz), spread_hz = QP_WANDER_REACH * wander * line.hz;
    double reach_hz = fmin(spread_hz + QP_TONE_LOBE_BINS * power->bin_hz, of.hz / 2);
    if (order < 2 || fabs(line.hz - order * of.hz) > reach_hz / 2 ||
        line.power > 2 * of.power / pow(order, 1.5))
        return FALSE;
    double below = qp_power_band(power, (order - 1) * of.hz - reach_hz,
                                 (order - 1) * of.hz + reach_hz, QP_WEIGHTING_NONE) +
                   qp_power_band(power, (order - 2) * of.hz - reach_hz,
                                 (order - 2) * of.hz + reach_hz, QP_WEIGHTING_NONE);
    return order <= 5 || qp_power_db(line.power / below) < rival_db;
}

static Lines without_harmonics(const QpPower *power, const Lines *lines, double wander)
{
    Lines kept = {0};
    for (const QpLobe *line = lines->lobes; line < lines->lobes + lines->n; line++) {
        gboolean is_kept = db_over(lines->lobes[0], *line) < range_db;
        for (size_t i = 0; i < kept.n && is_kept; i++)
            is_kept = !is_harmonic(power, *line, kept.lobes[i], wander);
        if (is_kept)
            kept.lobes[kept.n++] = *line;
    }
    return kept;
}

gboolean qp_is_mains_harmonic(double hz, double highest_order)
{
    for (size_t i = 0; i < G_N_ELEMENTS(mains_hz); i++)
        if (round(hz / mains_hz[i]) <= highest_order &&
            fabs(remainder(hz, mains_hz[i])) < mains_share * hz)
            return TRUE;
    return FALSE;
}

static gboolean is_mains(double hz)
{
    return hz < QP_HIGHEST_HUM_HZ && qp_is_mains_harmonic(hz, MOST_HUM_ORDER);
}

static gboolean is_subsonic(double hz)
{
    return hz < 0.999 * QP_LOWEST_BAND_HZ;
}

static gboolean is_faint(QpLobe line)
{
    return qp_power_db(line.power) < loudest_hum_dbfs;
}

static gboolean may_be_hum_or_rumble(QpLobe line)
{
    return is_subsonic(line.hz) || is_mains(line.hz) ||
           (line.hz < highest_rumble_hz && is_faint(line));
}

static Lines without_hum_and_rumble(const Lines *lines)
{
    Lines kept = {0};
    for (const QpLobe *line = lines->lobes; line < lines->lobes + lines->n; line++)
        if (!may_be_hum_or_rumble(*line))
            kept.lobes[kept.n++] = *line;
    return kept;
}

/* The CCIF and DFD pairs are of one level. SMPTE's and DIN's are from 1:1 to 10:1. */
static QpToneKind kind_of_pair(QpLobe low, QpLobe high)
{
    double db = db_over(low, high);
    if (low.hz > QP_HIGHEST_HUM_HZ && high.hz < 1.55 * low.hz && high.hz - low.hz > 30 &&
        fabs(db) < 6)
        return QP_TONE_CLOSE_TWIN;
    if (is_subsonic(low.hz) || low.hz > 510 || high.hz < fmax(1950, 7 * low.hz) || db < -4 ||
        db > 26)
        return QP_TONE_SINGLE;
    gboolean may_be_stray =
        (may_be_hum_or_rumble(low) && is_faint(low)) || high.hz > lowest_whistle_hz;
    return may_be_stray && fabs(db - qp_db(4)) > 1 ? QP_TONE_SINGLE : QP_TONE_SPREAD_TWIN;
}

/* The two strongest, if they have four times the power of all else but hum and rumble. */
static QpToneLines find_pair(const Lines *lines, const Lines *with_harmonics)
{
    const QpLobe *lobes = lines->lobes;
    if (lines->n < 2)
        return (QpToneLines){.kind = QP_TONE_SINGLE};
    Lines others = without_hum_and_rumble(with_harmonics);
    double rest = 0;
    for (const QpLobe *line = others.lobes; line < others.lobes + others.n; line++)
        rest += line->hz != lobes[0].hz && line->hz != lobes[1].hz ? line->power : 0;
    gboolean has_third = lines->n > 2 && !may_be_hum_or_rumble(lobes[2]) &&
                         db_over(lobes[1], lobes[2]) < rival_db / 2;
    if (has_third || 4 * rest > lobes[0].power + lobes[1].power)
        return (QpToneLines){.kind = QP_TONE_SINGLE};
    QpLobe low = lobes[lobes[1].hz < lobes[0].hz], high = lobes[lobes[1].hz > lobes[0].hz];
    return (QpToneLines){kind_of_pair(low, high), low.hz, .upper_hz = high.hz};
}

static size_t count_within(const Lines *lines, double db)
{
    size_t n = 0;
    while (n < lines->n && db_over(lines->lobes[0], lines->lobes[n]) < db)
        n++;
    return n;
}

static int compare_hz(const void *a, const void *b)
{
    return (int)copysign(1, ((const QpLobe *)a)->hz - ((const QpLobe *)b)->hz);
}

/* It may have come through a filter, but its levels still follow a smoother curve than the
 * partials of an instrument do. */
static gboolean is_multitone(Lines lines)
{
    QpLobe *lobes = lines.lobes;
    qsort(lobes, lines.n, sizeof *lobes, compare_hz);
    size_t n_smooth = 0;
    for (size_t i = 1; i < lines.n; i++)
        n_smooth += fabs(db_over(lobes[i], lobes[i - 1])) <
                    smooth_db + smooth_db_per_octave * log2(lobes[i].hz / lobes[i - 1].hz);
    double high_hz = lobes[lines.n - 1].hz;
    double ratio = high_hz / lobes[0].hz;
    return lines.n >= 3 && 2 * n_smooth >= lines.n - 1 &&
           ratio > (high_hz > highest_note_hz ? multitone_ratio : chord_ratio);
}

static QpToneLines choose_unnamed(const Lines *all, const Lines *with_harmonics)
{
    Lines others = without_hum_and_rumble(all);
    const Lines *lines = others.n > 0 ? &others : all;
    QpLobe strongest = all->lobes[0], tone = lines->lobes[0];
    QpToneLines pair = find_pair(all, with_harmonics);
    if (pair.kind == QP_TONE_SINGLE && others.n < all->n)
        pair = find_pair(&others, with_harmonics);
    if (pair.kind != QP_TONE_SINGLE)
        return pair;
    size_t n_rivals = count_within(lines, rival_db) - 1;
    gboolean has_low_rivals = !is_faint(strongest) && count_within(all, rival_db) > 2;
    if ((n_rivals > 0 || has_low_rivals) && is_multitone(*all))
        return (QpToneLines){QP_TONE_MULTITONE, tone.hz, .upper_hz = NAN};
    double passed_over_db = db_over(strongest, tone) - (is_subsonic(strongest.hz) ? hum_db : 0);
    if (passed_over_db > hum_db)
        return (QpToneLines){QP_TONE_SINGLE, strongest.hz, NAN, .is_guess = TRUE};
    return (QpToneLines){n_rivals > 1 ? QP_TONE_NONE : QP_TONE_SINGLE, tone.hz, NAN,
                         .is_guess = n_rivals > 0 || passed_over_db > 0};
}

static QpToneLines choose_named(const Lines *lines, double named_hz, double wander)
{
    QpLobe line = nearest(lines, named_hz);
    gboolean is_guess = fabs(line.hz / named_hz - 1) > named_share ||
                        db_over(lines->lobes[0], line) > faintest_named_db;
    return (QpToneLines){QP_TONE_SINGLE, line.hz, NAN, wander, is_guess};
}

static gboolean has_share(const QpPower *power, QpLobe line, double edge_hz)
{
    double low_hz = CLAMP(line.hz / 2, QP_LOWEST_TONE_HZ, QP_HIGHEST_HUM_HZ);
    return line.power > least_share * qp_power_band(power, low_hz, edge_hz, QP_WEIGHTING_NONE);
}

QpToneLines qp_tone_choose(const QpPower *power, double wander, const QpToneSettings *settings)
{
    Lines found = find_lines(power, wander, settings);
    if (found.n == 0)
        return (QpToneLines){QP_TONE_NONE, NAN, NAN, wander, FALSE};
    if (settings->frequency_hz > 0)
        return choose_named(&found, settings->frequency_hz, wander);
    Lines fundamentals = without_harmonics(power, &found, wander);
    QpToneLines lines = choose_unnamed(&fundamentals, &found);
    if (lines.kind != QP_TONE_MULTITONE &&
        !has_share(power, nearest(&fundamentals, lines.hz), settings->band_edge_hz))
        lines.kind = QP_TONE_NONE;
    lines.wander = wander;
    return lines;
}
