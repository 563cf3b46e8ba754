/* Meters a whole source from its start to its end, in constant memory. */
#pragma once

#include "audio/source.h"
#include "meter/bank.h"

enum { QP_MAX_SURVEY_TYPES = QP_MAX_PROBES / QP_MAX_CHANNELS };

typedef struct {
    const QpMeterType *types[QP_MAX_SURVEY_TYPES]; /* each runs on every channel */
    unsigned n_types;
    gboolean loudness;
    gboolean correlation;
    double from_s; /* maxima leave out what comes before */
} QpSurveyRequest;

typedef struct {
    QpSurveyRequest request;
    QpSource *source; /* borrowed */
    QpBank *bank;
    QpBlock *block;
    QpSnapshot snapshot; /* the result, once finished */
    unsigned warnings;   /* QpWarning bits, once finished */
} QpSurvey;

QpSurvey *qp_survey_new(QpSource *source, const QpSurveyRequest *request);
void qp_survey_free(QpSurvey *survey);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpSurvey, qp_survey_free)

/** Meters one block of at most `most` frames. Call it until the source has ended. */
gboolean qp_survey_step(QpSurvey *survey, size_t most, GError **error);

/** Fills in the result. Fails if there was no audio, or none after `from_s`. */
gboolean qp_survey_finish(QpSurvey *survey, GError **error);

/** The reading of the request's `type`th type on a channel, in `snapshot`. */
const QpReading *qp_survey_reading(const QpSurvey *survey, unsigned type, unsigned channel);
