/* The needle of Method 2, which chooses its own range. */
#include "app/flutter/dial.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/needle_view.h"
#include "model/analyses/flutter.h"

static const double first_range_percent = 0.3;

static char *format_label(double percent)
{
    return g_strdup_printf("%g", percent);
}

/* A range of 3 has three labels of five ticks each, and one of 10 has five of two. */
static void set_range(QpFlutterDial *dial, double range)
{
    gboolean is_decade = fabs(remainder(log10(range), 1)) < 0.1;
    dial->range_percent = range;
    dial->face.scale = (QpScale){"%", .over_reading = INFINITY};
    qp_linear_scale_set(&dial->face, 0, range, is_decade ? 10 : 15, is_decade ? 2 : 5,
                        format_label);
    adw_bin_set_child(dial->holder,
                      /* xgettext:no-c-format */
                      qp_needle_view_new(&(QpNeedleFace){&dial->face.scale, _("% quasi-peak")}, 1));
}

void qp_flutter_dial_show(QpFlutterDial *dial, double percent, double highest_percent)
{
    if (dial->range_percent == 0)
        set_range(dial, first_range_percent);
    gboolean rests = isnan(highest_percent);
    double range = qp_flutter_range(fmax(percent, highest_percent), dial->range_percent);
    if (!rests && range != dial->range_percent)
        set_range(dial, range);
    GtkWidget *view = adw_bin_get_child(dial->holder);
    g_autofree char *highest = qp_format_percent(highest_percent);
    qp_needle_view_set_reading(view, 0, rests ? NAN : percent, highest_percent);
    qp_needle_view_set_caption(view, 0, _("Highest"), highest, NULL);
}
