/* Simulated equipment with planted faults. */
#include "equipment.h"

#include "dsp/decibels.h"
#include "dsp/fft.h"
#include "dsp/resampler.h"
#include "signal/dither.h"
#include "signal/random.h"
#include "support/suite.h"

enum {
    MARGIN = 1024
};

/* Each channel is a GArray of doubles. */
typedef struct {
    QpSource source;
    GPtrArray *channels;
} Sound;

static double *samples_of(const Sound *sound, unsigned c)
{
    return (double *)(void *)((GArray *)sound->channels->pdata[c])->data;
}

static size_t length_of(const Sound *sound)
{
    return ((GArray *)sound->channels->pdata[0])->len;
}

static gboolean read_sound(QpSource *source, QpBlock *block, size_t most, GError **error)
{
    Sound *sound = (Sound *)source;
    block->n_frames = MIN(most, length_of(sound) - source->n_read);
    for (unsigned c = 0; c < source->n_channels; c++)
        memcpy(block->channel[c], samples_of(sound, c) + source->n_read,
               block->n_frames * sizeof(double));
    source->ended = block->n_frames == 0;
    return TRUE;
}

static void free_sound(QpSource *source)
{
    g_ptr_array_unref(((Sound *)source)->channels);
    g_free(source);
}

static Sound *new_sound(unsigned rate_hz, unsigned n_channels, size_t n_frames)
{
    Sound *sound = g_new(Sound, 1);
    *sound = (Sound){{rate_hz, n_channels, .read = read_sound, .free = free_sound},
                     g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    for (unsigned c = 0; c < n_channels; c++)
        g_ptr_array_add(sound->channels, g_array_set_size(g_array_new(FALSE, TRUE, sizeof(double)),
                                                          (unsigned)n_frames));
    return sound;
}

static void append_take(Sound *sound, const QpTake *take)
{
    g_autoptr(QpBlock) block = qp_block_new(sound->source.n_channels);
    for (guint64 first = 0; first < take->n_frames; first += block->n_frames) {
        qp_take_render(take, first, block);
        for (unsigned c = 0; c < block->n_channels; c++)
            g_array_append_vals(sound->channels->pdata[c], block->channel[c],
                                (unsigned)block->n_frames);
    }
}

static void shape(const QpFaults *faults, const Sound *in, unsigned c, double *out)
{
    const double *own = samples_of(in, c), *next = samples_of(in, (c + 1) % in->source.n_channels);
    double gain =
        qp_gain(faults->gain_db + (c == 1 ? faults->right_db : 0)) * (faults->inverts ? -1 : 1);
    double drift = qp_gain(faults->drift_db_per_s / in->source.rate_hz), state = 0;
    for (size_t i = 0; i < length_of(in); i++) {
        gain *= drift;
        double x = fabs(own[i]) < faults->gate ? 0 : own[i];
        x = faults->clip > 0 ? CLAMP(x, -faults->clip, faults->clip) : x;
        x += x * x * (faults->square + faults->cube * x) +
             next[i] * (faults->bleed + faults->product * x);
        if (faults->wobble > 0)
            x *= 1 + faults->wobble *
                         sin(2 * M_PI * faults->wobble_hz * (double)i / in->source.rate_hz);
        out[i] = state = qp_flush_denormal(faults->pole * state + (1 - faults->pole) * gain * x);
    }
}

static void couple(double *samples, size_t n, double pole_share)
{
    double share = -expm1(-2 * M_PI * pole_share), charge = 0;
    for (size_t i = 0; share > 0 && i < n; i++) {
        double across = samples[i] - charge;
        charge = qp_flush_denormal(charge + share * across);
        samples[i] = across * (1 - share / 2);
    }
}

static void sag(const QpFaults *faults, const QpTake *take, double *samples)
{
    for (const QpStepPlace *place = take->places; place < take->places + take->n_steps; place++)
        for (guint64 i = place->first; i < place->end; i++)
            samples[i] *= 1 + faults->sag * exp(-(double)(i - place->first) / take->format.rate_hz /
                                                faults->sag_s);
}

static void mute(double *samples, size_t n, double rate_hz, double unmute_s)
{
    double gain = 0;
    for (size_t i = 0, n_zeros = 0; i < n; i++) {
        n_zeros = samples[i] == 0 ? n_zeros + 1 : 0;
        gain = (double)n_zeros > 0.02 * rate_hz ? 0 : fmin(1, gain + 1 / (unmute_s * rate_hz));
        samples[i] *= gain;
    }
}

static void compress(const QpFaults *faults, const QpTake *take, unsigned c, double *samples)
{
    for (size_t k = 0; k < take->n_steps; k++) {
        double over_db = fmax(0, qp_db(take->steps[k].drives[c].gain[0]) - faults->threshold_dbfs);
        for (guint64 i = take->places[k].first; i < take->places[k].end; i++)
            samples[i] *= qp_gain(over_db / faults->ratio - over_db);
    }
}

static void cut_top(double *samples, size_t n, double top_share, double slope_share)
{
    g_autoptr(QpFft) fft = qp_fft_new((size_t)1 << g_bit_storage(n));
    memcpy(fft->samples, samples, n * sizeof *samples);
    qp_fft_forward(fft);
    for (size_t k = 0; k < fft->n_bins; k++) {
        double below = (top_share - (double)k / (double)fft->n_samples) / slope_share;
        fft->bins[k] *= erfc(10 * (0.5 - below)) / 2 / (double)fft->n_samples;
    }
    qp_fft_inverse(fft);
    memcpy(samples, fft->samples, n * sizeof *samples);
}

/* `in` has a margin of zeros at each end. */
static void retime(const QpFaults *faults, const double *in, size_t n_in, double rate_hz,
                   Sound *out, unsigned c)
{
    double ratio = rate_hz / out->source.rate_hz * (1 + 1e-6 * faults->ppm);
    double delay = faults->delay_frames + (c == 1 ? faults->skew_frames : 0);
    size_t first = (size_t)ceil(delay),
           end = MIN(length_of(out), (size_t)(delay + (double)n_in / ratio));
    double *samples = samples_of(out, c);
    if (faults->is_crude || (ratio == 1 && delay == (double)first && faults->wow == 0))
        for (size_t i = first; i < end; i++)
            samples[i] = in[MARGIN + (size_t)((double)(i - first) * ratio)];
    else if (faults->wow == 0)
        qp_resample(in, MARGIN + ((double)first - delay) * ratio, ratio, samples + first,
                    end - first);
    else
        for (size_t i = first; i < end; i++) {
            double radians = 2 * M_PI * faults->wow_hz / rate_hz, at = ((double)i - delay) * ratio;
            qp_resample(in, MARGIN + at + faults->wow / radians * sin(radians * at), 1, samples + i,
                        1);
        }
}

static void add_noise(const QpFaults *faults, Sound *out, unsigned c, guint64 seed)
{
    double *samples = samples_of(out, c), rate_hz = out->source.rate_hz, rumble = 0, peak = 0;
    double pole = exp(-2 * M_PI * 2 / rate_hz), step = ldexp(2, -(int)faults->truncated_bits);
    for (size_t i = 0; i < length_of(out); i++) {
        peak = fmax(fabs(samples[i]), qp_flush_denormal(peak * (1 - 20 / rate_hz)));
        if (faults->offset != 0)
            samples[i] += faults->offset * exp(-(double)i / rate_hz);
        samples[i] += faults->buzz > 0 && fmod((double)i, rate_hz / 100.04) < 1 ? faults->buzz : 0;
        if (faults->spur > 0)
            samples[i] += faults->spur * sin(2 * M_PI * faults->spur_hz * (double)i / rate_hz);
        if (faults->noise > 0 || faults->rumble > 0) {
            double white = qp_gaussian_at(c, seed + i);
            rumble = pole * rumble + sqrt(1 - pole * pole) * white;
            samples[i] += faults->noise * white * (peak > 0.0056 ? 1 + faults->noise_growth : 1) +
                          faults->rumble * rumble;
        }
        samples[i] = faults->truncated_bits ? step * floor(samples[i] / step) : samples[i];
        samples[i] = c + 1 == faults->dead_channel ? 0 : samples[i];
    }
    qp_dither(samples, length_of(out), faults->dithered_bits, c, seed);
}

static void drop_out(const QpFaults *faults, const QpTake *take, Sound *out, unsigned c)
{
    const QpDropout *dropout = &faults->dropout;
    QpStepPlace place = take->places[(size_t)(dropout->step * (double)take->n_steps)];
    size_t at = (size_t)(faults->delay_frames + (double)place.measured_first +
                         dropout->place * (double)(place.measured_end - place.measured_first));
    double n_back = (double)take->n_frames * out->source.rate_hz / take->format.rate_hz;
    at = dropout->is_anywhere ? (size_t)(dropout->place * n_back) : at;
    double *samples = samples_of(out, c) + at;
    size_t n = MIN(dropout->n_frames, length_of(out) - at), n_rest = length_of(out) - at - n;
    for (size_t i = at; dropout->n_apart && i < place.measured_end; i += dropout->n_apart)
        memset(samples + i - at, 0, n * sizeof *samples);
    if (dropout->kind == QP_DROPOUT_MUTES)
        memset(samples, 0, n * sizeof *samples);
    else if (dropout->kind == QP_DROPOUT_LOSES)
        memmove(samples, samples + n, n_rest * sizeof *samples);
    else
        memmove(samples + n, samples, n_rest * sizeof *samples);
}

/* Without a take, the faults that need its layout are left out. */
static QpCaptureBuffer *pass(QpBench *bench, const Sound *in, const QpTake *take)
{
    const QpFaults *faults = &bench->faults;
    unsigned rate_hz = in->source.rate_hz,
             new_hz = faults->new_rate_hz ? faults->new_rate_hz : rate_hz;
    size_t n = length_of(in);
    Sound *out = new_sound(new_hz, in->source.n_channels,
                           n * new_hz / rate_hz + (size_t)faults->delay_frames + MARGIN);
    for (unsigned c = 0; c < in->source.n_channels; c++) {
        g_autofree double *samples = g_new0(double, n + 2 * (size_t)MARGIN);
        shape(faults, in, c, samples + MARGIN);
        if (faults->unmute_s > 0)
            mute(samples + MARGIN, n, rate_hz, faults->unmute_s);
        if (take && faults->ratio > 0)
            compress(faults, take, c, samples + MARGIN);
        for (size_t i = 0; i < G_N_ELEMENTS(faults->coupling_hz); i++)
            couple(samples + MARGIN, n, faults->coupling_hz[i] / rate_hz);
        if (take && faults->sag != 0)
            sag(faults, take, samples + MARGIN);
        if (faults->top_hz > 0)
            cut_top(samples + MARGIN, n, faults->top_hz / rate_hz, 200.0 / rate_hz);
        retime(faults, samples, n, rate_hz, out, c);
        add_noise(faults, out, c, (guint64)bench->n_takes << 32);
        if (take && take->n_steps > 0 && faults->dropout.n_frames > 0 &&
            (faults->dropout.n_takes == 0 || bench->n_takes <= faults->dropout.n_takes))
            drop_out(faults, take, out, c);
    }
    QpBlock whole = {.n_channels = out->source.n_channels, .n_frames = length_of(out)};
    for (unsigned c = 0; c < whole.n_channels; c++)
        whole.channel[c] = samples_of(out, c);
    if (bench->equipment)
        qp_equipment_process(bench->equipment, &whole);
    return qp_capture_new(&out->source, NULL, NULL);
}

typedef struct {
    QpLink link;
    QpBench *bench;
    Sound *stimulus; /* while that of a recording is being written */
    QpCaptureBuffer *capture;
    gint64 next;
    unsigned n_questions;
    GPtrArray *results;
} Link;

static gboolean exchange(QpLink *link, const QpTake *take, QpReply *reply, GError **error)
{
    Link *self = (Link *)link;
    QpBench *bench = self->bench;
    if (bench->kind == QP_BENCH_RECORDING && !self->stimulus) {
        reply->capture = self->capture;
        reply->first = self->next;
        return TRUE;
    }
    bench->n_takes++;
    bench->seconds += (double)take->n_frames / link->rate_hz;
    Sound *in = self->stimulus ? self->stimulus : new_sound(link->rate_hz, link->n_channels, 0);
    append_take(in, take);
    for (size_t i = length_of(in) - take->n_frames; i < length_of(in); i++)
        bench->peak = MAX(bench->peak, fabs(samples_of(in, 0)[i]));
    if (self->stimulus)
        return TRUE;
    qp_capture_free(self->capture);
    reply->capture = self->capture = pass(bench, in, take);
    reply->origin = 0;
    free_sound(&in->source);
    return TRUE;
}

static void conclude(QpLink *link, gint64 end, QpReply *reply)
{
    ((Link *)link)->next = MAX(((Link *)link)->next, end);
}

static gboolean ask(void *data, const QpQuestion *question, double *answer)
{
    Link *self = data;
    ck_assert_uint_gt(strlen(question->text), 0);
    if (self->n_questions == self->bench->n_reconnections)
        return FALSE;
    const QpOperatorStep *operator_step = &self->bench->script[self->n_questions++];
    self->bench->faults = operator_step->faults;
    *answer = operator_step->answer;
    return TRUE;
}

static void keep(void *data, size_t item, QpResult *result)
{
    g_ptr_array_add(((Link *)data)->results, result);
}

static GArray *items_of(const QpBench *bench, const char *ids)
{
    QpRunItem item = {NULL, qp_test_settings_default(), NULL};
    for (const QpTestSetting *s = qp_test_settings; s < qp_test_settings + qp_n_test_settings; s++)
        if (G_STRUCT_MEMBER(double, &bench->settings, s->offset) != 0)
            G_STRUCT_MEMBER(double, &item.settings, s->offset) =
                G_STRUCT_MEMBER(double, &bench->settings, s->offset);
    GArray *items = g_array_new(FALSE, FALSE, sizeof item);
    g_auto(GStrv) words = g_strsplit(ids, " ", 0);
    for (char **word = words; *word; word++) {
        item.method = qp_method_find(*word);
        ck_assert_msg(item.method, "no method %s", *word);
        g_array_append_val(items, item);
    }
    return items;
}

GPtrArray *qp_bench_run_items(QpBench *bench, const QpRunItem *items, size_t n_items)
{
    static const unsigned offers[] = {QP_NEEDS_ANSWERS | QP_NEEDS_TIMING,
                                      QP_NEEDS_ANSWERS | QP_NEEDS_TIMING | QP_NEEDS_PERSON, 0};
    gboolean is_recording = bench->kind == QP_BENCH_RECORDING;
    unsigned n_attempts = is_recording ? 1 : 3;
    Link self = {{bench->rate_hz ? bench->rate_hz : 8000, MAX(1, bench->n_channels), bench->bits,
                  offers[bench->kind], .carries_overs = bench->bits == 0,
                  .keeps_latency = bench->kind == QP_BENCH_LIVE,
                  .n_attempts = bench->n_attempts ? bench->n_attempts : n_attempts,
                  .exchange = exchange, .conclude = conclude},
                 bench,
                 .results = g_ptr_array_new_with_free_func((GDestroyNotify)qp_result_free)};
    if (is_recording) {
        self.stimulus = new_sound(self.link.rate_hz, self.link.n_channels, 0);
        ck_assert(qp_run(&(QpRun){.link = &self.link}, items, n_items, NULL));
        self.capture = pass(bench, self.stimulus, NULL);
        free_sound(&g_steal_pointer(&self.stimulus)->source);
    }
    QpRun run = {&self.link, bench->n_reconnections ? ask : NULL, .found = keep, .data = &self};
    ck_assert(qp_run(&run, items, n_items, NULL));
    ck_assert_uint_eq(self.results->len, n_items);
    qp_capture_free(self.capture);
    return self.results;
}

GPtrArray *qp_bench_run_all(QpBench *bench, const char *ids)
{
    g_autoptr(GArray) items = items_of(bench, ids);
    return qp_bench_run_items(bench, (const QpRunItem *)(void *)items->data, items->len);
}

QpResult *qp_bench_run(QpBench *bench, const char *id)
{
    g_autoptr(GPtrArray) results = qp_bench_run_all(bench, id);
    return g_ptr_array_steal_index(results, 0);
}

QpPoint qp_point_at(const QpFinding *finding, double x)
{
    QpPoint nearest = {INFINITY, NAN, FALSE};
    for (unsigned i = 0; i < finding->points->len; i++) {
        QpPoint point = g_array_index(finding->points, QpPoint, i);
        nearest = fabs(point.x - x) < fabs(nearest.x - x) ? point : nearest;
    }
    ck_assert_msg(fabs(nearest.x - x) <= 0.03 * fabs(x), "no point near %g", x);
    return nearest;
}
