/* A plot's axis: where a value lies on it, its round ticks, and zooming. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum {
    QP_MAX_TICKS = 128
};

/** `min` is below `max`, and above 0 if the axis is logarithmic. */
typedef struct {
    double min;
    double max;
    bool logarithmic;
    const char *title; /* may be NULL */
    const char *unit;  /* may be NULL */
    int decimals;      /* in the cursor's read-out */
} QpAxis;

typedef struct {
    double value;
    char label[24]; /* "" for a minor tick */
} QpTick;

/** 0 at `min` and 1 at `max`; not clamped. */
double qp_axis_fraction(const QpAxis *axis, double value);
double qp_axis_value(const QpAxis *axis, double fraction);

/** "Level (dBFS)", or whichever of the two it has. Free it with g_free(). */
char *qp_axis_heading(const QpAxis *axis);

/** The same from words that stay as they are. Either may be NULL. */
char *qp_axis_join(const char *title, const char *unit);

/** The least of 1, 2 and 5 times a power of ten that is not below `least`. */
double qp_round_step(double least);

/** Fills up to QP_MAX_TICKS, rising, with about `most_labels` labels at most. Returns how many. */
size_t qp_axis_ticks(const QpAxis *axis, double most_labels, QpTick *ticks);

/** Shows `factor` times as much around `fraction`, moved by `shift` spans, inside `whole`. */
void qp_axis_zoom(QpAxis *axis, const QpAxis *whole, double fraction, double factor, double shift);
