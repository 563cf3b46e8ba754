/* A test rig: an oscillator for each channel, wired to a bank of meters. */
#include "rig.h"

#include "dsp/decibels.h"

QpRig *qp_rig_new(double rate_hz, unsigned n_channels)
{
    QpRig *rig = g_new0(QpRig, 1);
    rig->rate_hz = rate_hz;
    rig->block_frames = QP_BLOCK_FRAMES;
    rig->bank = qp_bank_new(rate_hz);
    rig->block = qp_block_new(n_channels);
    qp_rig_stop(rig);
    return rig;
}

void qp_rig_free(QpRig *rig)
{
    qp_bank_free(rig->bank);
    qp_block_free(rig->block);
    g_free(rig);
}

QpRig *qp_rig_new_meter(double rate_hz, const char *meter)
{
    QpRig *rig = qp_rig_new(rate_hz, 1);
    qp_rig_add_meter(rig, meter, 0);
    return rig;
}

QpRig *qp_rig_new_loudness(double rate_hz, unsigned n_channels)
{
    QpRig *rig = qp_rig_new(rate_hz, n_channels);
    QpRole roles[QP_MAX_CHANNELS];
    qp_roles_default(roles, n_channels);
    for (unsigned c = 0; c < n_channels; c++)
        rig->setup.loudness_weights[c] = qp_loudness_weight(roles[c]);
    qp_bank_set_up(rig->bank, &rig->setup);
    return rig;
}

QpRig *qp_rig_new_trial(const QpTrial *trial, unsigned n_channels)
{
    QpRig *rig =
        (trial->meter ? qp_rig_new : qp_rig_new_loudness)(trial->stream.rate_hz, n_channels);
    rig->block_frames = trial->stream.block_frames;
    if (trial->meter)
        qp_rig_add_meter(rig, trial->meter, 0);
    return rig;
}

void qp_rig_add_probe(QpRig *rig, QpProbe probe)
{
    g_assert(probe.type && rig->setup.n_probes < QP_MAX_PROBES);
    rig->setup.probes[rig->setup.n_probes++] = probe;
    qp_bank_set_up(rig->bank, &rig->setup);
}

void qp_rig_add_meter(QpRig *rig, const char *meter, unsigned channel)
{
    qp_rig_add_probe(rig, (QpProbe){.type = qp_meter_type_find(meter), .channel = channel});
}

void qp_rig_add_pair(QpRig *rig, unsigned left, unsigned right)
{
    g_assert(rig->setup.n_pairs < QP_MAX_PAIRS);
    rig->setup.pairs[rig->setup.n_pairs++] = (QpPair){left, right};
    qp_bank_set_up(rig->bank, &rig->setup);
}

void qp_rig_start(QpRig *rig, unsigned channel, QpTone tone)
{
    rig->oscillators[channel] = (QpOscillator){.tone = tone};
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

/* The recurrence of a sine starts afresh in each block, so its error stays near 1e-11. */
static void fill_sine(double *samples, size_t n_frames, double phase, double step)
{
    double twice_cosine = 2 * cos(step);
    double before = sin(phase - step);
    double now = sin(phase);
    for (size_t i = 0; i < n_frames; i++) {
        samples[i] = now;
        now = twice_cosine * now - before;
        before = samples[i];
    }
}

static void oscillate(QpOscillator *oscillator, double rate_hz, double *samples, size_t n_frames)
{
    const QpTone *tone = &oscillator->tone;
    double first = (double)oscillator->n_frames;
    double step = 2 * G_PI * tone->hz / rate_hz;
    fill_sine(samples, n_frames, first * step + tone->degrees * G_PI / 180, step);

    double amplitude = qp_gain(tone->level_dbfs);
    double fade_frames = tone->fade_s * rate_hz;
    for (size_t i = 0; i < n_frames; i++) {
        double frame = first + (double)i;
        double fade = frame < fade_frames ? (1 - cos(G_PI * frame / fade_frames)) / 2 : 1;
        double clipped = CLAMP(samples[i], tone->cut_below - 1, 1 - tone->cut_above);
        samples[i] = fade * amplitude * clipped + tone->offset;
    }
    oscillator->n_frames += n_frames;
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
    for (size_t left = (size_t)lround(seconds * rig->rate_hz); left > 0; left -= block->n_frames) {
        block->n_frames = MIN(left, QP_BLOCK_FRAMES);
        for (unsigned c = 0; c < block->n_channels; c++)
            oscillate(&rig->oscillators[c], rig->rate_hz, block->channel[c], block->n_frames);
        qp_feed_bank(rig->bank, block, rig->block_frames);
    }
    qp_bank_take_snapshot(rig->bank, &rig->snapshot);
    return rig->snapshot.readings[0];
}
