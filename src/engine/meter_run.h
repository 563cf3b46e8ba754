/* Meters a whole source from its start to its end, in constant memory. */
#pragma once

#include "audio/lookahead.h"
#include "meter/bank.h"

enum {
    QP_MAX_SURVEY_TYPES = QP_MAX_PROBES / QP_MAX_CHANNELS
};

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
    QpOpening *opening;
    unsigned rate_hz;
    guint64 n_frames;    /* metered so far */
    double earlier_s;    /* metered before the last change of rate... */
    guint64 n_earlier;   /* ...and the frames that made it up */
    gboolean is_holding; /* `from_s` has passed */
    gboolean ended;
    QpSnapshot snapshot; /* the result, once finished */
    unsigned warnings;   /* QpWarning bits, once finished */
} QpSurvey;

/** Reads a list such as "bbc,true-peak,loudness". NULL is a choice that suits most programmes. */
gboolean qp_survey_request_parse(QpSurveyRequest *request, const char *list, GError **error);

QpSurvey *qp_survey_new(QpSource *source, const QpSurveyRequest *request);
void qp_survey_free(QpSurvey *survey);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpSurvey, qp_survey_free)

/** Meters one block of at most `most` frames. Call it until the survey or its source has ended. */
gboolean qp_survey_step(QpSurvey *survey, size_t most, GError **error);

double qp_survey_elapsed_s(const QpSurvey *survey);

/** The frames that remain until a time; 0 if it has come. */
size_t qp_survey_frames_until(const QpSurvey *survey, double time_s);

/** Fills in the result. Fails if there was no audio, or none after `from_s`. */
gboolean qp_survey_finish(QpSurvey *survey, GError **error);

/** The reading of the request's `type`th type on a channel, in `snapshot`. */
const QpReading *qp_survey_reading(const QpSurvey *survey, unsigned type, unsigned channel);

/** How many correlations `snapshot` holds: channels 1 and 2, then 3 and 4, and so on. */
unsigned qp_survey_n_pairs(const QpSurvey *survey);
