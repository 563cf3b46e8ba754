/* Recognises the four idents, by laying their patterns over the slices. */
#include "analysis/lineup/ident.h"

static const double level_slack_db = 2.5;
static const double gap_depth_db = 11;
static const double start_slack_s = 0.25; /* more than the time between searches */
static const double last_gap_s = 0.75;    /* of a surround ident, on which generators differ */
static const double lfe_slack_db = 6;     /* codecs spend few bits on it */

/* One gap may be a fault, so two are needed. */
static const unsigned needed_edges = 4;

/* A pattern laid over a span. */
typedef struct {
    const QpStft *stft;
    QpSpan span;
    const QpIdentTemplate *ident;
    double pitch;    /* the frequencies received, over those of the pattern */
    double top_dbfs; /* the strongest tone */
    gint64 edge;     /* the slice at the sharpest change, which lies at `edge_s` in the pattern */
    double edge_s;
    double step_s;       /* the pattern's time for each slice */
    gboolean from_start; /* the span must begin where the pattern does */
} Overlay;

static double time_at(const Overlay *overlay, gint64 index)
{
    return overlay->edge_s + (double)(index - overlay->edge) * overlay->step_s;
}

static QpWanted wanted_at(const Overlay *overlay, int leg, gint64 index)
{
    QpWanted wanted = qp_template_at(overlay->ident, leg, time_at(overlay, index));
    wanted.hz *= (float)overlay->pitch;
    return wanted;
}

static gboolean has_note(const QpSlice *slice, QpWanted wanted)
{
    return wanted.hz > 0 && slice->is_tone && qp_is_near_hz(slice->hz, wanted.hz);
}

/* The level at which a channel carries the leg's notes of 0 dB; NAN if it lacks the leg. */
static double fit_leg(const Overlay *overlay, unsigned channel, int leg)
{
    QpWanted wanted[QP_SLICES_KEPT];
    double sum = 0, n = 0;
    unsigned n_missed = 0;
    for (gint64 i = overlay->span.first; i < overlay->span.end; i++) {
        const QpSlice *slice = qp_stft_at(overlay->stft, i, channel);
        QpWanted here = wanted[i - overlay->span.first] = wanted_at(overlay, leg, i);
        gboolean is_there = has_note(slice, here);
        n_missed = here.hz > 0 && !is_there ? n_missed + 1 : 0;
        if (n_missed > QP_MOST_MISSES)
            return NAN;
        sum += is_there ? slice->level_dbfs - here.db : 0;
        n += is_there;
    }
    double level_dbfs = sum / n;
    double slack_db = qp_template_is_lfe(overlay->ident, leg) ? lfe_slack_db : level_slack_db;
    n_missed = 0;
    for (gint64 i = overlay->span.first; i < overlay->span.end && n_missed <= QP_MOST_MISSES; i++) {
        QpWanted here = wanted[i - overlay->span.first];
        const QpSlice *slice = qp_stft_at(overlay->stft, i, channel);
        double db = slice->level_dbfs - level_dbfs;
        gboolean is_gap =
            db < -gap_depth_db || (here.may_have_bass && slice->hz < QP_HIGHEST_BASS_HZ);
        gboolean fits = here.hz > 0 ? fabs(db - here.db) < slack_db : is_gap;
        n_missed = here.is_judged && !fits ? n_missed + 1 : 0;
    }
    return n_missed > QP_MOST_MISSES ? NAN : level_dbfs;
}

static gboolean is_missing(const Overlay *overlay, unsigned channel)
{
    unsigned n_present = 0;
    for (gint64 i = overlay->span.first; i < overlay->span.end; i++) {
        const QpSlice *slice = qp_stft_at(overlay->stft, i, channel);
        if (!slice->is_tone || slice->level_dbfs < overlay->top_dbfs - QP_MISSING_DB)
            continue;
        for (unsigned n = 0; n < overlay->ident->pattern.n_notes; n++)
            if (qp_is_near_hz(slice->hz, overlay->ident->pattern.notes[n].hz * overlay->pitch)) {
                n_present++;
                break;
            }
    }
    return n_present <= 2 * QP_MOST_MISSES;
}

/* Measures the leg where the pattern has this note at its strongest. */
static QpLineupChannel measure_note(const Overlay *overlay, unsigned channel, int leg,
                                    double level_dbfs, double hz)
{
    QpWanted wanted[QP_SLICES_KEPT];
    gboolean chosen[QP_SLICES_KEPT];
    QpSpan span = {overlay->span.first, overlay->span.end, chosen};
    double top_db = -INFINITY;
    hz = (float)hz * (float)overlay->pitch;
    for (gint64 i = 0; i < span.end - span.first; i++) {
        wanted[i] = wanted_at(overlay, leg, span.first + i);
        top_db = wanted[i].hz == hz ? fmax(top_db, wanted[i].db) : top_db;
    }
    for (gint64 i = 0; i < span.end - span.first; i++)
        chosen[i] = wanted[i].hz == hz && wanted[i].db == top_db;
    return qp_stft_measure(overlay->stft, channel, span, hz, level_dbfs + top_db);
}

