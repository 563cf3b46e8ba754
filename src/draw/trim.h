/* Centre-zero scales of ±1 dB for trimming, one row for each channel. */
#pragma once

#include <stdbool.h>

#include "draw/theme.h"

#define QP_TRIM_RANGE_DB 1.0

/** Where the parts lie. Each is given for the first row. */
typedef struct {
    unsigned n_rows;
    double pitch;
    QpRect row;
    QpRect track; /* from -1 to +1 dB; an arrow beyond either end stands for more */
    double font_size;
    bool is_tall; /* the details are under the track and not beside it */
} QpTrimLayout;

typedef struct {
    double error_db; /* NAN for none */
    QpColour colour;
    bool is_held; /* it is drawn hollow */
} QpTrimPointer;

typedef struct {
    const char *name;
    const char *remark; /* under the name */
    const char *error;
    const char *details[2];
    QpColour colour; /* of the error */
    bool is_faulty;  /* the remark names a fault */
} QpTrimTexts;

double qp_trim_least_height(unsigned n_rows);
QpTrimLayout qp_trim_fit(unsigned n_rows, double width, double height);

/** The scales, with the band that is within the tolerance. */
void qp_draw_trim_face(cairo_t *cr, const QpTrimLayout *layout, double tolerance_db);
void qp_draw_trim_texts(cairo_t *cr, const QpTrimLayout *layout, unsigned row,
                        const QpTrimTexts *texts);

QpRect qp_trim_pointer_bounds(const QpTrimLayout *layout, unsigned row);
void qp_draw_trim_pointer(cairo_t *cr, const QpTrimLayout *layout, unsigned row,
                          QpTrimPointer pointer);
