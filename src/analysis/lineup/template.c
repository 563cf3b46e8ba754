/* What each leg of an ident should carry at each moment. */
#include "analysis/lineup/template.h"

#include "dsp/decibels.h"

static const double moment_s = 0.01;
/* A frame this near to an edge straddles it, or holds a codec's echo of it. */
static const double guard_s = 0.06;
static const double highest_bass_hz = 200;

/* Generators differ on whether the last gap is part of the stated time: hence `extra_s`. */
typedef struct {
    QpLineupSignal signal;
    QpPatternKind kind;
    unsigned n_legs; /* 0 for as many as there are channels */
    double extra_s;
} Variant;

static const Variant variants[] = {
    {QP_LINEUP_GLITS, QP_PATTERN_GLITS, 2, 0},
    {QP_LINEUP_EBU_IDENT, QP_PATTERN_EBU_IDENT, 2, 0},
    {QP_LINEUP_EBU_IDENT, QP_PATTERN_EBU_IDENT, 2, 0.25},
    {QP_LINEUP_BLITS, QP_PATTERN_BLITS, 6, 0},
    {QP_LINEUP_EBU_MULTICHANNEL, QP_PATTERN_EBU_MULTICHANNEL, 0, 0},
    {QP_LINEUP_EBU_MULTICHANNEL, QP_PATTERN_EBU_MULTICHANNEL, 0, 0.5},
    {QP_LINEUP_EBU_MULTICHANNEL, QP_PATTERN_EBU_MULTICHANNEL, 6, 0},
    {QP_LINEUP_EBU_MULTICHANNEL, QP_PATTERN_EBU_MULTICHANNEL, 6, 0.5},
};

static gboolean is_near_edge(const QpPattern *pattern, const QpNote *note, double time_s)
{
    return note->end_s - note->start_s < pattern->cycle_s &&
           (fabs(remainder(time_s - note->start_s, pattern->cycle_s)) < guard_s ||
            fabs(remainder(time_s - note->end_s, pattern->cycle_s)) < guard_s);
}

static QpWanted work_out(const QpIdentTemplate *ident_template, int leg, double time_s)
{
    guint64 legs = leg == QP_LEG_SUM ? (1U << ident_template->n_legs) - 1 : 1U << leg;
    double hz = 0, gain = 0;
    const QpPattern *pattern = &ident_template->pattern;
    for (const QpNote *note = pattern->notes; note < pattern->notes + pattern->n_notes; note++) {
        if (!(note->channels & legs))
            continue;
        if (is_near_edge(pattern, note, time_s))
            return (QpWanted){0};
        if (time_s < note->start_s || time_s >= note->end_s)
            continue;
        /* Codecs give LFE no treble, and a sum may be made with it or without. */
        if (note->hz > highest_bass_hz ? qp_template_is_lfe(ident_template, leg)
                                       : leg == QP_LEG_SUM && hz == 0)
            return (QpWanted){0};
        if (hz == 0 || hz == note->hz) {
            hz = note->hz;
            gain += __builtin_popcountll(note->channels & legs) * qp_gain(note->step_db);
        }
    }
    return (QpWanted){(float)hz, (float)qp_db(gain), TRUE};
}

static void lengthen(QpPattern *pattern, double extra_s)
{
    for (unsigned i = 0; i < pattern->n_notes; i++)
        if (pattern->notes[i].end_s == pattern->cycle_s)
            pattern->notes[i].end_s += extra_s;
    pattern->cycle_s += extra_s;
}

QpIdentTemplate qp_template_make(QpLineupSignal signal, const QpPattern *pattern, unsigned n_legs)
{
    size_t n = (size_t)round(pattern->cycle_s / moment_s);
    QpIdentTemplate ident_template = {signal, *pattern, n_legs, n,
                                      g_new(QpWanted, n * (n_legs + 1))};
    for (unsigned row = 0; row <= n_legs; row++)
        for (size_t i = 0; i < n; i++)
            ident_template.wanted[row * n + i] =
                work_out(&ident_template, row < n_legs ? (int)row : QP_LEG_SUM,
                         ((double)i + 0.5) * moment_s);
    return ident_template;
}

void qp_template_clear(QpIdentTemplate *ident_template)
{
    g_free(ident_template->wanted);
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
        QpIdentTemplate ident_template = qp_template_make(variant->signal, &pattern, n_legs);
        g_array_append_val(templates, ident_template);
    }
    return templates;
}