/* Level and frequency come from the leg's first note, and phase from the note that most legs share.
 */
static QpLineupChannel measure_leg(const Overlay *overlay, unsigned channel, int leg,
                                   double level_dbfs)
{
    const QpNote *notes = overlay->ident->pattern.notes, *own = notes, *shared = notes;
    while (leg != QP_LEG_SUM && !(own->channels >> leg & 1))
        own++;
    for (const QpNote *note = notes; note < notes + overlay->ident->pattern.n_notes; note++)
        if (__builtin_popcountll(note->channels) > __builtin_popcountll(shared->channels))
            shared = note;
    QpLineupChannel found = measure_note(overlay, channel, leg, level_dbfs, own->hz);
    found.leg = leg;
    found.phase_degrees = measure_note(overlay, channel, leg, level_dbfs, shared->hz).phase_degrees;
    return found;
}

static unsigned count_edges(const Overlay *overlay, const int *legs)
{
    unsigned n_edges = 0;
    gboolean was_near = TRUE;
    for (gint64 i = overlay->span.first; i < overlay->span.end; i++) {
        gboolean is_near = FALSE;
        for (unsigned c = 0; c < overlay->stft->n_channels && !is_near; c++)
            is_near = legs[c] != QP_LEG_NONE && !wanted_at(overlay, legs[c], i).is_judged;
        n_edges += is_near && !was_near && i + 2 * QP_MOST_MISSES < overlay->span.end;
        was_near = is_near;
    }
    return n_edges;
}

static gboolean find_leg(const Overlay *overlay, unsigned channel, int *leg, double *level_dbfs)
{
    *leg = QP_LEG_NONE;
    if (is_missing(overlay, channel))
        return TRUE;
    for (unsigned i = 0; i <= overlay->ident->n_legs; i++) {
        *leg =
            i < overlay->ident->n_legs ? (int)((channel + i) % overlay->ident->n_legs) : QP_LEG_SUM;
        *level_dbfs = fit_leg(overlay, channel, *leg);
        if (!isnan(*level_dbfs))
            return TRUE;
    }
    return FALSE;
}

/* Whether the span has enough of the pattern to tell a leg from each of the others. */
static gboolean is_told_apart(const Overlay *overlay, int leg)
{
    for (int other = 0; other < (int)overlay->ident->n_legs; other++) {
        unsigned n_unlike = 0;
        for (gint64 i = overlay->span.first; i < overlay->span.end; i++) {
            QpWanted ours = wanted_at(overlay, leg, i), theirs = wanted_at(overlay, other, i);
            n_unlike += ours.is_judged && theirs.is_judged && ours.hz != theirs.hz;
        }
        if (other != leg && n_unlike <= QP_MOST_MISSES)
            return FALSE;
    }
    return TRUE;
}

/* Whether every leg should have sounded in the audio so far, be that in the span or not. */
static gboolean were_all_due(const Overlay *overlay)
{
    for (int leg = 0; leg < (int)overlay->ident->n_legs; leg++) {
        gint64 end = overlay->stft->count, n_due = 0;
        for (gint64 i = MAX(0, end - QP_SLICES_KEPT); i < end; i++)
            n_due += wanted_at(overlay, leg, i).hz > 0;
        if (n_due <= 2 * QP_MOST_MISSES)
            return FALSE;
    }
    return TRUE;
}

/* Less than a cycle of a surround ident may lack the one note that names and measures a leg. */
static gboolean is_proven(const Overlay *overlay, const QpLineupChannel *found)
{
    gboolean is_stereo = overlay->ident->n_legs == 2;
    if (found->leg == QP_LEG_NONE)
        return is_stereo || were_all_due(overlay);
    return !isnan(found->level_dbfs) &&
           (is_stereo || found->leg == QP_LEG_SUM || is_told_apart(overlay, found->leg));
}

static gboolean fit_all(const Overlay *overlay, unsigned least_edges, QpLineup *lineup)
{
    unsigned n_channels = overlay->stft->n_channels;
    int legs[QP_MAX_CHANNELS] = {0};
    double levels_dbfs[QP_MAX_CHANNELS] = {0};
    for (unsigned c = 0; c < n_channels; c++)
        if (!find_leg(overlay, c, &legs[c], &levels_dbfs[c]))
            return FALSE;
    if (count_edges(overlay, legs) < least_edges)
        return FALSE;
    QpLineup found = {overlay->ident->signal, n_channels, .n_legs = overlay->ident->n_legs};
    for (unsigned c = 0; c < n_channels; c++) {
        found.channels[c] =
            legs[c] == QP_LEG_NONE ? QP_NO_LEG : measure_leg(overlay, c, legs[c], levels_dbfs[c]);
        if (!is_proven(overlay, &found.channels[c]))
            return FALSE;
    }
    *lineup = found;
    return TRUE;
}

/* Sets the strongest tone, the pitch and the sharpest change. False unless there is tone that
 * switches. */
