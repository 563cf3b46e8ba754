/* A plot that owns its traces, markers and words. */
#include "draw/plot_copy.h"

typedef struct {
    QpPlot plot;
    GPtrArray *copies; /* everything that the plot points to */
} Copy;

static gpointer copy_of(GPtrArray *copies, gconstpointer memory, size_t n_bytes)
{
    gpointer copy = g_memdup2(memory, n_bytes);
    g_ptr_array_add(copies, copy);
    return copy;
}

static const char *copy_of_text(GPtrArray *copies, const char *text)
{
    return text ? copy_of(copies, text, strlen(text) + 1) : NULL;
}

QpPlot *qp_plot_copy(const QpPlot *plot)
{
    GPtrArray *copies = g_ptr_array_new_with_free_func(g_free);
    QpPlot copy = *plot;
    copy.caption = copy_of_text(copies, plot->caption);
    copy.x.title = copy_of_text(copies, plot->x.title);
    copy.x.unit = copy_of_text(copies, plot->x.unit);
    copy.y.title = copy_of_text(copies, plot->y.title);
    copy.y.unit = copy_of_text(copies, plot->y.unit);
    QpTrace *traces = copy_of(copies, plot->traces, plot->n_traces * sizeof *traces);
    for (size_t i = 0; i < plot->n_traces; i++) {
        traces[i].name = copy_of_text(copies, traces[i].name);
        traces[i].x = copy_of(copies, traces[i].x, traces[i].n_points * sizeof(double));
        traces[i].y = copy_of(copies, traces[i].y, traces[i].n_points * sizeof(double));
        traces[i].bounds = copy_of(copies, traces[i].bounds, traces[i].n_points);
    }
    QpMarker *markers = copy_of(copies, plot->markers, plot->n_markers * sizeof *markers);
    for (size_t i = 0; i < plot->n_markers; i++)
        markers[i].label = copy_of_text(copies, markers[i].label);
    copy.traces = traces;
    copy.markers = markers;
    return g_memdup2(&(Copy){copy, copies}, sizeof(Copy));
}

void qp_plot_free(QpPlot *plot)
{
    if (plot)
        g_ptr_array_unref(((Copy *)plot)->copies);
    g_free(plot);
}
