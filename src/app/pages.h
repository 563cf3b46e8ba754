/* The table of the window's pages. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

typedef struct {
    const char *id;
    const char *title; /* for gettext */
    const char *icon_name;
    GtkWidget *(*create)(QpInstrument *instrument);
} QpPage;

/** In the order of the view switcher. */
extern const QpPage qp_pages[];
extern const size_t qp_n_pages;

/**
 * Adds these actions, with their keys, to the default application: reset-holds, layout (a preset's
 * id, or "own"), edit-layout, loudness-pause and loudness-reset.
 */
GtkWidget *qp_meters_page_new(QpInstrument *instrument);

/* The pages and views that analyse. The first child of each is its source bar. */
GtkWidget *qp_analyser_page_new(QpInstrument *instrument);
GtkWidget *qp_flutter_view_new(QpInstrument *instrument);
GtkWidget *qp_lineup_page_new(QpInstrument *instrument);
GtkWidget *qp_noise_view_new(QpInstrument *instrument);
