/* Simulated equipment with planted faults, behind a link that needs no file, program or server. */
#pragma once

#include "signal/equipment/equipment.h"
#include "testset/run.h"

typedef enum {
    QP_DROPOUT_MUTES,
    QP_DROPOUT_LOSES,
    QP_DROPOUT_REPEATS
} QpDropoutKind;

typedef struct {
    QpDropoutKind kind;
    size_t n_frames;
    double step;          /* which of the take's, as a share from 0 to 1 */
    double place;         /* 0 is where the measuring begins, and 1 where it ends */
    unsigned n_takes;     /* that are hit; 0 for all */
    size_t n_apart;       /* a mute comes back after this many frames, until the measuring ends */
    gboolean is_anywhere; /* `place` is then a share of the whole take */
} QpDropout;

/** All zeros is a straight connection. The faults act in this order. */
typedef struct {
    double threshold_dbfs, ratio; /* of a compressor, which goes by each step's level */
    double gate;                  /* samples below this become zero */
    double clip;                  /* the largest sample */
    double square, cube;          /* x + square x² + cube x³ */
    double bleed;                 /* of the next channel */
    double product;               /* of this channel times the next */
    double gain_db, right_db;
    gboolean inverts;
    double drift_db_per_s;
    double sag, sag_s; /* in each step the gain begins at 1 + sag, and settles to 1 */
    double unmute_s;   /* a mute closes on 20 ms of zeros, and opens evenly over this time */
    double wobble, wobble_hz;
    double pole;           /* of a one-pole low-pass filter, with unit gain at DC */
    double coupling_hz[2]; /* the poles of AC coupling */
    double top_hz;         /* nothing passes above this, and all passes 200 Hz below it */
    double delay_frames;   /* of the reply */
    double skew_frames;    /* more on channel 2 */
    double ppm;            /* fast */
    double wow, wow_hz;    /* the peak change of speed, as a share */
    unsigned new_rate_hz;  /* of the reply */
    gboolean is_crude;     /* that rate is reached by holding or dropping samples */
    double offset;         /* that dies away in a second */
    double buzz;           /* a spike of this height, a hundred times a second */
    double spur, spur_hz;
    double noise, rumble; /* r.m.s.: white, and falling by 6 dB an octave from 2 Hz */
    double noise_growth;  /* noise is this much greater while the stimulus is above -45 dBFS */
    unsigned truncated_bits, dithered_bits;
    unsigned dead_channel; /* from 1 */
    QpDropout dropout;     /* at the stimulus's rate, with no change of speed */
} QpFaults;

typedef enum {
    QP_BENCH_COMMAND,   /* each take is answered, and tried up to three times */
    QP_BENCH_LIVE,      /* the same, with a steady latency, and perhaps an operator */
    QP_BENCH_RECORDING, /* the whole stimulus is written first, and played once */
} QpBenchKind;

/** What the operator does on being asked. */
typedef struct {
    QpFaults faults; /* the equipment's from then on */
    double answer;
} QpOperatorStep;

typedef struct {
    unsigned rate_hz;    /* 0 for 8000 */
    unsigned n_channels; /* 0 for 1 */
    unsigned bits;       /* 0 for floats, which carry overs */
    QpBenchKind kind;
    unsigned n_attempts;     /* 0 for the kind's own */
    QpTestSettings settings; /* each that is 0 has its default value */
    QpFaults faults;
    QpEquipment *equipment;   /* acts after the faults, and runs on from take to take; or NULL */
    QpOperatorStep script[8]; /* the operator skips any question after these */
    unsigned n_reconnections;

    /* Set by a run. */
    unsigned n_takes;
    double seconds, peak; /* of the stimulus */
} QpBench;

/** Runs the methods, which spaces part, and returns their QpResult. */
GPtrArray *qp_bench_run_all(QpBench *bench, const char *ids);
GPtrArray *qp_bench_run_items(QpBench *bench, const QpRunItem *items, size_t n_items);
QpResult *qp_bench_run(QpBench *bench, const char *id);

/** The point nearest to `x`, which must be within 3 %. */
QpPoint qp_point_at(const QpFinding *finding, double x);
