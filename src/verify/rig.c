/* A test rig: an oscillator for each channel, connected to a bank of meters. */
#include "verify/rig.h"

#include <string.h>

#include "dsp/decibels.h"
#include "dsp/window.h"

static QpSignal *new_signal(const QpTone *tone, unsigned rate_hz)
{
    const QpSignalType *type = qp_signal_type_find(tone->signal ? tone->signal : "sine");
    QpSignalSettings settings = qp_signal_defaults(type, fmin(tone->level_dbfs, 0));
    settings.frequency_hz = tone->hz;
    settings.on_s = tone->on_s;
    settings.period_s = tone->period_s;
    settings.deviation_percent = tone->deviation_percent;
    settings.modulation_hz = tone->modulation_hz;
    settings.bits = tone->bits;
    settings.inverted = tone->inverted ? 1 : 0;
    return qp_signal_new(&settings, rate_hz, 1, NULL);
}

static void generate(QpSignal *signal, double *samples, size_t n_frames)
{
    QpBlock block = {.n_channels = 1};
    block.channel[0] = samples;
    qp_signal_render(signal, &block, n_frames);
}

/* Minutes of 1 kHz are the same few samples over and over, and need be made only once. */
static void make_loop(QpOscillator *self)
{
    const QpTone *tone = &self->tone;
    if (tone->bits || tone->modulation_hz > 0 || qp_signal_cycle_frames(self->signal) > 0)
        return;
    size_t n_loop = QP_BLOCK_FRAMES;
    while (n_loop > 0 && fmod(tone->hz * (double)n_loop, self->rate_hz) != 0)
        n_loop--;
    generate(self->signal, self->loop, n_loop);
    self->n_loop = n_loop;
}

QpOscillator *qp_oscillator_new(const QpStream *stream, QpTone tone)
{
    QpOscillator *self = g_new0(QpOscillator, 1);
    self->tone = tone;
    self->rate_hz = (unsigned)stream->rate_hz;
    self->gain = qp_gain(fmax(tone.level_dbfs, 0) + stream->gain_error_db);
    if (tone.degrees == 0 && tone.level_dbfs > -INFINITY)
        self->signal = new_signal(&tone, self->rate_hz);
    if (self->signal)
        make_loop(self);
    return self;
}

void qp_oscillator_free(QpOscillator *self)
{
    g_clear_pointer(&self->signal, qp_signal_free);
    g_free(self);
}

static void play_loop(const QpOscillator *self, double *samples, size_t n_frames)
{
    for (size_t done = 0, n; done < n_frames; done += n) {
        size_t place = (self->n_frames + done) % self->n_loop;
        n = MIN(n_frames - done, self->n_loop - place);
        memcpy(samples + done, self->loop + place, n * sizeof *samples);
    }
}

/* The recurrence starts afresh in each block, so its error stays near 1e-11. */
static void compute_sine(const QpOscillator *self, double *samples, size_t n_frames)
{
    double step = 2 * G_PI * self->tone.hz / self->rate_hz, twice_cosine = 2 * cos(step);
    double phase = (double)self->n_frames * step + self->tone.degrees * G_PI / 180;
    double amplitude = qp_gain(fmin(self->tone.level_dbfs, 0));
    double before = amplitude * sin(phase - step), now = amplitude * sin(phase);
    for (size_t i = 0; i < n_frames; i++) {
        samples[i] = now;
        now = twice_cosine * now - before;
        before = samples[i];
    }
}

static void clip(const QpTone *tone, double *samples, size_t n_frames)
{
    double amplitude = qp_gain(fmin(tone->level_dbfs, 0));
    double low = amplitude * (tone->clip_below - 1), high = amplitude * (1 - tone->clip_above);
    for (size_t i = 0; i < n_frames; i++)
        samples[i] = CLAMP(samples[i], low, high);
}

static void fade_in(const QpOscillator *self, double *samples, size_t n_frames)
{
    double n_fade = self->tone.fade_s * self->rate_hz;
    for (size_t i = 0; i < n_frames && (double)(self->n_frames + i) < n_fade; i++)
        samples[i] *= qp_hann((double)(self->n_frames + i) / n_fade / 2);
}

