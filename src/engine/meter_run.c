/* Meters a whole source from its start to its end, in constant memory. */
#include "engine/meter_run.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/error.h"
#include "base/suggest.h"
#include "base/warning.h"

static const char default_types[] = "ebu,vu,peak,true-peak,loudness,correlation";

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

static gboolean add_type(QpMeterRequest *request, const char *id, GError **error)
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
    g_assert(request->n_types < QP_MAX_REQUESTED_TYPES);
    request->types[request->n_types++] = type;
    return TRUE;
}

gboolean qp_meter_request_parse(QpMeterRequest *request, const char *list, GError **error)
{
    g_auto(GStrv) ids = g_strsplit_set(list ? list : default_types, ", ", -1);
    for (char **id = ids; *id; id++)
        if (**id && !add_type(request, *id, error))
            return FALSE;
    return request->n_types > 0 || request->loudness || request->correlation ||
           refuse_type("", error);
}

QpReader *qp_meter_request_open(const QpMeterRequest *request, const QpSource *source, QpBank *bank)
{
    unsigned n_channels = source->n_channels;
    g_autofree QpReaderSetup *setup = g_new0(QpReaderSetup, 1);
    for (unsigned t = 0; t < request->n_types; t++)
        for (unsigned c = 0; c < n_channels; c++)
            setup->probes[setup->n_probes++] = (QpProbe){.type = request->types[t], .channel = c};
    for (unsigned p = 0; request->correlation && p < n_channels / 2; p++)
        setup->pairs[setup->n_pairs++] = (QpPair){2 * p, 2 * p + 1};
    for (unsigned c = 0; request->loudness && c < n_channels; c++)
        setup->loudness_weights[c] = qp_loudness_weight(source->roles[c]);
    return qp_reader_new(bank, setup);
}

QpMeterRun *qp_meter_run_new(QpSource *source, const QpMeterRequest *request)
{
    QpMeterRun *run = g_new0(QpMeterRun, 1);
    run->request = *request;
    run->source = source;
    run->rate_hz = source->rate_hz;
    run->bank = qp_bank_new(source->rate_hz, source->n_channels);
    run->block = qp_block_new(source->n_channels);
    run->lookahead = qp_lookahead_new(source);
    run->is_holding = request->from_s <= 0;
    run->reader = qp_meter_request_open(request, source, run->bank);
    if (source->is_live)
        qp_bank_join(run->bank, source->rate_hz);
    return run;
}

void qp_meter_run_free(QpMeterRun *run)
{
    qp_bank_free(run->bank);
    qp_block_free(run->block);
    g_free(run->lookahead);
    g_free(run);
}

double qp_meter_run_elapsed_s(const QpMeterRun *run)
{
    return run->earlier_s + (double)(run->n_frames - run->n_earlier) / run->rate_hz;
}

size_t qp_meter_run_frames_until(const QpMeterRun *run, double time_s)
{
    double n_frames = round((time_s - qp_meter_run_elapsed_s(run)) * run->rate_hz);
    return (size_t)CLAMP(n_frames, 0, G_MAXINT);
}

static void follow_discontinuities(QpMeterRun *run)
{
    gboolean past_lookahead = run->n_frames >= run->lookahead->ahead.n_frames;
    if (run->source->rate_hz == run->rate_hz &&
        !(past_lookahead && run->source->after_discontinuity))
        return;
    run->earlier_s = qp_meter_run_elapsed_s(run);
    run->n_earlier = run->n_frames;
    run->rate_hz = run->source->rate_hz;
    qp_bank_join(run->bank, run->rate_hz);
}

static void meter_block(QpMeterRun *run, const QpBlock *block)
{
    const QpLookahead *lookahead = run->lookahead;
    follow_discontinuities(run);
    if (run->n_frames == 0 && lookahead->ahead.n_frames == lookahead->n_wanted)
        qp_bank_settle(run->bank, &lookahead->ahead);
    if (!run->is_holding && qp_meter_run_frames_until(run, run->request.from_s) == 0) {
        qp_reader_reset_maxima(run->reader);
        run->is_holding = TRUE;
    }
    qp_bank_process(run->bank, block);
    run->n_frames += block->n_frames;
}

gboolean qp_meter_run_step(QpMeterRun *run, size_t most, GError **error)
{
    size_t n_before_from = qp_meter_run_frames_until(run, run->request.from_s);
    if (n_before_from > 0)
        most = MIN(most, n_before_from);
    if (!qp_lookahead_read(run->lookahead, run->block, most, error))
        return FALSE;
    if (run->block->n_frames > 0)
        meter_block(run, run->block);
    run->ended = qp_lookahead_is_spent(run->lookahead);
    return TRUE;
}

void qp_meter_run_feed(QpMeterRun *run, const QpBlock *block)
{
    size_t n_held = qp_lookahead_hold(run->lookahead, block);
    if (n_held == block->n_frames)
        return;
    while (run->n_frames < run->lookahead->n_wanted)
        qp_meter_run_step(run, QP_BLOCK_FRAMES, NULL);
    QpBlock rest = qp_block_slice(block, n_held, block->n_frames - n_held);
    meter_block(run, &rest);
}

static gboolean check_length(const QpMeterRun *run, GError **error)
{
    if (run->n_frames == 0)
        g_set_error(error, QP_ERROR, QP_ERROR_SIGNAL, _("There is no audio to measure."));
    else if (!run->is_holding)
        g_set_error(error, QP_ERROR, QP_ERROR_SIGNAL,
                    _("The audio ends at %.3f s, so there is none after %g s. Choose an earlier "
                      "start."),
                    qp_meter_run_elapsed_s(run), run->request.from_s);
    return run->n_frames > 0 && run->is_holding;
}

gboolean qp_meter_run_finish(QpMeterRun *run, GError **error)
{
    run->source->ended = TRUE;
    while (!run->ended)
        if (!qp_meter_run_step(run, QP_BLOCK_FRAMES, error))
            return FALSE;
    if (!check_length(run, error))
        return FALSE;

    QpSnapshot *result = &run->snapshot;
    g_autofree QpSnapshot *after_swing = g_new(QpSnapshot, 1);
    qp_reader_take_snapshot(run->reader, result);
    qp_bank_finish(run->bank, !run->source->is_live);
    qp_reader_take_snapshot(run->reader, after_swing);
    for (unsigned i = 0; i < run->request.n_types * run->source->n_channels; i++)
        result->readings[i].max_dbfs = after_swing->readings[i].max_dbfs;

    run->warnings = run->source->warnings;
    if (result->clipped)
        run->warnings |= QP_WARNING_CLIPPED;
    if (run->request.loudness && qp_meter_run_elapsed_s(run) < QP_MOMENTARY_S)
        run->warnings |= QP_WARNING_SHORT;
    return TRUE;
}

const QpReading *qp_meter_run_reading(const QpMeterRun *run, unsigned type, unsigned channel)
{
    return &run->snapshot.readings[type * run->source->n_channels + channel];
}

unsigned qp_meter_run_n_pairs(const QpMeterRun *run)
{
    return run->request.correlation ? run->source->n_channels / 2 : 0;
}
