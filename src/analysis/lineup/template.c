/* What each leg of an ident should carry at each moment. */
#include "analysis/lineup/template.h"

#include "dsp/decibels.h"

static const double moment_s = 0.01;
/* A slice this near to an edge straddles it, or holds a codec's smear of it. */
static const double guard_s = 0.06;

/* Generators differ on whether the last gap is part of the stated time: hence `extra_s`. Some
 * send the last part of BLITS at the alignment level. */
typedef struct {
    QpLineupSignal signal;
    QpPatternKind kind;
    unsigned n_legs; /* 0 for as many as there are channels */
    double extra_s;
    double last_db; /* by which its last note is above ours */
} Variant;

static const Variant variants[] = {
    {QP_LINEUP_GLITS, QP_PATTERN_GLITS, 2, 0, 0},
    {QP_LINEUP_EBU_IDENT, QP_PATTERN_EBU_IDENT, 2, 0, 0},
    {QP_LINEUP_EBU_IDENT, QP_PATTERN_EBU_IDENT, 2, 0.25, 0},
    {QP_LINEUP_BLITS, QP_PATTERN_BLITS, 6, 0, 0},
    {QP_LINEUP_BLITS, QP_PATTERN_BLITS, 6, 0, 6},
    {QP_LINEUP_EBU_MULTICHANNEL, QP_PATTERN_EBU_MULTICHANNEL, 0, 0, 0},
    {QP_LINEUP_EBU_MULTICHANNEL, QP_PATTERN_EBU_MULTICHANNEL, 0, 0.5, 0},
    {QP_LINEUP_EBU_MULTICHANNEL, QP_PATTERN_EBU_MULTICHANNEL, 6, 0, 0},
    {QP_LINEUP_EBU_MULTICHANNEL, QP_PATTERN_EBU_MULTICHANNEL, 6, 0.5, 0},
};

static gboolean is_near_edge(const QpPattern *pattern, const QpNote *note, double time_s)
{
    return note->end_s - note->start_s < pattern->cycle_s &&
           (fabs(remainder(time_s - note->start_s, pattern->cycle_s)) < guard_s ||
            fabs(remainder(time_s - note->end_s, pattern->cycle_s)) < guard_s);
}

static QpWanted work_out(const QpIdentTemplate *ident, int leg, double time_s)
{
    guint64 legs = leg == QP_LEG_SUM ? (1U << ident->n_legs) - 1 : 1U << leg;
    double hz = 0, gain = 0;
    const QpPattern *pattern = &ident->pattern;
    for (const QpNote *note = pattern->notes; note < pattern->notes + pattern->n_notes; note++) {
        if (!(note->channels & legs))
            continue;
        if (is_near_edge(pattern, note, time_s))
            return (QpWanted){0};
        if (time_s < note->start_s || time_s >= note->end_s)
            continue;
        /* Codecs give LFE no treble, and a sum may be made with it or without. */
        if (note->hz > QP_HIGHEST_BASS_HZ && qp_template_is_lfe(ident, leg))
            return (QpWanted){0};
        if (note->hz <= QP_HIGHEST_BASS_HZ && leg == QP_LEG_SUM && hz == 0)
            return (QpWanted){.may_have_bass = TRUE, .is_judged = TRUE};
        if (hz == 0 || hz == note->hz) {
            hz = note->hz;
            gain += __builtin_popcountll(note->channels & legs) * qp_gain(note->step_db);
        }
    }
    return (QpWanted){(float)hz, (float)qp_db(gain), FALSE, TRUE};
}

static void lengthen(QpPattern *pattern, double extra_s)
{
    for (unsigned i = 0; i < pattern->n_notes; i++)
        if (pattern->notes[i].end_s == pattern->cycle_s)
            pattern->notes[i].end_s += extra_s;
    pattern->cycle_s += extra_s;
}

static QpIdentTemplate make(QpLineupSignal signal, QpPattern pattern, unsigned n_legs)
{
    size_t n = (size_t)round(pattern.cycle_s / moment_s);
    QpIdentTemplate ident = {signal, pattern, n_legs, n, g_new(QpWanted, n * (n_legs + 1))};
    for (unsigned row = 0; row <= n_legs; row++)
        for (size_t i = 0; i < n; i++)
            ident.wanted[row * n + i] = work_out(&ident, row < n_legs ? (int)row : QP_LEG_SUM,
                                                 ((double)i + 0.5) * moment_s);
    return ident;
}

void qp_template_clear(QpIdentTemplate *ident)
{
    g_free(ident->wanted);
}

GArray *qp_templates_new(unsigned n_channels)
{
    GArray *templates = g_array_new(FALSE, FALSE, sizeof(QpIdentTemplate));
    g_array_set_clear_func(templates, (GDestroyNotify)qp_template_clear);
    for (const Variant *variant = variants; variant < variants + G_N_ELEMENTS(variants);
         variant++) {
        unsigned n_legs = variant->n_legs ? variant->n_legs : n_channels;
        QpPattern pattern;
        if ((!variant->n_legs && n_channels == 6) ||
            !qp_pattern_make(&pattern, variant->kind, n_legs, NULL))
            continue;
        lengthen(&pattern, variant->extra_s);
        pattern.notes[pattern.n_notes - 1].step_db += variant->last_db;
        QpIdentTemplate ident = make(variant->signal, pattern, n_legs);
        g_array_append_val(templates, ident);
    }
    return templates;
}