static gboolean find_pitch_and_edge(Overlay *overlay)
{
    double n_tones = 0, sharpest = 0, sum_hz = 0, n_near = 0, top_hz = 0;
    overlay->top_dbfs = -INFINITY;
    for (gint64 i = overlay->span.first + 2; i < overlay->span.end; i++)
        for (unsigned c = 0; c < overlay->stft->n_channels; c++) {
            const QpSlice *slice = qp_stft_at(overlay->stft, i, c);
            const QpSlice *before = qp_stft_at(overlay->stft, i - 2, c);
            if (!slice->is_tone && !before->is_tone)
                continue;
            double change = fabsf(cabsf(slice->phasor) - cabsf(before->phasor));
            if (change > sharpest && fabsf(slice->level_dbfs - before->level_dbfs) > 3) {
                sharpest = change;
                overlay->edge = i - 1;
            }
            if (slice->is_tone && slice->level_dbfs > overlay->top_dbfs) {
                overlay->top_dbfs = slice->level_dbfs;
                top_hz = slice->hz;
            }
            gboolean is_near = slice->is_tone && fabsf(slice->hz - 1000) < 50;
            sum_hz += is_near ? slice->hz : 0;
            n_near += is_near;
            n_tones += slice->is_tone;
        }
    /* A stereo ident may be made from any tone. */
    overlay->pitch = (n_near > 0                    ? sum_hz / n_near
                      : overlay->ident->n_legs == 2 ? top_hz
                                                    : 1000) /
                     1000;
    return sharpest > 0 && 4 * n_tones > (double)(overlay->span.end - overlay->span.first);
}

/* The sharpest change is one of the pattern's edges. A pitch that is off may mean a speed that is.
 */
static gboolean match(Overlay *overlay, unsigned least_edges, QpLineup *lineup)
{
    if (overlay->span.first < MAX(0, overlay->stft->count - QP_SLICES_KEPT) ||
        !find_pitch_and_edge(overlay))
        return FALSE;
    double off = fabs(overlay->pitch - 1);
    for (int stretched = 0; stretched <= (off > 0.001 && off < 0.05); stretched++)
        for (unsigned i = 0; i < 2 * overlay->ident->pattern.n_notes; i++) {
            const QpNote *note = &overlay->ident->pattern.notes[i / 2];
            overlay->step_s = overlay->stft->step_s * (stretched ? overlay->pitch : 1);
            overlay->edge_s = i % 2 ? note->end_s : note->start_s;
            double first_s = time_at(overlay, overlay->span.first);
            if ((!overlay->from_start || (first_s >= 0 && first_s < start_slack_s)) &&
                fit_all(overlay, least_edges, lineup))
                return TRUE;
        }
    return FALSE;
}

/* Generators differ in a stereo ident's times, so the pattern is made to fit the gaps. */
static gboolean find_retimed(const QpStft *stft, QpLineup *lineup)
{
    QpIdentTemplate ident;
    Overlay overlay = {stft, .ident = &ident};
    if (!qp_template_from_gaps(stft, &ident, &overlay.span))
        return FALSE;
    gboolean found = match(&overlay, needed_edges, lineup);
    qp_template_clear(&ident);
    return found;
}

gboolean qp_ident_find(const QpStft *stft, const GArray *templates, QpLineup *lineup)
{
    gint64 end = stft->count;
    for (unsigned i = 0; i < templates->len; i++) {
        const QpIdentTemplate *ident = &g_array_index(templates, QpIdentTemplate, i);
        for (int n_cycles = 1; n_cycles <= (ident->n_legs == 2 ? 2 : 1); n_cycles++) {
            double span_s = n_cycles * ident->pattern.cycle_s + 0.6;
            QpSpan span = {end - (gint64)(span_s / QP_SLICE_S), end, NULL};
            if (match(&(Overlay){stft, span, .ident = ident}, needed_edges, lineup))
                return TRUE;
        }
    }
    return find_retimed(stft, lineup);
}

gboolean qp_ident_find_lone_cycle(const QpStft *stft, const GArray *templates, QpLineup *lineup)
{
    gint64 end = stft->count;
    for (unsigned i = 0; i < templates->len; i++) {
        const QpIdentTemplate *ident = &g_array_index(templates, QpIdentTemplate, i);
        QpSpan span = {end - (gint64)((ident->pattern.cycle_s - last_gap_s) / QP_SLICE_S), end,
                       NULL};
        if (ident->n_legs > 2 && ident->n_legs <= stft->n_channels &&
            match(&(Overlay){stft, span, .ident = ident, .from_start = TRUE}, needed_edges, lineup))
            return TRUE;
    }
    return FALSE;
}

gboolean qp_ident_find_brief(const QpStft *stft, const GArray *templates, QpSpan span,
                             QpLineup *lineup)
{
    for (unsigned i = 0; i < templates->len; i++) {
        const QpIdentTemplate *ident = &g_array_index(templates, QpIdentTemplate, i);
        if ((double)(span.end - span.first) * QP_SLICE_S > 0.85 * ident->pattern.cycle_s &&
            match(&(Overlay){stft, span, .ident = ident}, 1, lineup))
            return TRUE;
    }
    return FALSE;
}
