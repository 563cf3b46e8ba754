/* A bank runs any set of meters over one stream. */
#include <string.h>

#include "dsp/decibels.h"
#include "dsp/window.h"
#include "meter/bank_private.h"

static const float silence[QP_CHUNK_POINTS];
static const double silent_samples[QP_CHUNK_FRAMES];

QpBank *qp_bank_new(double rate_hz, unsigned most_channels)
{
    QpBank *bank = g_new0(QpBank, 1);
    g_mutex_init(&bank->lock);
    qp_kernels(); /* these two allocate when they are first called */
    qp_oversampler_taps();
    bank->rate_hz = rate_hz;
    bank->most_channels = most_channels;
    bank->fronts = g_aligned_alloc0(most_channels, sizeof(QpFrontEnd), _Alignof(QpFrontEnd));
    bank->meters = g_ptr_array_new_with_free_func(g_free);
    bank->pairs = g_ptr_array_new_with_free_func(g_free);
    bank->readers = g_ptr_array_new();
    qp_k_weighting_set_rate(&bank->k_weighting, rate_hz);
    return bank;
}

void qp_bank_free(QpBank *bank)
{
    while (bank->readers->len > 0)
        qp_reader_free(bank->readers->pdata[0]);
    g_aligned_free(bank->fronts);
    g_ptr_array_unref(bank->meters);
    g_ptr_array_unref(bank->pairs);
    g_ptr_array_unref(bank->readers);
    g_mutex_clear(&bank->lock);
    g_free(bank);
}

static QpReader *reader_at(const QpBank *bank, unsigned index)
{
    return bank->readers->pdata[index];
}

static double point_rate_hz(const QpBank *bank, const QpDetector *detector)
{
    return bank->rate_hz * qp_feed_points_per_frame(detector->feed, bank->rate_hz);
}

static void tune(const QpBank *bank, QpMeter *meter)
{
    const QpDetector *detector = meter->probe.type->detector;
    meter->at_rest = FALSE;
    detector->tune(meter->state, detector->constants, bank->rate_hz, point_rate_hz(bank, detector));
}

/* The gain is applied to the readings, so probes that differ in it share a meter. */
static gboolean is_same_meter(const QpProbe *a, const QpProbe *b)
{
    return a->type->detector == b->type->detector && a->channel == b->channel && a->mix == b->mix &&
           (a->mix == QP_MIX_NONE || a->partner == b->partner);
}

QpMeter *qp_bank_use_meter(QpBank *bank, const QpProbe *probe)
{
    for (unsigned i = 0; i < bank->meters->len; i++) {
        QpMeter *meter = bank->meters->pdata[i];
        if (is_same_meter(&meter->probe, probe)) {
            meter->n_users++;
            return meter;
        }
    }
    QpMeter *meter = g_malloc0(sizeof *meter + 2 * probe->type->detector->state_size);
    meter->probe = *probe;
    meter->n_users = 1;
    tune(bank, meter);
    g_ptr_array_add(bank->meters, meter);
    return meter;
}

QpPairMeter *qp_bank_use_pair(QpBank *bank, QpPair pair)
{
    for (unsigned i = 0; i < bank->pairs->len; i++) {
        QpPairMeter *meter = bank->pairs->pdata[i];
        if (meter->pair.left == pair.left && meter->pair.right == pair.right) {
            meter->n_users++;
            return meter;
        }
    }
    QpPairMeter *meter = g_new0(QpPairMeter, 1);
    meter->pair = pair;
    meter->n_users = 1;
    g_ptr_array_add(bank->pairs, meter);
    return meter;
}

void qp_bank_prune(QpBank *bank)
{
    for (unsigned i = bank->meters->len; i-- > 0;)
        if (((QpMeter *)bank->meters->pdata[i])->n_users == 0)
            g_ptr_array_remove_index(bank->meters, i);
    for (unsigned i = bank->pairs->len; i-- > 0;)
        if (((QpPairMeter *)bank->pairs->pdata[i])->n_users == 0)
            g_ptr_array_remove_index(bank->pairs, i);
    guint64 weighted = 0;
    bank->wants_rms = FALSE;
    for (unsigned r = 0; r < bank->readers->len; r++) {
        weighted |= qp_loudness_channels(reader_at(bank, r)->loudness);
        bank->wants_rms |= reader_at(bank, r)->wants_rms;
    }
    qp_k_weighting_set_channels(&bank->k_weighting, weighted);
}

static void join(QpBank *bank, double rate_hz)
{
    bank->rate_hz = rate_hz;
    bank->n_unprimed = QP_OVERSAMPLER_TAPS;
    for (unsigned c = 0; c < bank->most_channels; c++)
        qp_front_end_mark_discontinuity(&bank->fronts[c]);
    for (unsigned i = 0; i < bank->meters->len; i++)
        tune(bank, bank->meters->pdata[i]);
    qp_k_weighting_set_rate(&bank->k_weighting, rate_hz);
}

