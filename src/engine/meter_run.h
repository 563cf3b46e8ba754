/* Meters a whole source from its start to its end, in constant memory. */
#pragma once

#include "analysis/noise/meter.h"
#include "audio/source.h"
#include "meter/reader.h"

enum {
    QP_MAX_REQUESTED_TYPES = QP_MAX_PROBES / QP_MAX_CHANNELS
};

typedef struct {
    const QpMeterType *types[QP_MAX_REQUESTED_TYPES]; /* each runs on every channel */
    unsigned n_types;
    unsigned noise_bands; /* a bit for each QpNoiseBand among the types */
    gboolean loudness;
    gboolean correlation;
    double from_s; /* maxima leave out what comes before */
} QpMeterRequest;

typedef struct {
    QpMeterRequest request;
    QpSource *source; /* borrowed */
    QpBank *bank;
    QpReader *reader;
    QpBlock *block;
    QpBlock *lookahead; /* the first fifth of a second, in which the bank finds the offset */
    size_t n_lookahead;
    QpNoiseMeter *noise_meter; /* NULL unless the request has noise bands */
    unsigned rate_hz;
    guint64 n_frames;    /* metered so far */
    double earlier_s;    /* metered before the last change of rate... */
    guint64 n_earlier;   /* ...and the frames that made it up */
    gboolean is_holding; /* `from_s` has passed */
    gboolean ended;
    QpSnapshot snapshot;  /* the result, once finished */
    const QpNoise *noise; /* the noise meter's, once finished */
    unsigned warnings;    /* QpWarning bits, once finished */
} QpMeterRun;

/** Reads a list such as "bbc,true-peak,loudness". NULL is a choice that suits most programmes. */
gboolean qp_meter_request_parse(QpMeterRequest *request, const char *list, GError **error);

/** A new reader of the bank, whose snapshots are as those of a run over this source. */
QpReader *qp_meter_request_open(const QpMeterRequest *request, const QpSource *source,
                                QpBank *bank);

QpMeterRun *qp_meter_run_new(QpSource *source, const QpMeterRequest *request);
void qp_meter_run_free(QpMeterRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpMeterRun, qp_meter_run_free)

/** Meters one block of at most `most` frames. Call it until the run or its source has ended. */
gboolean qp_meter_run_step(QpMeterRun *run, size_t most, GError **error);

/** In place of that, for a caller that reads a file itself. The request has no `from_s`. */
void qp_meter_run_feed(QpMeterRun *run, const QpBlock *block);

double qp_meter_run_elapsed_s(const QpMeterRun *run);

/** The frames that remain until a time; 0 if it has come. */
size_t qp_meter_run_frames_until(const QpMeterRun *run, double time_s);

/** Fills in the result. Fails if there was no audio, or none after `from_s`. */
gboolean qp_meter_run_finish(QpMeterRun *run, GError **error);

/** The reading of the request's `type`th type on a channel, in `snapshot`. */
const QpReading *qp_meter_run_reading(const QpMeterRun *run, unsigned type, unsigned channel);

/** How many correlations `snapshot` holds: channels 1 and 2, then 3 and 4, and so on. */
unsigned qp_meter_run_n_pairs(const QpMeterRun *run);
