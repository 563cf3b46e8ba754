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
    return qp_usage_error(
        error, _("There is no meter type “%s”. The types are, nearest first: %s."), id, known);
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
    if (qp_noise_band_of(type) < QP_N_NOISE_BANDS)
        request->noise_bands |= 1U << qp_noise_band_of(type);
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

static void start_noise_meter(QpMeterRun *run)
{
    g_clear_pointer(&run->noise_meter, qp_noise_meter_free);
    if (run->request.noise_bands)
        run->noise_meter = qp_noise_meter_new(run->rate_hz, run->source->n_channels,
                                              MAX(0, run->request.from_s - run->earlier_s));
}

static void join_stream(QpMeterRun *run)
{
    qp_bank_join(run->bank, run->rate_hz);
    if (run->noise_meter)
        qp_noise_meter_mark_discontinuity(run->noise_meter);
}

QpMeterRun *qp_meter_run_new(QpSource *source, const QpMeterRequest *request)
{
    QpMeterRun *run = g_new0(QpMeterRun, 1);
    run->request = *request;
    run->source = source;
    run->rate_hz = source->rate_hz;
    run->bank = qp_bank_new(source->rate_hz, source->n_channels);
    run->block = qp_block_new(source->n_channels);
    run->n_lookahead = source->rate_hz / 5;
    run->lookahead = qp_block_new_sized(source->n_channels, run->n_lookahead);
    run->is_holding = request->from_s <= 0;
    run->reader = qp_meter_request_open(request, source, run->bank);
    start_noise_meter(run);
    if (source->is_live)
        join_stream(run);
    return run;
}

void qp_meter_run_free(QpMeterRun *run)
{
    qp_bank_free(run->bank);
    qp_block_free(run->block);
    qp_block_free(run->lookahead);
    g_clear_pointer(&run->noise_meter, qp_noise_meter_free);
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
    gboolean has_new_rate = run->source->rate_hz != run->rate_hz;
    gboolean past_lookahead = run->n_frames >= run->lookahead->n_frames;
    if (!has_new_rate && !(past_lookahead && run->source->after_discontinuity))
        return;
    run->earlier_s = qp_meter_run_elapsed_s(run);
    run->n_earlier = run->n_frames;
    run->rate_hz = run->source->rate_hz;
    if (has_new_rate)
        start_noise_meter(run);
    join_stream(run);
}

static void meter_block(QpMeterRun *run, const QpBlock *block)
{
    follow_discontinuities(run);
    if (run->n_frames == 0 && run->lookahead->n_frames == run->n_lookahead)
        qp_bank_settle(run->bank, run->lookahead);
    if (!run->is_holding && qp_meter_run_frames_until(run, run->request.from_s) == 0) {
        qp_reader_reset_maxima(run->reader);
        run->is_holding = TRUE;
    }
    qp_bank_process(run->bank, block);
    if (run->noise_meter)
        qp_noise_meter_feed(run->noise_meter, block);
    run->n_frames += block->n_frames;
}

/* Gives no frames while the look-ahead fills, then those that it holds, and then the source's. */
static gboolean read_block(QpMeterRun *run, size_t most, GError **error)
{
    QpBlock *ahead = run->lookahead;
    run->block->n_frames = 0;
    if (ahead->n_frames < run->n_lookahead && !run->source->ended) {
        QpBlock rest = qp_block_slice(ahead, ahead->n_frames, 0);
        gboolean ok = qp_source_read(run->source, &rest, run->n_lookahead - ahead->n_frames, error);
        ahead->n_frames += rest.n_frames;
        return ok;
    }
    if (run->n_frames >= ahead->n_frames)
        return run->source->ended || qp_source_read(run->source, run->block, most, error);
    qp_block_append(run->block, MIN(most, QP_BLOCK_FRAMES), ahead, (size_t)run->n_frames);
    return TRUE;
}

gboolean qp_meter_run_step(QpMeterRun *run, size_t most, GError **error)
{
    size_t n_before_from = qp_meter_run_frames_until(run, run->request.from_s);
    if (n_before_from > 0)
        most = MIN(most, n_before_from);
    if (!read_block(run, most, error))
        return FALSE;
    if (run->block->n_frames > 0)
        meter_block(run, run->block);
    run->ended = run->source->ended && run->n_frames >= run->lookahead->n_frames;
    return TRUE;
}

void qp_meter_run_feed(QpMeterRun *run, const QpBlock *block)
{
    size_t n_held = qp_block_append(run->lookahead, run->n_lookahead, block, 0);
    if (n_held == block->n_frames)
        return;
    while (run->n_frames < run->n_lookahead)
        qp_meter_run_step(run, QP_BLOCK_FRAMES, NULL);
    QpBlock rest = qp_block_slice(block, n_held, block->n_frames - n_held);
    meter_block(run, &rest);
}

static gboolean check_length(const QpMeterRun *run, GError **error)
{
    if (run->n_frames == 0)
        return qp_fail(error, QP_ERROR_SIGNAL, _("There is no audio to measure."));
    return run->is_holding ||
           qp_fail(error, QP_ERROR_SIGNAL,
                   _("The audio ends at %.3f s, so there is none after %g s. Choose an earlier "
                     "start."),
                   qp_meter_run_elapsed_s(run), run->request.from_s);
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
    if (run->noise_meter)
        run->noise = qp_noise_meter_finish(run->noise_meter, !run->source->is_live);

    run->warnings = run->source->warnings;
    if (result->clipped)
        run->warnings |= QP_WARNING_CLIPPED;
    if (run->request.loudness && qp_meter_run_elapsed_s(run) < QP_MOMENTARY_S)
        run->warnings |= QP_WARNING_SHORT;
    if (run->request.loudness && run->source->is_layout_assumed)
        run->warnings |= QP_WARNING_LAYOUT_ASSUMED;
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
