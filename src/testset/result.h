/* What one method found. */
#pragma once

#include <math.h>

#include "testset/method.h"
#include "testset/settings.h"

typedef enum {
    QP_MEASURED,
    QP_PASS,
    QP_FAIL,
    QP_INVALID,
    QP_SKIPPED
} QpStatus;

typedef struct {
    double x, y;
    gboolean is_bound; /* noise or the link's range hides the true figure, which is no worse */
} QpPoint;

/** A further figure, which the clause asks for beside the value. */
typedef struct {
    const char *key; /* with its unit, as in JSON: "even_order_db". It is interned. */
    double value;
} QpDetail;

/** NAN stands for no value, and -INFINITY for digital silence. */
typedef struct {
    double value;
    gboolean is_bound;
    GArray *points;       /* of QpPoint, with x rising */
    GArray *other_points; /* a second curve, under the result's `other_key` */
    GArray *details;      /* of QpDetail */
    unsigned warnings;    /* QpWarning bits */
    double floor;         /* the bare interface's own value and curve, from a reference run */
    GArray *floor_points;
} QpFinding;

enum {
    QP_MAX_MASK_POINTS = 32
};

/** Straight lines between points, on the method's own x axis. Beyond its ends there is no limit. */
typedef struct {
    unsigned n_points;
    double x[QP_MAX_MASK_POINTS], y[QP_MAX_MASK_POINTS];
} QpMask;

typedef struct {
    double low, high; /* of the value; NAN for none */
    QpMask low_mask, high_mask;
} QpLimits;

#define QP_NO_LIMITS ((QpLimits){.low = NAN, .high = NAN})

typedef struct {
    const QpMethod *method;
    QpTestSettings settings; /* as they were used */
    QpLimits limits;
    QpStatus status;
    char *reason;          /* why it failed, or is invalid or skipped */
    GStrv repeats;         /* why each spoilt take was invalid, in English; NULL if none was */
    const char *other_key; /* interned, or NULL */
    double reply_rate_hz;  /* the nominal rate of what came back; 0 if nothing did */
    double clock_ppm;      /* how fast the equipment played, against the recorder's clock; or NAN */
    unsigned n_channels;   /* 0 if it is skipped, or invalid and not partial */
    QpFinding *channels;
} QpResult;

/** Measured, with no values yet. */
QpResult *qp_result_new(const QpMethod *method, const QpTestSettings *settings,
                        unsigned n_channels);
QpResult *qp_result_copy(const QpResult *result);
void qp_result_free(QpResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpResult, qp_result_free)

/** Makes it invalid or skipped, and drops every figure. The reason is in English, as
 * base/c_locale_text.h says. */
void qp_result_void(QpResult *result, QpStatus status, const char *reason);

/** Makes it invalid, and drops the figures of one channel. The first reason stays. */
void qp_result_void_channel(QpResult *result, unsigned channel, const char *reason);

/** Whether it is invalid, yet has the figures of some channels. The others' values are NAN. */
static inline gboolean qp_result_is_partial(const QpResult *result)
{
    return result->status == QP_INVALID && result->n_channels > 0;
}

static inline gboolean qp_result_has_channel(const QpResult *result, unsigned channel)
{
    return channel < result->n_channels &&
           !(qp_result_is_partial(result) && isnan(result->channels[channel].value));
}

/** "measured", "pass", "fail", "invalid" or "skipped". */
const char *qp_status_word(QpStatus status);

/** A bound that is due to noise has the warning `noise-limited`. */
void qp_finding_set(QpFinding *finding, double value, gboolean is_noise);
void qp_finding_add_point(QpFinding *finding, double x, double y, gboolean is_bound);
void qp_finding_add_detail(QpFinding *finding, const char *key, double value);

/** NAN if it has none of that key. */
double qp_finding_detail(const QpFinding *finding, const char *key);

/**
 * How far noise may have moved a point of gain against level, by the detail "scatter_dbfs". It is 0
 * without that detail.
 */
double qp_finding_doubt_db(const QpFinding *finding, QpPoint point);

/** Whether the value is a departure too small to tell from noise, on either side of zero. */
gboolean qp_finding_is_two_sided(const QpFinding *finding, const QpMethod *method);

/** Sets the value from the points, if there are any. */
void qp_finding_take_worst(QpFinding *finding, QpWorst worst);

/** The channel, from 0, whose value is the worst by this measure; 0 if none has a value. */
unsigned qp_result_worst_channel(const QpResult *result, QpWorst worst);

/** The QpWarning bits of all channels. */
unsigned qp_result_warnings(const QpResult *result);
