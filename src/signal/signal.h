/* The table of test signals, and a signal being made. */
#pragma once

#include "dsp/block.h"

typedef struct QpSignal QpSignal;
typedef struct QpSignalMaker QpSignalMaker;

/** The settings that a type of signal heeds, as bits. */
typedef enum {
    QP_TAKES_LEVEL = 1 << 0,
    QP_TAKES_FREQUENCY = 1 << 1,
} QpSignalTakes;

typedef struct {
    const char *id;          /* as on the command line: "sine" */
    const char *name;        /* short, for gettext */
    const char *description; /* for gettext */
    unsigned takes;          /* QpSignalTakes bits */
    double step_db;          /* the default level, relative to the alignment level */
    double frequency_hz;     /* the default */
    const QpSignalMaker *maker;
} QpSignalType;

/** Plain data, which may be copied. */
typedef struct {
    const QpSignalType *type;
    double level_dbfs;
    double frequency_hz;
} QpSignalSettings;

extern const QpSignalType qp_signal_types[];
extern const size_t qp_n_signal_types;

/** NULL if there is none of that id. Letter case does not matter. "programme" is the demo's. */
const QpSignalType *qp_signal_type_find(const char *id);

QpSignalSettings qp_signal_defaults(const QpSignalType *type, double alignment_dbfs);

/** Fails if the signal would clip, or cannot be carried at this rate. */
QpSignal *qp_signal_new(const QpSignalSettings *settings, unsigned rate_hz, unsigned n_channels,
                        GError **error);
void qp_signal_free(QpSignal *signal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpSignal, qp_signal_free)

/** Fills the block with the next `n_frames`, at most QP_BLOCK_FRAMES, whatever their number. */
void qp_signal_render(QpSignal *signal, QpBlock *block, size_t n_frames);
