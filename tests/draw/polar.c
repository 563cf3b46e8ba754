/* The polar plot. */
#include "draw/polar.h"

#include <math.h>

#include "draw/sheet.h"
#include "support/suite.h"

enum {
    SIZE = 400,
    N_STEPS = 72
};

START_TEST(fast_is_outwards_and_a_gap_stays_empty)
{
    double ring[N_STEPS];
    for (int i = 0; i < N_STEPS; i++)
        ring[i] = i > 30 && i < 42 ? NAN : 0.2 * sin(2 * M_PI * i / N_STEPS);
    const QpTrace turn = {.y = ring, .n_points = N_STEPS}, traces[] = {turn, turn};
    QpPlot polar = {.y = {-0.3, 0.3, .title = "Wow"}, .traces = traces, .n_traces = 2};
    cairo_t *cr = qp_sheet_new(SIZE, SIZE);
    qp_polar_draw(cr, &polar, NULL, SIZE, SIZE);
    QpPosition right = qp_polar_point(&polar, SIZE, SIZE, 0.25, 0.2);
    QpPosition left = qp_polar_point(&polar, SIZE, SIZE, 0.75, -0.2);
    QpPosition foot = qp_polar_point(&polar, SIZE, SIZE, 0.5, 0);
    ck_assert(right.x - SIZE / 2.0 > SIZE / 2.0 - left.x && left.x < SIZE / 2.0);
    ck_assert(qp_sheet_has(cr, right.x, right.y, qp_theme.traces[1]));
    ck_assert(qp_sheet_has(cr, left.x, left.y, qp_theme.traces[1]));
    for (int y = SIZE / 2; y < (int)foot.y + 5; y++)
        ck_assert(!qp_sheet_has(cr, foot.x, y, qp_theme.traces[1]));
    cairo_destroy(cr);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, fast_is_outwards_and_a_gap_stays_empty);
}