void qp_oscillator_render(QpOscillator *self, double *samples, size_t n_frames)
{
    const QpTone tone = self->tone;
    if (self->n_loop > 0)
        play_loop(self, samples, n_frames);
    else if (self->signal)
        generate(self->signal, samples, n_frames);
    else if (tone.degrees != 0)
        compute_sine(self, samples, n_frames);
    else
        memset(samples, 0, n_frames * sizeof *samples);
    if (tone.clip_above > 0 || tone.clip_below > 0)
        clip(&tone, samples, n_frames);
    fade_in(self, samples, n_frames);
    double gain = self->gain;
    for (size_t i = 0; i < n_frames; i++)
        samples[i] = gain * samples[i] + tone.offset;
    self->n_frames += n_frames;
}

double *qp_oscillator_record(const QpStream *stream, QpTone tone, size_t n_frames)
{
    g_autoptr(QpOscillator) oscillator = qp_oscillator_new(stream, tone);
    double *samples = g_new(double, n_frames);
    for (size_t i = 0; i < n_frames; i += QP_BLOCK_FRAMES)
        qp_oscillator_render(oscillator, samples + i, MIN(QP_BLOCK_FRAMES, n_frames - i));
    return samples;
}

QpRig *qp_rig_new_stream(QpStream stream, unsigned n_channels)
{
    QpRig *rig = g_new0(QpRig, 1);
    rig->stream = stream;
    rig->bank = qp_bank_new(qp_stream_tuned_rate_hz(&stream), n_channels);
    rig->reader = qp_reader_new(rig->bank, NULL);
    rig->block = qp_block_new(n_channels);
    qp_rig_stop(rig);
    return rig;
}

void qp_rig_free(QpRig *rig)
{
    for (unsigned c = 0; c < rig->block->n_channels; c++)
        qp_oscillator_free(rig->oscillators[c]);
    qp_bank_free(rig->bank);
    qp_block_free(rig->block);
    g_free(rig);
}

QpRig *qp_rig_new_trial(const QpTrial *trial, unsigned n_channels)
{
    QpRig *rig = qp_rig_new_stream(trial->stream, n_channels);
    if (trial->meter) {
        qp_rig_add_probe(rig, (QpProbe){.type = qp_meter_type_find(trial->meter)});
        return rig;
    }
    QpRole roles[QP_MAX_CHANNELS];
    qp_roles_default(roles, n_channels);
    for (unsigned c = 0; c < n_channels; c++)
        rig->setup.loudness_weights[c] = qp_loudness_weight(roles[c]);
    qp_reader_set_up(rig->reader, &rig->setup);
    return rig;
}

void qp_rig_add_probe(QpRig *rig, QpProbe probe)
{
    g_assert(probe.type && rig->setup.n_probes < QP_MAX_PROBES);
    rig->setup.probes[rig->setup.n_probes++] = probe;
    qp_reader_set_up(rig->reader, &rig->setup);
}

void qp_rig_add_pair(QpRig *rig, unsigned left, unsigned right)
{
    g_assert(rig->setup.n_pairs < QP_MAX_PAIRS);
    rig->setup.pairs[rig->setup.n_pairs++] = (QpPair){left, right};
    qp_reader_set_up(rig->reader, &rig->setup);
}

void qp_rig_start(QpRig *rig, unsigned channel, QpTone tone)
{
    g_clear_pointer(&rig->oscillators[channel], qp_oscillator_free);
    rig->oscillators[channel] = qp_oscillator_new(&rig->stream, tone);
}

void qp_rig_start_all(QpRig *rig, QpTone tone)
{
    for (unsigned c = 0; c < rig->block->n_channels; c++)
        qp_rig_start(rig, c, tone);
}

void qp_rig_stop(QpRig *rig)
{
    qp_rig_start_all(rig, (QpTone){.level_dbfs = -INFINITY});
}

size_t qp_feed_bank(QpBank *bank, QpBlock *audio, size_t block_frames)
{
    size_t n_repaired = qp_block_repair(audio);
    for (size_t first = 0; first < audio->n_frames; first += block_frames) {
        QpBlock block = qp_block_slice(audio, first, MIN(block_frames, audio->n_frames - first));
        qp_bank_process(bank, &block);
    }
    return n_repaired;
}

QpReading qp_rig_run(QpRig *rig, double seconds)
{
    QpBlock *block = rig->block;
    for (size_t left = (size_t)lround(seconds * rig->stream.rate_hz); left > 0;
         left -= block->n_frames) {
        block->n_frames = MIN(left, QP_BLOCK_FRAMES);
        for (unsigned c = 0; c < block->n_channels; c++)
            qp_oscillator_render(rig->oscillators[c], block->channel[c], block->n_frames);
        qp_feed_bank(rig->bank, block, rig->stream.block_frames);
    }
    qp_reader_take_snapshot(rig->reader, &rig->snapshot);
    return rig->snapshot.readings[0];
}
