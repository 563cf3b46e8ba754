/* Tells what a channel carries, so that a signal is not taken for noise. */
#pragma once

#include <glib.h>

/** As bits. Steady noise and hum have none. */
typedef enum {
    QP_CONTENT_SILENCE = 1 << 0,  /* every sample is the same */
    QP_CONTENT_TONE = 1 << 1,     /* one frequency, above those of hum, has most of the power */
    QP_CONTENT_UNSTEADY = 1 << 2, /* the level comes and goes, as programme does */
} QpContent;

typedef struct {
    unsigned now;         /* QpContent bits of the last quarter of a second */
    unsigned ever;        /* since the reset */
    gboolean has_sounded; /* some sample since the reset has differed from the one before */
} QpContents;

typedef struct QpClassifier QpClassifier;

QpClassifier *qp_classifier_new(double rate_hz);
void qp_classifier_free(QpClassifier *finder);

void qp_classifier_feed(QpClassifier *finder, const double *samples, size_t n_frames);
void qp_classifier_reset(QpClassifier *finder);
QpContents qp_classifier_read(const QpClassifier *finder);
