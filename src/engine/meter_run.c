/* Meters a whole source from its start to its end, in constant memory. */
#include "engine/meter_run.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/error.h"
#include "base/suggest.h"

static const char usual_types[] = "ebu,vu,peak,true-peak,loudness,correlation";

static gboolean refuse_type(const char *id, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (size_t i = 0; i < qp_n_meter_types; i++)
        g_strv_builder_add(builder, qp_meter_types[i].id);
    g_strv_builder_add_many(builder, "loudness", "correlation", NULL);
    g_auto(GStrv) ids = g_strv_builder_end(builder);
    g_autofree char *known = qp_nearest_names(id, (const char *const *)ids, G_MAXUINT);
    g_set_error(error, QP_ERROR, QP_ERROR_USAGE,
                _("There is no meter type “%s”. The types are, nearest first: %s."), id, known);
    return FALSE;
}

static gboolean add_type(QpSurveyRequest *request, const char *id, GError **error)
{
    if (g_ascii_strcasecmp(id, "loudness") == 0)
        return request->loudness = TRUE;
    if (g_ascii_strcasecmp(id, "correlation") == 0)
        return request->correlation = TRUE;
    const QpMeterType *type = qp_meter_type_find(id);
    if (!type)
        return refuse_type(id, error);
    for (unsigned i = 0; i < request->n_types; i++)
        if (request->types[i] == type)
            return TRUE;
    g_assert(request->n_types < QP_MAX_SURVEY_TYPES);
    request->types[request->n_types++] = type;
    return TRUE;
}

gboolean qp_survey_request_parse(QpSurveyRequest *request, const char *list, GError **error)
{
    g_auto(GStrv) ids = g_strsplit_set(list ? list : usual_types, ", ", -1);
    for (char **id = ids; *id; id++)
        if (**id && !add_type(request, *id, error))
            return FALSE;
    return request->n_types > 0 || request->loudness || request->correlation ||
           refuse_type("", error);
}

static void set_up(QpSurvey *survey)
{
    const QpSurveyRequest *request = &survey->request;
    unsigned n_channels = survey->source->n_channels;
    g_autofree QpBankSetup *setup = g_new0(QpBankSetup, 1);
    for (unsigned t = 0; t < request->n_types; t++)
        for (unsigned c = 0; c < n_channels; c++)
            setup->probes[setup->n_probes++] = (QpProbe){.type = request->types[t], .channel = c};
    for (unsigned p = 0; p < qp_survey_n_pairs(survey); p++)
        setup->pairs[setup->n_pairs++] = (QpPair){2 * p, 2 * p + 1};
    for (unsigned c = 0; request->loudness && c < n_channels; c++)
        setup->loudness_weights[c] = qp_loudness_weight(survey->source->roles[c]);
    qp_bank_set_up(survey->bank, setup);
}

QpSurvey *qp_survey_new(QpSource *source, const QpSurveyRequest *request)
{
    QpSurvey *survey = g_new0(QpSurvey, 1);
    survey->request = *request;
    survey->source = source;
    survey->rate_hz = source->rate_hz;
    survey->bank = qp_bank_new(source->rate_hz);
    survey->block = qp_block_new(source->n_channels);
    survey->opening = qp_opening_new(source);
    survey->is_holding = request->from_s <= 0;
    set_up(survey);
    if (source->is_live)
        qp_bank_join(survey->bank, source->rate_hz);
    return survey;
}

void qp_survey_free(QpSurvey *survey)
{
    qp_bank_free(survey->bank);
    qp_block_free(survey->block);
    g_free(survey->opening);
    g_free(survey);
}

double qp_survey_elapsed_s(const QpSurvey *survey)
{
    return survey->earlier_s + (double)(survey->n_frames - survey->n_earlier) / survey->rate_hz;
}

size_t qp_survey_frames_until(const QpSurvey *survey, double time_s)
{
    double n_frames = round((time_s - qp_survey_elapsed_s(survey)) * survey->rate_hz);
    return (size_t)CLAMP(n_frames, 0, G_MAXINT);
}

static void follow_cuts(QpSurvey *survey)
{
    gboolean past_opening = survey->n_frames >= survey->opening->ahead.n_frames;
    if (survey->source->rate_hz == survey->rate_hz && !(past_opening && survey->source->after_cut))
        return;
    survey->earlier_s = qp_survey_elapsed_s(survey);
    survey->n_earlier = survey->n_frames;
    survey->rate_hz = survey->source->rate_hz;
    qp_bank_join(survey->bank, survey->rate_hz);
}

static void meter_block(QpSurvey *survey)
{
    const QpOpening *opening = survey->opening;
    follow_cuts(survey);
    if (survey->n_frames == 0 && opening->ahead.n_frames == opening->n_wanted)
        qp_bank_settle(survey->bank, &opening->ahead);
    if (!survey->is_holding && qp_survey_frames_until(survey, survey->request.from_s) == 0) {
        qp_bank_reset_maxima(survey->bank);
        survey->is_holding = TRUE;
    }
    qp_bank_process(survey->bank, survey->block);
    survey->n_frames += survey->block->n_frames;
}

gboolean qp_survey_step(QpSurvey *survey, size_t most, GError **error)
{
    size_t n_before_from = qp_survey_frames_until(survey, survey->request.from_s);
    if (n_before_from > 0)
        most = MIN(most, n_before_from);
    if (!qp_opening_read(survey->opening, survey->block, most, error))
        return FALSE;
    if (survey->block->n_frames > 0)
        meter_block(survey);
    survey->ended = qp_opening_is_spent(survey->opening);
    return TRUE;
}

static gboolean check_length(const QpSurvey *survey, GError **error)
{
    if (survey->n_frames == 0)
        g_set_error(error, QP_ERROR, QP_ERROR_SIGNAL, _("There is no audio to measure."));
    else if (!survey->is_holding)
        g_set_error(error, QP_ERROR, QP_ERROR_SIGNAL,
                    _("The audio ends at %.3f s, so there is none after %g s. Choose an earlier "
                      "start."),
                    qp_survey_elapsed_s(survey), survey->request.from_s);
    return survey->n_frames > 0 && survey->is_holding;
}

gboolean qp_survey_finish(QpSurvey *survey, GError **error)
{
    survey->source->ended = TRUE;
    while (!survey->ended)
        if (!qp_survey_step(survey, QP_BLOCK_FRAMES, error))
            return FALSE;
    if (!check_length(survey, error))
        return FALSE;

    QpSnapshot *result = &survey->snapshot;
    g_autofree QpSnapshot *after_swing = g_new(QpSnapshot, 1);
    qp_bank_take_snapshot(survey->bank, result);
    qp_bank_finish(survey->bank, !survey->source->is_live);
    qp_bank_take_snapshot(survey->bank, after_swing);
    for (unsigned i = 0; i < survey->request.n_types * survey->source->n_channels; i++)
        result->readings[i].max_dbfs = after_swing->readings[i].max_dbfs;

    survey->warnings = survey->source->warnings;
    if (result->clipped)
        survey->warnings |= QP_WARNING_CLIPPED;
    if (survey->request.loudness && qp_survey_elapsed_s(survey) < QP_MOMENTARY_S)
        survey->warnings |= QP_WARNING_SHORT;
    return TRUE;
}

const QpReading *qp_survey_reading(const QpSurvey *survey, unsigned type, unsigned channel)
{
    return &survey->snapshot.readings[type * survey->source->n_channels + channel];
}

unsigned qp_survey_n_pairs(const QpSurvey *survey)
{
    return survey->request.correlation ? survey->source->n_channels / 2 : 0;
}