void qp_bank_join(QpBank *bank, double rate_hz)
{
    QP_LOCK(&bank->lock);
    join(bank, rate_hz);
}

void qp_bank_clear(QpBank *bank)
{
    QP_LOCK(&bank->lock);
    memset(bank->fronts, 0, bank->most_channels * sizeof *bank->fronts);
    memset(bank->k_weighting.states, 0, sizeof bank->k_weighting.states);
    for (unsigned i = 0; i < bank->meters->len; i++) {
        QpMeter *meter = bank->meters->pdata[i];
        memset(meter->state, 0, meter->probe.type->detector->state_size);
        meter->now = meter->highest = 0;
    }
    for (unsigned i = 0; i < bank->pairs->len; i++)
        ((QpPairMeter *)bank->pairs->pdata[i])->stereo = (QpStereo){0};
    join(bank, bank->rate_hz);
}

void qp_bank_settle(QpBank *bank, const QpBlock *lookahead)
{
    QP_LOCK(&bank->lock);
    for (unsigned c = 0; c < lookahead->n_channels; c++) {
        double offset = qp_windowed_mean(lookahead->channel[c], lookahead->n_frames);
        /* Digital silence shows that there is no offset, whatever follows it. */
        gboolean silent = lookahead->channel[c][0] == 0 && lookahead->channel[c][1] == 0;
        qp_front_end_settle(&bank->fronts[c], silent ? 0 : qp_flush_denormal(offset));
    }
}

static const float *feed(QpBank *bank, unsigned channel, QpFeed form)
{
    return channel < bank->n_channels ? qp_front_end_feed(&bank->fronts[channel], form) : silence;
}

static const double *samples_of(const QpBank *bank, unsigned channel)
{
    return channel < bank->n_channels ? bank->fronts[channel].samples : silent_samples;
}

static void indicate(QpMeter *meter, QpIndication made)
{
    meter->now = made.last;
    meter->highest = MAX(meter->highest, made.highest);
    meter->n_overs += meter->probe.mix == QP_MIX_NONE ? made.n_overs : 0;
}

static const QpDetector *detector_of(const QpMeter *meter)
{
    return meter->probe.type->detector;
}

static void run_on_samples(QpBank *bank, QpMeter *meter)
{
    const QpProbe *probe = &meter->probe;
    const double *samples = samples_of(bank, probe->channel),
                 *partner = samples_of(bank, probe->partner);
    size_t n_frames = bank->fronts[0].n_frames;
    double mixed[QP_CHUNK_FRAMES], sign = probe->mix == QP_MIX_SUM ? 1 : -1;
    for (size_t i = 0; probe->mix != QP_MIX_NONE && i < n_frames; i++)
        mixed[i] = samples[i] + sign * partner[i];
    indicate(meter, detector_of(meter)->process_samples(
                        meter->state, probe->mix != QP_MIX_NONE ? mixed : samples, n_frames));
}

static void run_on_points(QpBank *bank, QpMeter *meter)
{
    const QpProbe *probe = &meter->probe;
    QpFeed form = detector_of(meter)->feed;
    size_t per_frame = qp_feed_points_per_frame(form, bank->rate_hz);
    size_t n_points = bank->fronts[0].n_whole * per_frame, n_skipped = bank->n_unprimed * per_frame;
    if (n_points <= n_skipped)
        return;
    const float *points = feed(bank, probe->channel, form);
    float mixed[QP_CHUNK_POINTS];
    if (probe->mix != QP_MIX_NONE) {
        const float *partner = feed(bank, probe->partner, form);
        float sign = probe->mix == QP_MIX_SUM ? 1 : -1;
        for (size_t i = 0; i < n_points; i++)
            mixed[i] = points[i] + sign * partner[i];
        points = mixed;
    }
    indicate(meter,
             detector_of(meter)->process(meter->state, points + n_skipped, n_points - n_skipped));
}

static gboolean is_silent(const QpBank *bank, unsigned channel)
{
    return channel >= bank->n_channels || qp_front_end_is_silent(&bank->fronts[channel]);
}

/* A meter that silence has once left just as it was is not run again until the silence ends. */
static void run_or_rest(QpBank *bank, QpMeter *meter)
{
    const QpProbe *probe = &meter->probe;
    gboolean may_rest = meter->now == 0 && bank->n_unprimed == 0 &&
                        is_silent(bank, probe->channel) &&
                        (probe->mix == QP_MIX_NONE || is_silent(bank, probe->partner));
    if (may_rest && meter->at_rest)
        return;
    size_t n_bytes = probe->type->detector->state_size;
    void *before = may_rest ? memcpy((char *)meter->state + n_bytes, meter->state, n_bytes) : NULL;
    (detector_of(meter)->process ? run_on_points : run_on_samples)(bank, meter);
    meter->at_rest =
        before && bank->fronts[0].n_whole > 0 && memcmp(before, meter->state, n_bytes) == 0;
}

