/* The times of a stereo ident, found from its breaks. */
#include "analysis/lineup/ident_gaps.h"

/* In a sum of the two legs, a break is a dip of 6 dB. */
static const double dip_db = 4;
static const double shortest_break_s = 0.14, longest_break_s = 0.7;
static const double shortest_cycle_s = 1.5, longest_cycle_s = 6;
static const double longest_stride_s = 1; /* from one of GLITS's three breaks to the next */
/* A pattern with shorter breaks leaves too few frames to tell a leg from the sum. */
static const double usual_break_s = 0.25;
static const double same_s = 0.06;
static const double lead_s = 0.2; /* of tone before the first break, and after the last */

enum {
    N_BREAKS = 3,
    N_MOST_SEEN = 2 * N_BREAKS,
};

typedef struct {
    double start_s, length_s; /* from the first frame of all */
} Break;

static gboolean is_dip(const QpStft *stft, gint64 index, const double *tone_dbfs)
{
    for (unsigned c = 0; c < 2 && c < qp_stft_n_channels(stft); c++)
        if (qp_stft_at(stft, index, c)->level_dbfs < tone_dbfs[c] - dip_db)
            return TRUE;
    return FALSE;
}

/* Each channel's highest tone in the last second, or -INFINITY if it is not the signal. */
static gboolean find_tones(const QpStft *stft, double *tone_dbfs)
{
    gint64 end = qp_stft_count(stft);
    tone_dbfs[0] = tone_dbfs[1] = -INFINITY;
    for (gint64 i = MAX(0, end - (gint64)(1 / QP_FRAME_S)); i < end; i++)
        for (unsigned c = 0; c < 2 && c < qp_stft_n_channels(stft); c++)
            if (qp_stft_at(stft, i, c)->is_tone)
                tone_dbfs[c] = fmax(tone_dbfs[c], qp_stft_at(stft, i, c)->level_dbfs);
    double top_dbfs = fmax(tone_dbfs[0], tone_dbfs[1]);
    for (unsigned c = 0; c < 2; c++)
        tone_dbfs[c] = tone_dbfs[c] > top_dbfs - QP_MISSING_DB ? tone_dbfs[c] : -INFINITY;
    return isfinite(top_dbfs);
}

/* The latest first, back to the last silence. A dip too short to be a break is a click. */
static unsigned list_breaks(const QpStft *stft, Break *breaks)
{
    double tone_dbfs[2], step_s = qp_stft_step_s(stft);
    if (!find_tones(stft, tone_dbfs))
        return 0;
    gint64 end = qp_stft_count(stft), n_dipped = 0;
    unsigned n_breaks = 0;
    for (gint64 i = end - 1; i >= MAX(0, end - QP_SLICES_KEPT) && n_breaks < N_MOST_SEEN; i--) {
        double length_s = (double)n_dipped * step_s;
        if (length_s > longest_break_s)
            break;
        gboolean dips = is_dip(stft, i, tone_dbfs), is_over = i + 1 + n_dipped < end;
        if (!dips && is_over && length_s > shortest_break_s)
            breaks[n_breaks++] = (Break){(double)(i + 1) * step_s, length_s};
        n_dipped = dips ? n_dipped + 1 : 0;
    }
    return n_breaks;
}

/* Whether three breaks are alike and evenly spaced. */
static gboolean are_even(const Break *three)
{
    return fabs(three[0].length_s - three[1].length_s) < same_s &&
           fabs(three[2].length_s - three[1].length_s) < same_s &&
           fabs(three[0].start_s - 2 * three[1].start_s + three[2].start_s) < same_s;
}

static QpPattern ebu_ident(double break_s, double cycle_s)
{
    return (QpPattern){cycle_s, 2, {{1, break_s, cycle_s, 1000, 0}, {2, 0, cycle_s, 1000, 0}}};
}

static QpPattern glits(double break_s, double stride_s, double cycle_s)
{
    return (QpPattern){cycle_s,
                       4,
                       {
                           {1, break_s, cycle_s, 1000, 0},
                           {2, 0, stride_s, 1000, 0},
                           {2, stride_s + break_s, 2 * stride_s, 1000, 0},
                           {2, 2 * stride_s + break_s, cycle_s, 1000, 0},
                       }};
}

/* `next` is the break that follows the three, if there has been one. */
static gboolean fit_rhythm(const Break *three, const Break *next, double now_s, QpRhythm *rhythm)
{
    double stride_s = (three[0].start_s - three[2].start_s) / 2;
    double break_s = (three[0].length_s + three[1].length_s + three[2].length_s) / 3;
    break_s = fmax(break_s, usual_break_s);
    gboolean is_glits = stride_s < longest_stride_s;
    double cycle_s = !is_glits ? stride_s
                     : next    ? next->start_s - three[2].start_s
                               : longest_cycle_s;
    rhythm->signal = is_glits ? QP_LINEUP_GLITS : QP_LINEUP_EBU_IDENT;
    rhythm->pattern = is_glits ? glits(break_s, stride_s, cycle_s) : ebu_ident(break_s, cycle_s);
    return are_even(three) && cycle_s >= shortest_cycle_s && cycle_s <= longest_cycle_s &&
           (!is_glits || cycle_s > 3 * stride_s + lead_s) &&
           now_s > three[0].start_s + break_s + lead_s;
}

gboolean qp_ident_gaps_find_rhythm(const QpStft *stft, QpRhythm *rhythm)
{
    Break breaks[N_MOST_SEEN];
    unsigned n_breaks = list_breaks(stft, breaks);
    gint64 end = qp_stft_count(stft);
    double step_s = qp_stft_step_s(stft);
    for (unsigned i = 0; i + N_BREAKS <= n_breaks; i++) {
        gint64 first = (gint64)((breaks[i + N_BREAKS - 1].start_s - lead_s) / step_s);
        rhythm->span = (QpSpan){MAX(first, 0), end, NULL};
        if (fit_rhythm(&breaks[i], i ? &breaks[i - 1] : NULL, (double)end * step_s, rhythm))
            return TRUE;
    }
    return FALSE;
}
