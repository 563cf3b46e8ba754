/* A test rig: an oscillator for each channel, wired to a bank of meters. */
#include "verify/rig.h"

#include <math.h>

static QpRig *new_rig(QpStream stream, unsigned n_channels)
{
    QpRig *rig = g_new0(QpRig, 1);
    rig->stream = stream;
    rig->bank = qp_bank_new(qp_stream_tuned_rate_hz(&stream));
    rig->block = qp_block_new(n_channels);
    qp_rig_stop(rig);
    return rig;
}

QpRig *qp_rig_new(double rate_hz, unsigned n_channels)
{
    return new_rig((QpStream){rate_hz, .block_frames = QP_BLOCK_FRAMES}, n_channels);
}

void qp_rig_free(QpRig *rig)
{
    for (unsigned c = 0; c < rig->block->n_channels; c++)
        qp_oscillator_free(rig->oscillators[c]);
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

static void add_loudness(QpRig *rig)
{
    QpRole roles[QP_MAX_CHANNELS];
    qp_roles_default(roles, rig->block->n_channels);
    for (unsigned c = 0; c < rig->block->n_channels; c++)
        rig->setup.loudness_weights[c] = qp_loudness_weight(roles[c]);
    qp_bank_set_up(rig->bank, &rig->setup);
}

QpRig *qp_rig_new_loudness(double rate_hz, unsigned n_channels)
{
    QpRig *rig = qp_rig_new(rate_hz, n_channels);
    add_loudness(rig);
    return rig;
}

QpRig *qp_rig_new_trial(const QpTrial *trial, unsigned n_channels)
{
    QpRig *rig = new_rig(trial->stream, n_channels);
    if (trial->meter)
        qp_rig_add_meter(rig, trial->meter, 0);
    else
        add_loudness(rig);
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
    qp_bank_take_snapshot(rig->bank, &rig->snapshot);
    return rig->snapshot.readings[0];
}
