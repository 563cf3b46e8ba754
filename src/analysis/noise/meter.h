/* Measures a circuit's noise after CCIR 468, weighted and unweighted. One thread at a time. */
#pragma once

#include "dsp/block.h"
#include "meter/types.h"

/** What a channel carries, as bits. Steady noise and hum have none. */
typedef enum {
    QP_CONTENT_SILENCE = 1 << 0,  /* every sample is the same */
    QP_CONTENT_TONE = 1 << 1,     /* one frequency, above those of hum, has most of the power */
    QP_CONTENT_UNSTEADY = 1 << 2, /* the level comes and goes, as programme does */
} QpContent;

typedef struct {
    unsigned now;         /* QpContent bits of the last quarter of a second */
    unsigned ever;        /* since the reset */
    gboolean has_sounded; /* some sample since the reset has differed from the one before */
} QpContents;

typedef enum {
    QP_NOISE_WEIGHTED,
    QP_NOISE_FLAT,
    QP_N_NOISE_BANDS,
} QpNoiseBand;

enum {
    QP_NOISE_HISTORY_CHANNELS = 2,
    QP_NOISE_HISTORY_POINTS = 1200,
};

/** The needle has risen after this long. The typical reading leaves out what comes before. */
#define QP_NOISE_RISE_S 1.0

/** Levels are those of the steady 1 kHz sine that indicates the same; -INFINITY for silence. */
typedef struct {
    double now_dbfs;
    double highest_dbfs;
    double typical_dbfs; /* the median, without digital silence; NAN until the needle has risen */
} QpNoiseLevels;

typedef struct {
    QpNoiseLevels bands[QP_N_NOISE_BANDS];
    QpContents contents;
} QpNoiseChannel;

/** The highest reading in each step, from the start. When it is full, the step doubles. */
typedef struct {
    double levels_dbfs[QP_NOISE_HISTORY_CHANNELS][QP_N_NOISE_BANDS][QP_NOISE_HISTORY_POINTS];
    size_t n_points;
    double step_s;
} QpNoiseHistory;

/** Plain data. */
typedef struct {
    unsigned n_channels;
    QpNoiseChannel channels[QP_MAX_CHANNELS];
    QpNoiseHistory history; /* of the first channels */
    gboolean is_final;      /* the audio has ended */
    unsigned warnings;      /* QpWarning bits */
} QpNoise;

const QpMeterType *qp_noise_band_type(QpNoiseBand band);

/** QP_N_NOISE_BANDS for a type that is no noise meter. */
QpNoiseBand qp_noise_band_of(const QpMeterType *type);

typedef struct QpNoiseMeter QpNoiseMeter;

/** Whatever comes before `from_s` counts towards no figure but the present reading. */
QpNoiseMeter *qp_noise_meter_new(unsigned rate_hz, unsigned n_channels, double from_s);
void qp_noise_meter_free(QpNoiseMeter *meter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpNoiseMeter, qp_noise_meter_free)

/** Results do not depend on the lengths of the blocks. */
void qp_noise_meter_feed(QpNoiseMeter *meter, const QpBlock *block);

/** Audio was lost before the next block. The figures are kept. */
void qp_noise_meter_mark_discontinuity(QpNoiseMeter *meter);

/** The readings so far. They belong to the meter, and change as it is fed. */
const QpNoise *qp_noise_meter_read(QpNoiseMeter *meter);

/** The same, once the audio has ended. `into_silence` is as for qp_bank_finish(). */
const QpNoise *qp_noise_meter_finish(QpNoiseMeter *meter, gboolean into_silence);