static void process_chunk(QpBank *bank, const QpBlock *block, size_t first, size_t n_frames)
{
    for (unsigned c = 0; c < block->n_channels; c++)
        qp_front_end_push(&bank->fronts[c], block->channel[c] + first, n_frames, bank->rate_hz);
    for (unsigned i = 0; i < bank->meters->len; i++)
        run_or_rest(bank, bank->meters->pdata[i]);
    size_t n_whole = bank->fronts[0].n_whole;
    for (unsigned i = 0; i < bank->pairs->len; i++) {
        QpPairMeter *pair = bank->pairs->pdata[i];
        qp_stereo_process(&pair->stereo, feed(bank, pair->pair.left, QP_FEED_AC),
                          feed(bank, pair->pair.right, QP_FEED_AC), n_whole, bank->rate_hz);
    }
    bank->n_unprimed -= MIN(bank->n_unprimed, n_whole);
}

static void add_to_sums(QpBank *bank, const QpBlock *block)
{
    for (unsigned c = 0; c < block->n_channels; c++) {
        QpSums sums = bank->sums[c];
        for (size_t i = 0; i < block->n_frames; i++) {
            sums.plain += block->channel[c][i];
            sums.of_squares += block->channel[c][i] * block->channel[c][i];
        }
        bank->sums[c] = sums;
    }
}

void qp_bank_process(QpBank *bank, const QpBlock *block)
{
    QP_LOCK(&bank->lock);
    g_assert(block->n_channels <= bank->most_channels);
    if (bank->n_channels != 0 && bank->n_channels != block->n_channels)
        join(bank, bank->rate_hz);
    bank->n_channels = block->n_channels;
    bank->n_frames += block->n_frames;
    bank->is_stalled = FALSE;
    for (size_t first = 0; block->n_channels > 0 && first < block->n_frames;
         first += QP_CHUNK_FRAMES)
        process_chunk(bank, block, first, MIN(block->n_frames - first, QP_CHUNK_FRAMES));
    if (bank->wants_rms)
        add_to_sums(bank, block);
    QpHop hop;
    for (size_t first = 0; qp_k_weighting_next_hop(&bank->k_weighting, block, &first, &hop);)
        for (unsigned r = 0; r < bank->readers->len; r++)
            qp_loudness_add_hop(reader_at(bank, r)->loudness, &hop);
}

void qp_bank_note_loss(QpBank *bank, guint64 n_dropouts, guint64 n_invalid)
{
    QP_LOCK(&bank->lock);
    for (unsigned r = 0; r < bank->readers->len; r++) {
        QpReader *reader = reader_at(bank, r);
        reader->losses.n_dropouts += n_dropouts;
        reader->losses.n_invalid += n_invalid;
        qp_loudness_cast_doubt(reader->loudness);
    }
}

void qp_bank_note_pause(QpBank *bank)
{
    QP_LOCK(&bank->lock);
    for (unsigned r = 0; r < bank->readers->len; r++)
        if (isfinite(qp_loudness_read(reader_at(bank, r)->loudness).integrated_lufs))
            qp_loudness_cast_doubt(reader_at(bank, r)->loudness);
}

void qp_bank_note_stall(QpBank *bank)
{
    QP_LOCK(&bank->lock);
    bank->is_stalled = TRUE;
}

/* Brings out what is still inside the front ends. An offset goes on, and so makes no edge. */
static void drain(QpBank *bank)
{
    enum {
        N_TAIL = QP_OVERSAMPLER_TAPS + QP_HOP_FRAMES
    };
    double tails[QP_MAX_CHANNELS][N_TAIL];
    for (unsigned c = 0; c < bank->n_channels; c++) {
        QpFrontEnd *front = &bank->fronts[c];
        for (int i = 0; i < N_TAIL; i++)
            tails[c][i] = front->offset;
        qp_front_end_push(front, tails[c], N_TAIL - front->n_waiting, bank->rate_hz);
    }
    for (unsigned i = 0; i < bank->meters->len; i++)
        if (detector_of(bank->meters->pdata[i])->process)
            run_on_points(bank, bank->meters->pdata[i]);
}

void qp_bank_finish(QpBank *bank, gboolean into_silence)
{
    QP_LOCK(&bank->lock);
    if (into_silence && bank->n_channels > 0)
        drain(bank);
    for (unsigned i = 0; i < bank->meters->len; i++) {
        QpMeter *meter = bank->meters->pdata[i];
        const QpDetector *detector = detector_of(meter);
        for (int n = 0; n < detector->swing_s * point_rate_hz(bank, detector) / QP_CHUNK_POINTS;
             n++)
            indicate(meter, detector->process(meter->state, silence, QP_CHUNK_POINTS));
    }
}
