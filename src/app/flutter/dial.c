/* The needle of Method 2, which chooses its own range. */
#include "app/flutter/dial.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <math.h>

#include "app/accessibility.h"
#include "app/widgets/needle_view.h"
#include "model/analyses/flutter.h"
#include "report/flutter_report.h"

enum {
    MOST_DIVISIONS = 15
};

static const char key[] = "qp-flutter-dial";
static const double first_range_percent = 0.3;

typedef struct {
    double range_percent;
    QpScale scale;
    QpKnot knots[2];
    QpMark marks[MOST_DIVISIONS + 1];
    char labels[MOST_DIVISIONS + 1][12];
} Dial;

/* A range of 3 has three labels of five ticks each, and one of 10 has five of two. */
static void engrave(Dial *dial, double range)
{
    gboolean is_decade = fabs(remainder(log10(range), 1)) < 0.1;
    size_t n = is_decade ? 10 : MOST_DIVISIONS, n_per_label = is_decade ? 2 : 5;
    for (size_t i = 0; i <= n; i++) {
        double reading = range * (double)i / (double)n;
        g_snprintf(dial->labels[i], sizeof dial->labels[i], "%g", reading);
        dial->marks[i] = (QpMark){reading, i % n_per_label ? NULL : dial->labels[i]};
    }
    dial->range_percent = range;
    dial->knots[1] = (QpKnot){range, 1};
    dial->scale = (QpScale){"%",
                            .knots = dial->knots,
                            .n_knots = 2,
                            .marks = dial->marks,
                            .n_marks = n + 1,
                            .over_reading = INFINITY};
}

static void set_range(GtkWidget *widget, Dial *dial, double range_percent)
{
    engrave(dial, range_percent);
    adw_bin_set_child(ADW_BIN(widget),
                      /* xgettext:no-c-format */
                      qp_needle_view_new(&(QpNeedleFace){&dial->scale, _("% quasi-peak")}, 1));
}

GtkWidget *qp_flutter_dial_new(void)
{
    GtkWidget *widget =
        g_object_new(ADW_TYPE_BIN, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
    Dial *dial = g_new0(Dial, 1);
    g_object_set_data_full(G_OBJECT(widget), key, dial, g_free);
    qp_set_accessible_name(widget, _("Weighted quasi-peak needle"));
    set_range(widget, dial, first_range_percent);
    return widget;
}

void qp_flutter_dial_show(GtkWidget *widget, double percent, double highest_percent)
{
    Dial *dial = g_object_get_data(G_OBJECT(widget), key);
    gboolean rests = isnan(highest_percent);
    double range = qp_flutter_range(fmax(percent, highest_percent), dial->range_percent);
    if (!rests && range != dial->range_percent)
        set_range(widget, dial, range);
    GtkWidget *view = adw_bin_get_child(ADW_BIN(widget));
    g_autofree char *highest = qp_format_percent(highest_percent);
    qp_needle_view_set_reading(view, 0, rests ? NAN : percent, highest_percent);
    qp_needle_view_set_caption(view, 0, _("Highest"), highest, NULL);
}
