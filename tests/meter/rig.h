/* Rigs at a rate, in whole blocks and with no planted fault. */
#pragma once

#include "verify/rig.h"

static inline QpRig *qp_rig_new(double rate_hz, unsigned n_channels)
{
    return qp_rig_new_stream((QpStream){rate_hz, .block_frames = QP_BLOCK_FRAMES}, n_channels);
}

static inline QpRig *qp_rig_new_meter(double rate_hz, const char *meter)
{
    return qp_rig_new_trial(&(QpTrial){meter, .stream = {rate_hz, .block_frames = QP_BLOCK_FRAMES}},
                            1);
}

static inline QpRig *qp_rig_new_loudness(double rate_hz, unsigned n_channels)
{
    return qp_rig_new_trial(&(QpTrial){.stream = {rate_hz, .block_frames = QP_BLOCK_FRAMES}},
                            n_channels);
}

static inline void qp_rig_add_meter(QpRig *rig, const char *meter, unsigned channel)
{
    qp_rig_add_probe(rig, (QpProbe){.type = qp_meter_type_find(meter), .channel = channel});
}
