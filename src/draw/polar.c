/* A polar plot of speed against the angle of a turntable. */
#include "draw/polar.h"

#include <math.h>

#include "base/c_locale_text.h"
#include "draw/text.h"

/* Of the outer circle's radius. */
static const double inner_share = 0.3;

enum {
    N_SPOKES = 12
};

typedef struct {
    cairo_t *cr;
    const QpPlot *plot;
    const QpTheme *theme;
    double x, y, radius, font;
} Disc;

static Disc disc_for(cairo_t *cr, const QpPlot *plot, double width, double height)
{
    double font = CLAMP(floor(fmin(width, height) / 24), 11, 16);
    double radius = fmax(fmin(width / 2 - 0.5 * font, height / 2 - 1.8 * font), 1);
    return (Disc){cr,     plot, plot->theme ? plot->theme : &qp_theme, width / 2, height / 2,
                  radius, font};
}

/* `share` is -1 on the inner circle and 1 on the outer. */
static double radius_at(const Disc *disc, double share)
{
    return disc->radius * (1 + (1 - inner_share) * (CLAMP(share, -1, 1) - 1) / 2);
}

static QpPosition point_at(const Disc *disc, double turn, double share)
{
    double radius = radius_at(disc, share);
    return (QpPosition){disc->x + radius * sin(2 * M_PI * turn),
                        disc->y - radius * cos(2 * M_PI * turn)};
}

QpPosition qp_polar_point(const QpPlot *plot, double width, double height, double turn,
                          double percent)
{
    Disc disc = disc_for(NULL, plot, width, height);
    return point_at(&disc, turn, percent / plot->y.max);
}

static void add_circle(const Disc *disc, double share)
{
    cairo_new_sub_path(disc->cr);
    cairo_arc(disc->cr, disc->x, disc->y, radius_at(disc, share), 0, 2 * M_PI);
}

static void draw_grid(const Disc *disc)
{
    add_circle(disc, 1);
    qp_set_colour(disc->cr, disc->theme->well);
    cairo_fill_preserve(disc->cr);
    add_circle(disc, -1);
    for (int spoke = 0; spoke < N_SPOKES; spoke++) {
        QpPosition from = point_at(disc, (double)spoke / N_SPOKES, -1);
        QpPosition to = point_at(disc, (double)spoke / N_SPOKES, 1);
        cairo_move_to(disc->cr, from.x, from.y);
        cairo_line_to(disc->cr, to.x, to.y);
    }
    qp_stroke(disc->cr, disc->theme->grid, 1);
    add_circle(disc, 0);
    qp_stroke(disc->cr, qp_faded(disc->theme->dim_ink, 0.6), 1);
}

static void add_ring(const Disc *disc, const QpTrace *ring, double last)
{
    size_t n = ring->n_points;
    cairo_new_sub_path(disc->cr);
    for (size_t i = 0; i <= n; i++) {
        double share = (i < n ? ring->y[i] : last) / disc->plot->y.max;
        QpPosition point = point_at(disc, (double)i / (double)n, share);
        if (isnan(share))
            cairo_new_sub_path(disc->cr);
        else
            cairo_line_to(disc->cr, point.x, point.y);
    }
}

/* Each turn runs on into the next, and the mean into itself. */
static void draw_rings(const Disc *disc)
{
    const QpTrace *mean = &disc->plot->traces[disc->plot->n_traces - 1];
    for (const QpTrace *turn = disc->plot->traces; turn < mean; turn++)
        add_ring(disc, turn, turn + 1 < mean ? turn[1].y[0] : NAN);
    qp_stroke(disc->cr, qp_faded(disc->theme->traces[0], 0.55), 1);
    add_ring(disc, mean, mean->y[0]);
    qp_stroke(disc->cr, disc->theme->traces[1], 2.5);
}

static void draw_range(const Disc *disc, QpTextStyle style)
{
    g_autofree char *fast = g_strdup_printf("+%.9g %%", disc->plot->y.max);
    g_autofree char *slow = g_strdup_printf("-%.9g %%", disc->plot->y.max);
    QpPosition corner = point_at(disc, 0.085, 1);
    style.max_width = 1.8 * radius_at(disc, -1);
    qp_draw_text(disc->cr, slow, disc->x, disc->y, style);
    style.align = QP_ALIGN_LEFT;
    style.max_width = 2 * disc->x - corner.x - 0.3 * disc->font;
    qp_draw_text(disc->cr, fast, corner.x + 0.3 * disc->font, corner.y - 0.6 * disc->font, style);
}

void qp_polar_draw(cairo_t *cr, const QpPlot *plot, const char *note, double width, double height)
{
    Disc disc = disc_for(cr, plot, width, height);
    QpTextStyle style = {disc.font, disc.theme->dim_ink, QP_ALIGN_CENTRE, false, width - disc.font};
    draw_grid(&disc);
    qp_draw_text(cr, qp_text_translated(plot->y.title), disc.x, 0.8 * disc.font, style);
    if (note)
        qp_draw_text(cr, note, disc.x, height - 0.9 * disc.font, style);
    if (plot->n_traces == 0)
        return;
    draw_rings(&disc);
    draw_range(&disc, style);
}
