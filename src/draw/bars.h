/* Upright bar graphs for any scale: the face, where each bar is lit, and its read-outs. */
#pragma once

#include "draw/theme.h"
#include "meter/scale.h"

enum {
    QP_BAR_ZONES = 3
};

typedef struct {
    const QpScale *scale;
    unsigned n_bars;
    const char *const *names; /* under the bars */
    const char *unit;         /* NULL for the scale's own */
    double label_offset;      /* added to every label, as for LUFS on a scale in LU */
    double reference_reading; /* an arrow marks it: the alignment or the target; NAN for none */
    bool has_numbers;
    bool has_overs;
} QpBarFace;

/** Where the parts of a face lie. */
typedef struct {
    QpRect bars;    /* all of them */
    QpRect numbers; /* the read-outs above them */
    double pitch;
    double bar_width;
    double font_size;
    bool has_second_scale; /* on the right; a cramped face has none */
} QpBarLayout;

typedef struct {
    QpRect rect;
    QpColour colour;
} QpPatch;

/** Readings on the face's scale. NAN is no value. */
typedef struct {
    double reading;
    double max_reading;
    unsigned long n_overs;
} QpBarNumbers;

QpBarLayout qp_bars_fit(const QpBarFace *face, double width, double height);
void qp_draw_bar_face(cairo_t *cr, const QpBarFace *face, const QpBarLayout *layout);

/** How many pixels of a bar are lit at this reading. */
int qp_bar_length(const QpBarFace *face, const QpBarLayout *layout, double reading);

/** Fills up to QP_BAR_ZONES patches that light a bar, lowest first, and returns how many. */
unsigned qp_bar_patches(const QpBarFace *face, const QpBarLayout *layout, unsigned bar, int length,
                        QpPatch *patches);

/** The line that holds a peak. */
QpPatch qp_bar_hold_patch(const QpBarFace *face, const QpBarLayout *layout, unsigned bar,
                          int length);

/** The line that carries a labelled mark across the lit bars. It is empty for a plain tick. */
QpPatch qp_bar_mark_patch(const QpBarFace *face, const QpBarLayout *layout, const QpMark *mark);

void qp_draw_bar_numbers(cairo_t *cr, const QpBarFace *face, const QpBarLayout *layout,
                         const QpBarNumbers *numbers);
