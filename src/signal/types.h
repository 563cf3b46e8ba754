/* The table of test signals, and the settings that choose one. */
#pragma once

#include <glib.h>

#include "dsp/block.h"

typedef struct QpSignalType QpSignalType;
typedef struct QpSignalMaker QpSignalMaker;

/** The settings that a type of signal heeds, as bits. */
typedef enum {
    QP_TAKES_LEVEL = 1 << 0, /* without it, the level is meant to follow the alignment level */
    QP_TAKES_FREQUENCY = 1 << 1,
    QP_TAKES_END = 1 << 2,
    QP_TAKES_ON = 1 << 3,
    QP_TAKES_PERIOD = 1 << 4,
    QP_TAKES_FLUTTER = 1 << 5,
    QP_TAKES_TONES = 1 << 6,
} QpSignalTakes;

typedef enum {
    QP_SIGNAL_GATED = 1 << 0,    /* it begins out of silence by itself, and a ramp would alter it */
    QP_SIGNAL_EMPTY = 1 << 1,    /* it has no level */
    QP_SIGNAL_REMINDED = 1 << 2, /* BS.645 §1 would have it sent for less than 30 s */
} QpSignalTraits;

#define QP_ALIGNMENT_REMINDER_S 30.0

/** Plain data, which may be copied. */
typedef struct {
    const QpSignalType *type;
    /* That of the sine with the same peak. For the multitone it is each tone's, for noise the
     * r.m.s., and for the three-level signal the middle step's. */
    double level_dbfs;
    double frequency_hz;      /* a sweep's first */
    double end_hz;            /* a sweep's last; 0 for 20 kHz, or as near as the rate allows */
    double on_s;              /* a burst's length, which is rounded to whole cycles */
    double period_s;          /* of a burst, an impulse or a sweep; 0 for one burst or impulse */
    double deviation_percent; /* peak */
    double modulation_hz;
    unsigned n_tones;  /* of the multitone; 0 for IEC 61606-3 Table A.1 */
    unsigned n_record; /* the multitone's frames */
    gboolean set_b;    /* the multitone's other set */
    unsigned bits;     /* the word to dither and round to; 0 for none */
    guint64 muted;     /* a bit for each channel, from the lowest */
    guint64 inverted;
    double trim_db[QP_MAX_CHANNELS]; /* added to the level on each channel; zero or less */
} QpSignalSettings;

struct QpSignalType {
    const char *id;          /* as on the command line: "sine" */
    const char *name;        /* short, for gettext */
    const char *description; /* for gettext */
    const QpSignalMaker *maker;
    unsigned takes;  /* QpSignalTakes bits */
    unsigned traits; /* QpSignalTraits bits */
    /* The defaults. Without `level_dbfs`, the level is `step_db` from the alignment level. */
    double step_db;
    double level_dbfs;
    double frequency_hz;
    double period_s;
    unsigned n_channels; /* 0 for no wish */
};

extern const QpSignalType qp_signal_types[];
extern const size_t qp_n_signal_types;

/** NULL if there is none of that id. Letter case does not matter. "programme" is the demo's. */
const QpSignalType *qp_signal_type_find(const char *id);

QpSignalSettings qp_signal_defaults(const QpSignalType *type, double alignment_dbfs);

/** One of the two pairs of tones that IEC 61606-3 uses for intermodulation. */
typedef struct {
    double hz[2];
    double share[2]; /* of the peak */
} QpTwinTone;

/** §6.2.2.7 and §6.2.2.8. */
extern const QpTwinTone qp_close_twin, qp_spread_twin;
