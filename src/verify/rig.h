/* A test rig: an oscillator for each channel, connected to a bank of meters. */
#pragma once

#include "meter/reader.h"
#include "signal/signal.h"
#include "verify/procedure.h"

typedef struct {
    double hz;
    double level_dbfs; /* may be above full scale; of a line-up signal, the alignment level */
    double degrees;    /* the generator starts only at 0, so a formula makes any other sine */
    double fade_s;     /* how long it takes to rise */
    double offset;     /* added last, in parts of full scale */
    double clip_above; /* the part of the positive crests that is clipped off */
    double clip_below;

    const char *signal; /* the id of the generator's signal; NULL for a sine */
    double on_s;        /* these are as in QpSignalSettings */
    double period_s;
    double deviation_percent;
    double modulation_hz;
    unsigned bits;
    gboolean inverted;
} QpTone;

/** One channel of stimulus: the generator, then an amplifier, a clipper, a fader and an offset. */
typedef struct {
    QpTone tone;
    unsigned rate_hz;
    double gain;      /* after the generator, which stops at full scale */
    QpSignal *signal; /* NULL for silence, and for a sine with a phase */
    size_t n_frames;  /* since it started */
    size_t n_loop;    /* 0 unless the signal repeats within a block */
    double loop[QP_BLOCK_FRAMES];
} QpOscillator;

/** A level of -INFINITY is silence. So is a signal that the generator refuses to make. */
QpOscillator *qp_oscillator_new(const QpStream *stream, QpTone tone);
void qp_oscillator_free(QpOscillator *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpOscillator, qp_oscillator_free)

/** At most QP_BLOCK_FRAMES at once. */
void qp_oscillator_render(QpOscillator *self, double *samples, size_t n_frames);

/** The first `n_frames` of a tone. Free them with g_free(). */
double *qp_oscillator_record(const QpStream *stream, QpTone tone, size_t n_frames);

typedef struct {
    QpStream stream;
    QpBank *bank;
    QpReader *reader;
    QpReaderSetup setup;
    QpSnapshot snapshot;
    QpOscillator *oscillators[QP_MAX_CHANNELS];
    QpBlock *block;
} QpRig;

/** Silent, and with no meters. */
QpRig *qp_rig_new_stream(QpStream stream, unsigned n_channels);
void qp_rig_free(QpRig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpRig, qp_rig_free)

/** The trial's meter on the first channel or, if it names none, a loudness meter. */
QpRig *qp_rig_new_trial(const QpTrial *trial, unsigned n_channels);

void qp_rig_add_probe(QpRig *rig, QpProbe probe);
void qp_rig_add_pair(QpRig *rig, unsigned left, unsigned right);

void qp_rig_start(QpRig *rig, unsigned channel, QpTone tone);
void qp_rig_start_all(QpRig *rig, QpTone tone);
void qp_rig_stop(QpRig *rig);

/** Repairs audio of any length, as every source does, and returns how many samples needed it. */
size_t qp_feed_bank(QpBank *bank, QpBlock *audio, size_t block_frames);

/** Lets time pass, then takes a snapshot. Returns the reading of the first meter. */
QpReading qp_rig_run(QpRig *rig, double seconds);
