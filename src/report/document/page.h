/* Wrapped text on A4 pages, for the PDF writer. Lengths are in points. */
#pragma once

#include <pango/pangocairo.h>

#include "report/document/document.h"

#define QP_PAGE_WIDTH 595.28
#define QP_PAGE_HEIGHT 841.89
#define QP_PAGE_MARGIN 48.0
#define QP_PAGE_MEASURE (QP_PAGE_WIDTH - 2 * QP_PAGE_MARGIN)
#define QP_PAGE_FOOT (QP_PAGE_HEIGHT - 56.0)

typedef struct {
    cairo_t *cr; /* NULL while the pages are only being counted */
    PangoContext *context;
    const char *footer;
    unsigned number, n_pages;
    double y; /* where the next part begins */
} QpPage;

typedef struct {
    double size;
    gboolean is_bold;
    QpColour colour;
    gboolean is_right_aligned;
} QpType;

/** Text that has been broken into lines. */
typedef struct {
    PangoLayout *layout;
    QpType type;
    double width;
    int n_lines;
} QpLines;

/** With a width of 0 it is not wrapped. */
QpLines qp_lines_new(const QpPage *page, const char *text, QpType type, double width);
void qp_lines_clear(QpLines *lines);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QpLines, qp_lines_clear)

double qp_line_height(QpType type);
double qp_lines_height(const QpLines *lines);

/** Of the longest line. */
double qp_lines_width(const QpLines *lines);

/** One line, with its top at the page's `y`. It draws nothing beyond the last. */
void qp_page_draw_line(const QpPage *page, const QpLines *lines, int line, double x);

/** All of them from the page's `y` on, turning the page where it must. */
void qp_page_flow(QpPage *page, const QpLines *lines, double x);

/** A band across the page, from its `y` down. */
void qp_page_band(const QpPage *page, double height, QpColour colour);

/** Draws the footer, and starts the next page. */
void qp_page_turn(QpPage *page);

/** Turns the page unless this much fits on it, and returns whether it did. */
gboolean qp_page_need(QpPage *page, double height);

void qp_page_add_table(QpPage *page, const QpTable *table, const QpSeverity *row_severities);