/* In a sum of the two legs, a gap is a dip of 6 dB. */
static const double dip_db = 4;
static const double shortest_gap_s = 0.14, longest_gap_s = 0.7;
static const double shortest_cycle_s = 1.5, longest_cycle_s = 6;
static const double longest_stride_s = 1; /* from one of GLITS's three gaps to the next */
/* A pattern with shorter gaps leaves too few slices to tell a leg from the sum. */
static const double standard_gap_s = 0.25;
static const double same_s = 0.06;
static const double lead_s = 0.2; /* of tone before the first gap, and after the last */

enum {
    N_GAPS = 3,
    N_MOST_SEEN = 2 * N_GAPS,
};

typedef struct {
    double start_s, length_s; /* from the first slice of all */
} Gap;

static gboolean is_dip(const QpStft *stft, gint64 index, const double *tone_dbfs)
{
    for (unsigned c = 0; c < 2 && c < stft->n_channels; c++)
        if (qp_stft_at(stft, index, c)->level_dbfs < tone_dbfs[c] - dip_db)
            return TRUE;
    return FALSE;
}

/* Each channel's highest tone in the last second, or -INFINITY if it is not the signal. */
static gboolean find_tones(const QpStft *stft, double *tone_dbfs)
{
    gint64 end = stft->count;
    tone_dbfs[0] = tone_dbfs[1] = -INFINITY;
    for (gint64 i = MAX(0, end - (gint64)(1 / QP_SLICE_S)); i < end; i++)
        for (unsigned c = 0; c < 2 && c < stft->n_channels; c++)
            if (qp_stft_at(stft, i, c)->is_tone)
                tone_dbfs[c] = fmax(tone_dbfs[c], qp_stft_at(stft, i, c)->level_dbfs);
    double top_dbfs = fmax(tone_dbfs[0], tone_dbfs[1]);
    for (unsigned c = 0; c < 2; c++)
        tone_dbfs[c] = tone_dbfs[c] > top_dbfs - QP_MISSING_DB ? tone_dbfs[c] : -INFINITY;
    return isfinite(top_dbfs);
}

/* The latest first, back to the last silence. A dip too short to be a gap is a click. */
static unsigned list_gaps(const QpStft *stft, Gap *gaps)
{
    double tone_dbfs[2], step_s = stft->step_s;
    if (!find_tones(stft, tone_dbfs))
        return 0;
    gint64 end = stft->count, n_dipped = 0;
    unsigned n_gaps = 0;
    for (gint64 i = end - 1; i >= MAX(0, end - QP_SLICES_KEPT) && n_gaps < N_MOST_SEEN; i--) {
        double length_s = (double)n_dipped * step_s;
        if (length_s > longest_gap_s)
            break;
        gboolean dips = is_dip(stft, i, tone_dbfs), is_over = i + 1 + n_dipped < end;
        if (!dips && is_over && length_s > shortest_gap_s)
            gaps[n_gaps++] = (Gap){(double)(i + 1) * step_s, length_s};
        n_dipped = dips ? n_dipped + 1 : 0;
    }
    return n_gaps;
}

/* Whether three gaps are alike and evenly spaced. */
static gboolean are_even(const Gap *three)
{
    return fabs(three[0].length_s - three[1].length_s) < same_s &&
           fabs(three[2].length_s - three[1].length_s) < same_s &&
           fabs(three[0].start_s - 2 * three[1].start_s + three[2].start_s) < same_s;
}

static QpPattern ebu_ident(double gap_s, double cycle_s)
{
    return (QpPattern){cycle_s, 2, {{1, gap_s, cycle_s, 1000, 0}, {2, 0, cycle_s, 1000, 0}}};
}

static QpPattern glits(double gap_s, double stride_s, double cycle_s)
{
    return (QpPattern){cycle_s,
                       4,
                       {
                           {1, gap_s, cycle_s, 1000, 0},
                           {2, 0, stride_s, 1000, 0},
                           {2, stride_s + gap_s, 2 * stride_s, 1000, 0},
                           {2, 2 * stride_s + gap_s, cycle_s, 1000, 0},
                       }};
}

/* `next` is the gap that follows the three, if there has been one. */
static gboolean fit_times(const Gap *three, const Gap *next, double now_s, QpIdentTemplate *ident)
{
    double stride_s = (three[0].start_s - three[2].start_s) / 2;
    double gap_s = (three[0].length_s + three[1].length_s + three[2].length_s) / 3;
    gap_s = fmax(gap_s, standard_gap_s);
    gboolean is_glits = stride_s < longest_stride_s;
    double cycle_s = !is_glits ? stride_s
                     : next    ? next->start_s - three[2].start_s
                               : longest_cycle_s;
    if (!are_even(three) || cycle_s < shortest_cycle_s || cycle_s > longest_cycle_s ||
        (is_glits && cycle_s <= 3 * stride_s + lead_s) ||
        now_s <= three[0].start_s + gap_s + lead_s)
        return FALSE;
    *ident = is_glits ? make(QP_LINEUP_GLITS, glits(gap_s, stride_s, cycle_s), 2)
                      : make(QP_LINEUP_EBU_IDENT, ebu_ident(gap_s, cycle_s), 2);
    return TRUE;
}

gboolean qp_template_from_gaps(const QpStft *stft, QpIdentTemplate *ident, QpSpan *span)
{
    Gap gaps[N_MOST_SEEN];
    unsigned n_gaps = list_gaps(stft, gaps);
    for (unsigned i = 0; i + N_GAPS <= n_gaps; i++) {
        gint64 first = (gint64)((gaps[i + N_GAPS - 1].start_s - lead_s) / stft->step_s);
        *span = (QpSpan){MAX(first, 0), stft->count, NULL};
        if (fit_times(&gaps[i], i ? &gaps[i - 1] : NULL, (double)stft->count * stft->step_s, ident))
            return TRUE;
    }
    return FALSE;
}
