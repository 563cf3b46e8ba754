/* A bank runs any set of meters over one stream. */
#include "meter/bank.h"

#include <string.h>

#include "dsp/decibels.h"
#include "dsp/window.h"
#include "meter/detector.h"
#include "meter/stereo.h"

/* A probe at work. Its levels are amplitudes, before the probe's gain. */
typedef struct {
    QpProbe probe;
    double now, recent, max;
    guint64 n_overs;
    gboolean at_rest; /* more silence would change nothing */
    double state[];
} Meter;

typedef struct {
    QpPair pair;
    QpStereo stereo;
} Pair;

struct QpBank {
    double rate_hz;
    unsigned n_channels; /* of the last block */
    size_t n_unprimed;   /* frames until the oversamplers hold nothing from before a cut */
    QpFrontEnd *fronts[QP_MAX_CHANNELS];
    GPtrArray *meters;
    GPtrArray *pairs;
    QpLoudness *loudness;
    gboolean has_loudness;
};

static const float silence[QP_CHUNK_POINTS];
static const double silent_samples[QP_CHUNK_FRAMES];

QpBank *qp_bank_new(double rate_hz)
{
    QpBank *bank = g_new0(QpBank, 1);
    bank->rate_hz = rate_hz;
    bank->meters = g_ptr_array_new_with_free_func(g_free);
    bank->pairs = g_ptr_array_new_with_free_func(g_free);
    bank->loudness = qp_loudness_new(rate_hz);
    return bank;
}

void qp_bank_free(QpBank *bank)
{
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        g_aligned_free(bank->fronts[c]);
    g_ptr_array_unref(bank->meters);
    g_ptr_array_unref(bank->pairs);
    qp_loudness_free(bank->loudness);
    g_free(bank);
}

static QpFrontEnd *front_end(QpBank *bank, unsigned channel)
{
    if (!bank->fronts[channel])
        bank->fronts[channel] = g_aligned_alloc0(1, sizeof(QpFrontEnd), _Alignof(QpFrontEnd));
    return bank->fronts[channel];
}

static double point_rate_hz(const QpBank *bank, const QpDetector *detector)
{
    return bank->rate_hz * qp_feed_points_per_frame(detector->feed, bank->rate_hz);
}

static void tune(const QpBank *bank, Meter *meter)
{
    const QpDetector *detector = meter->probe.type->detector;
    meter->at_rest = FALSE;
    detector->tune(meter->state, detector->constants, bank->rate_hz, point_rate_hz(bank, detector));
}

/* The gain is applied to the readings, so a meter carries on through a change of it. */
static gboolean is_meter_of(const void *meter, const void *probe)
{
    const QpProbe *a = &((const Meter *)meter)->probe, *b = probe;
    return a->type->detector == b->type->detector && a->channel == b->channel && a->mix == b->mix &&
           (a->mix == QP_MIX_NONE || a->partner == b->partner);
}

static gboolean is_pair_of(const void *pair, const void *channels)
{
    return memcmp(&((const Pair *)pair)->pair, channels, sizeof(QpPair)) == 0;
}

static void *take_over(GPtrArray *old, const void *wanted, GEqualFunc matches)
{
    unsigned index = 0;
    if (g_ptr_array_find_with_equal_func(old, wanted, matches, &index))
        return g_ptr_array_steal_index(old, index);
    return NULL;
}

static void set_up_meters(QpBank *bank, const QpBankSetup *setup)
{
    g_autoptr(GPtrArray) old = bank->meters;
    bank->meters = g_ptr_array_new_with_free_func(g_free);
    for (const QpProbe *probe = setup->probes; probe < setup->probes + setup->n_probes; probe++) {
        Meter *kept = take_over(old, probe, is_meter_of);
        Meter *meter = kept ? kept : g_malloc0(sizeof *meter + probe->type->detector->state_size);
        meter->probe = *probe;
        if (!kept)
            tune(bank, meter);
        g_ptr_array_add(bank->meters, meter);
    }
}

static void set_up_pairs(QpBank *bank, const QpBankSetup *setup)
{
    g_autoptr(GPtrArray) old = bank->pairs;
    bank->pairs = g_ptr_array_new_with_free_func(g_free);
    for (unsigned i = 0; i < setup->n_pairs; i++) {
        Pair *kept = take_over(old, &setup->pairs[i], is_pair_of);
        Pair *pair = kept ? kept : g_new0(Pair, 1);
        pair->pair = setup->pairs[i];
        g_ptr_array_add(bank->pairs, pair);
    }
}

