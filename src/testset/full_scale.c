/* Figures against full scale. */
#include "testset/full_scale.h"

#include "base/warning.h"
#include "dsp/decibels.h"

static const double most_loop_gain_db = 1;

typedef struct {
    const char *id;
    int sign;          /* how gain in the loop moves the figure: up, down or not at all */
    const char *level; /* the detail that is its level in dBFS; "" for the value, or NULL */
    gboolean is_sent;  /* that level is the stimulus's */
} Figure;

static const Figure figures[] = {
    {"max-input", 0, "", TRUE},
    {"max-output", 1, "", FALSE},
    {"idle-noise", 1, "", FALSE},
    {"idle-spectrum", 1, "", FALSE},
    {"dynamic-range", -1, "", FALSE},
    {"out-of-band-noise", 1, "", FALSE},
    {"mains", 1, "", FALSE},
    {"aliasing", 1, NULL, FALSE},
    {"mtd", 1, "", FALSE},
    {"mtn", 1, "", FALSE},
    {"mtdn", 1, "", FALSE},
    {"noise-468", 1, "weighted_dbfs", FALSE},
};

static Figure figure_of(const QpMethod *method)
{
    for (size_t i = 0; i < G_N_ELEMENTS(figures); i++)
        if (g_str_equal(method->id, figures[i].id))
            return figures[i];
    return (Figure){0};
}

gboolean qp_is_against_full_scale(const QpMethod *method)
{
    return figure_of(method).sign != 0;
}

double qp_full_scale_shift_db(const QpMethod *method, const QpFinding *finding)
{
    double gain_db = qp_finding_detail(finding, QP_LOOP_GAIN_KEY);
    return isfinite(gain_db) ? -figure_of(method).sign * gain_db : 0;
}

static void shift_curve(GArray *points, double db)
{
    for (unsigned i = 0; i < points->len; i++)
        g_array_index(points, QpPoint, i).y += db;
}

/* Noise under another weighting, or under none, moves too. */
static void shift(QpFinding *finding, double db)
{
    finding->value += db;
    finding->floor += db;
    shift_curve(finding->points, db);
    shift_curve(finding->floor_points, db);
    for (unsigned i = 0; i < finding->details->len; i++) {
        QpDetail *detail = &g_array_index(finding->details, QpDetail, i);
        if (strstr(detail->key, "weighted_db"))
            detail->value += db;
    }
}

void qp_full_scale_apply(QpResult *result)
{
    for (unsigned c = 0; c < result->n_channels; c++) {
        QpFinding *finding = &result->channels[c];
        double db = qp_full_scale_shift_db(result->method, finding);
        if (result->settings.output == QP_DOMAIN_ANALOGUE)
            shift(finding, db);
        else if (result->settings.output == QP_DOMAIN_UNSET && fabs(db) > most_loop_gain_db &&
                 isfinite(finding->value))
            finding->warnings |= QP_WARNING_LOOP_GAIN;
    }
}

void qp_full_scale_undo(QpResult *result)
{
    for (unsigned c = 0; result->settings.output == QP_DOMAIN_ANALOGUE && c < result->n_channels;
         c++)
        shift(&result->channels[c], -qp_full_scale_shift_db(result->method, &result->channels[c]));
}

void qp_finding_add_analogue(QpFinding *finding, double level_dbu)
{
    qp_finding_add_detail(finding, "level_dbu", level_dbu);
    qp_finding_add_detail(finding, "level_volts", QP_VOLTS_AT_0_DBU * qp_gain(level_dbu));
}

void qp_full_scale_add_analogue(QpResult *result, const QpCalibration *outputs,
                                const QpCalibration *inputs)
{
    Figure figure = figure_of(result->method);
    const QpCalibration *ports = figure.is_sent ? outputs : inputs;
    for (unsigned c = 0; figure.level && ports && c < result->n_channels; c++) {
        QpFinding *finding = &result->channels[c];
        double dbfs = *figure.level     ? qp_finding_detail(finding, figure.level)
                      : figure.sign < 0 ? -finding->value
                                        : finding->value;
        if (!ports[c].is_assumed)
            qp_finding_add_analogue(finding,
                                    dbfs - result->settings.headroom_db + ports[c].full_scale_dbu);
    }
}
