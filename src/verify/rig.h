/* A test rig: an oscillator for each channel, wired to a bank of meters. */
#pragma once

#include "meter/bank.h"
#include "verify/oscillator.h"

typedef struct {
    QpStream stream;
    QpBank *bank;
    QpBankSetup setup;
    QpSnapshot snapshot;
    QpOscillator *oscillators[QP_MAX_CHANNELS];
    QpBlock *block;
} QpRig;

/** Silent, and with no meters. */
QpRig *qp_rig_new(double rate_hz, unsigned n_channels);
void qp_rig_free(QpRig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpRig, qp_rig_free)

/** One channel with one meter on it. */
QpRig *qp_rig_new_meter(double rate_hz, const char *meter);

/** A loudness meter on channels in the usual order. */
QpRig *qp_rig_new_loudness(double rate_hz, unsigned n_channels);

/** The trial's meter on the first channel or, if it names none, a loudness meter. */
QpRig *qp_rig_new_trial(const QpTrial *trial, unsigned n_channels);

void qp_rig_add_probe(QpRig *rig, QpProbe probe);
void qp_rig_add_meter(QpRig *rig, const char *meter, unsigned channel);
void qp_rig_add_pair(QpRig *rig, unsigned left, unsigned right);

void qp_rig_start(QpRig *rig, unsigned channel, QpTone tone);
void qp_rig_start_all(QpRig *rig, QpTone tone);
void qp_rig_stop(QpRig *rig);

/** Repairs audio of any length, as every source does, and returns how many samples needed it. */
size_t qp_feed_bank(QpBank *bank, QpBlock *audio, size_t block_frames);

/** Lets time pass, then takes a snapshot. Returns the reading of the first meter. */
QpReading qp_rig_run(QpRig *rig, double seconds);