void qp_bank_set_up(QpBank *bank, const QpBankSetup *setup)
{
    set_up_meters(bank, setup);
    set_up_pairs(bank, setup);
    qp_loudness_set_weights(bank->loudness, setup->loudness_weights);
    bank->has_loudness = FALSE;
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        bank->has_loudness |= setup->loudness_weights[c] != 0;
}

void qp_bank_join(QpBank *bank, double rate_hz)
{
    bank->rate_hz = rate_hz;
    bank->n_unprimed = QP_OVERSAMPLER_TAPS;
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        if (bank->fronts[c])
            qp_front_end_mark_discontinuity(bank->fronts[c]);
    for (unsigned i = 0; i < bank->meters->len; i++)
        tune(bank, bank->meters->pdata[i]);
    qp_loudness_set_rate(bank->loudness, rate_hz);
}

void qp_bank_settle(QpBank *bank, const QpBlock *opening)
{
    for (unsigned c = 0; c < opening->n_channels; c++) {
        double offset = qp_windowed_mean(opening->channel[c], opening->n_frames);
        /* Digital silence shows that there is no offset, whatever follows it. */
        gboolean silent = opening->channel[c][0] == 0 && opening->channel[c][1] == 0;
        qp_front_end_settle(front_end(bank, c), silent ? 0 : qp_flush_denormal(offset));
    }
}

static const float *feed(QpBank *bank, unsigned channel, QpFeed form)
{
    return channel < bank->n_channels ? qp_front_end_feed(bank->fronts[channel], form) : silence;
}

static const double *samples_of(const QpBank *bank, unsigned channel)
{
    return channel < bank->n_channels ? bank->fronts[channel]->samples : silent_samples;
}

static void indicate(Meter *meter, QpIndication made)
{
    meter->now = made.last;
    meter->recent = MAX(meter->recent, made.highest);
    meter->max = MAX(meter->max, made.highest);
    meter->n_overs += meter->probe.mix == QP_MIX_NONE ? made.n_overs : 0;
}

static const QpDetector *detector_of(const Meter *meter)
{
    return meter->probe.type->detector;
}

static void run_on_samples(QpBank *bank, Meter *meter)
{
    const QpProbe *probe = &meter->probe;
    const double *samples = samples_of(bank, probe->channel),
                 *partner = samples_of(bank, probe->partner);
    size_t n_frames = bank->fronts[0]->n_frames;
    double mixed[QP_CHUNK_FRAMES], sign = probe->mix == QP_MIX_SUM ? 1 : -1;
    for (size_t i = 0; probe->mix != QP_MIX_NONE && i < n_frames; i++)
        mixed[i] = samples[i] + sign * partner[i];
    indicate(meter, detector_of(meter)->process_samples(
                        meter->state, probe->mix != QP_MIX_NONE ? mixed : samples, n_frames));
}

static void run_on_points(QpBank *bank, Meter *meter)
{
    const QpProbe *probe = &meter->probe;
    QpFeed form = detector_of(meter)->feed;
    size_t per_frame = qp_feed_points_per_frame(form, bank->rate_hz);
    size_t n_points = bank->fronts[0]->n_whole * per_frame,
           n_skipped = bank->n_unprimed * per_frame;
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
    return channel >= bank->n_channels || qp_front_end_is_silent(bank->fronts[channel]);
}

/* A meter that silence has once left just as it was is not run again until the silence ends. */
static void run_or_rest(QpBank *bank, Meter *meter)
{
    const QpProbe *probe = &meter->probe;
    gboolean may_rest = meter->now == 0 && bank->n_unprimed == 0 &&
                        is_silent(bank, probe->channel) &&
                        (probe->mix == QP_MIX_NONE || is_silent(bank, probe->partner));
    if (may_rest && meter->at_rest)
        return;
    size_t n_bytes = probe->type->detector->state_size;
    g_autofree void *before = may_rest ? g_memdup2(meter->state, n_bytes) : NULL;
    (detector_of(meter)->process ? run_on_points : run_on_samples)(bank, meter);
    meter->at_rest =
        before && bank->fronts[0]->n_whole > 0 && memcmp(before, meter->state, n_bytes) == 0;
}

