/* A result's curve as a plot. It is built with the drawing library. Any thread may call it. */
#pragma once

#include "draw/plot.h"
#include "testset/result.h"

/** All zero is a plot of every channel, for the screen. */
typedef struct {
    const QpTheme *theme;
    unsigned only_channel;    /* from 1; 0 for all */
    const QpResult *overlay;  /* the same method in another run, drawn dashed; may be NULL */
    const char *overlay_name; /* for the legend; may be NULL */
    gboolean is_second_curve; /* the curve under `other_key`, with no limits or floor */
} QpResultView;

/**
 * The channels, the limits and masks, the reference's floor, and a ring at each bound. Of more than
 * four channels, the worst stands out from the rest. The caption explains the marks. NULL if there
 * is no finite point to draw. Free it with qp_plot_free().
 */
QpPlot *qp_result_plot(const QpResult *result, QpResultView view);
