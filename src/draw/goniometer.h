/* The goniometer: its graticule, and a screen whose trace fades like a phosphor's. */
#pragma once

#include "draw/theme.h"
#include "meter/reader.h"

typedef struct QpPhosphor QpPhosphor;

/** The square inside the graticule's labels, which the phosphor covers. */
QpRect qp_goniometer_screen(QpRect area);
void qp_draw_goniometer_face(cairo_t *cr, QpRect area, const char *left, const char *right);

QpPhosphor *qp_phosphor_new(int side_px);
void qp_phosphor_free(QpPhosphor *phosphor);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpPhosphor, qp_phosphor_free)

/**
 * Fades the screen by `elapsed_s` and adds a trace: mono is upright, and left alone leans to the
 * left. The gain follows the signal, up to 50 dB. Returns false if the screen was and stays dark.
 */
bool qp_phosphor_expose(QpPhosphor *phosphor, const QpScopePoint *points, size_t n_points,
                        double elapsed_s);

/** The part of the screen that is lit. It is empty when all is dark. */
QpRect qp_phosphor_bounds(const QpPhosphor *phosphor, QpRect screen);
void qp_draw_phosphor(cairo_t *cr, const QpPhosphor *phosphor, QpRect screen);