static void process_chunk(QpBank *bank, const QpBlock *block, size_t first, size_t n_frames)
{
    for (unsigned c = 0; c < block->n_channels; c++)
        qp_front_end_push(front_end(bank, c), block->channel[c] + first, n_frames, bank->rate_hz);
    for (unsigned i = 0; i < bank->meters->len; i++)
        run_or_rest(bank, bank->meters->pdata[i]);
    size_t n_whole = bank->fronts[0]->n_whole;
    for (unsigned i = 0; i < bank->pairs->len; i++) {
        Pair *pair = bank->pairs->pdata[i];
        qp_stereo_process(&pair->stereo, feed(bank, pair->pair.left, QP_FEED_AC),
                          feed(bank, pair->pair.right, QP_FEED_AC), n_whole, bank->rate_hz);
    }
    bank->n_unprimed -= MIN(bank->n_unprimed, n_whole);
}

void qp_bank_process(QpBank *bank, const QpBlock *block)
{
    if (bank->n_channels != 0 && bank->n_channels != block->n_channels)
        qp_bank_join(bank, bank->rate_hz);
    bank->n_channels = block->n_channels;
    for (size_t first = 0; block->n_channels > 0 && first < block->n_frames;
         first += QP_CHUNK_FRAMES)
        process_chunk(bank, block, first, MIN(block->n_frames - first, QP_CHUNK_FRAMES));
    if (bank->has_loudness)
        qp_loudness_process(bank->loudness, block);
}

/* Brings out what is still inside the front ends. An offset goes on, and so makes no edge. */
static void drain(QpBank *bank)
{
    enum {
        N_TAIL = QP_OVERSAMPLER_TAPS + QP_HOP_FRAMES
    };
    double tails[QP_MAX_CHANNELS][N_TAIL];
    for (unsigned c = 0; c < bank->n_channels; c++) {
        QpFrontEnd *front = bank->fronts[c];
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
    if (into_silence && bank->fronts[0])
        drain(bank);
    for (unsigned i = 0; i < bank->meters->len; i++) {
        Meter *meter = bank->meters->pdata[i];
        const QpDetector *detector = detector_of(meter);
        for (int n = 0; n < detector->swing_s * point_rate_hz(bank, detector) / QP_CHUNK_POINTS;
             n++)
            indicate(meter, detector->process(meter->state, silence, QP_CHUNK_POINTS));
    }
}

void qp_bank_reset_maxima(QpBank *bank)
{
    for (unsigned i = 0; i < bank->meters->len; i++) {
        Meter *meter = bank->meters->pdata[i];
        meter->max = meter->recent = meter->now;
        meter->n_overs = 0;
    }
    qp_loudness_reset_maxima(bank->loudness);
}

void qp_bank_reset_holds(QpBank *bank)
{
    qp_bank_reset_maxima(bank);
    for (unsigned i = 0; i < bank->pairs->len; i++)
        qp_stereo_reset_overall(&((Pair *)bank->pairs->pdata[i])->stereo);
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        if (bank->fronts[c])
            bank->fronts[c]->clipped = FALSE;
}

static QpReading take_reading(Meter *meter)
{
    double gain_db = meter->probe.gain_db;
    QpReading reading = {qp_db(meter->now) + gain_db, qp_db(meter->recent) + gain_db,
                         qp_db(meter->max) + gain_db, meter->n_overs};
    meter->recent = meter->now;
    return reading;
}

void qp_bank_take_snapshot(QpBank *bank, QpSnapshot *snapshot)
{
    for (unsigned i = 0; i < bank->meters->len; i++)
        snapshot->readings[i] = take_reading(bank->meters->pdata[i]);
    for (unsigned i = 0; i < bank->pairs->len; i++)
        snapshot->correlations[i] = qp_stereo_correlation(&((Pair *)bank->pairs->pdata[i])->stereo);
    snapshot->loudness = qp_loudness_read(bank->loudness);
    snapshot->clipped = FALSE;
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++) {
        QpFrontEnd *front = bank->fronts[c];
        snapshot->input_peak[c] = front ? front->peak : 0;
        if (front) {
            snapshot->clipped |= front->clipped;
            front->peak = 0;
        }
    }
}

double qp_bank_unseen_peak(const QpBank *bank)
{
    double peak = 0;
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        if (bank->fronts[c])
            peak = fmax(peak, bank->fronts[c]->peak);
    return peak;
}

void qp_bank_read_scope(const QpBank *bank, unsigned pair, QpScopePoint *points)
{
    if (pair < bank->pairs->len)
        qp_stereo_read_scope(&((const Pair *)bank->pairs->pdata[pair])->stereo, points);
    else
        memset(points, 0, QP_SCOPE_POINTS * sizeof *points);
}

QpLoudness *qp_bank_loudness(QpBank *bank)
{
    return bank->loudness;
}
