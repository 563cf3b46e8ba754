/* One channel of stimulus. */
#include "verify/oscillator.h"

#include <string.h>

#include "dsp/decibels.h"
#include "dsp/window.h"
#include "signal/signal.h"

struct QpOscillator {
    QpTone tone;
    unsigned rate_hz;
    double gain;      /* after the generator, which stops at full scale */
    QpSignal *signal; /* NULL for silence, and for a sine with a phase */
    size_t n_frames;  /* since it started */
    size_t n_loop;    /* 0 unless the signal repeats within a block */
    double loop[QP_BLOCK_FRAMES];
};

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

QpTone qp_oscillator_tone(const QpOscillator *self)
{
    return self->tone;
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
    double low = amplitude * (tone->cut_below - 1), high = amplitude * (1 - tone->cut_above);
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
    if (tone.cut_above > 0 || tone.cut_below > 0)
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
