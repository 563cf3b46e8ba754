/* The standards' test procedures as data: what to do to which meter, and the result's limits. */
#pragma once

#include <glib.h>

/** A stretch of 1 kHz tone. A list of them ends with one of no length. */
typedef struct {
    double level_dbfs;
    double seconds;
} QpStep;

/** Each measuring function says which of these it reads. */
typedef struct {
    double hz; /* of a procedure that uses several frequencies, the highest */
    double seconds;
    double period_s;
    double db;
    double ratio;
    double degrees;
    const QpStep *steps;
    const char *burst;  /* the id of a preset, which then gives the stimulus and the limits */
    const char *signal; /* the id of one of the generator's signals */
    unsigned bits;
    const char *label; /* for gettext; it stands for "%s" in the procedure's name */
} QpParameters;

/** How the stimulus reaches the meter. */
typedef struct {
    double rate_hz;
    size_t block_frames;
    /* Faults to put in, to show that the procedures find them. Both are 0 in a true run. */
    double gain_error_db;
    double clock_error; /* the meter is tuned for a rate this much higher: 0.1 is 10 % */
} QpStream;

/** The rate that the meter is tuned for. */
double qp_stream_tuned_rate_hz(const QpStream *stream);

/** One run of a procedure. */
typedef struct {
    const char *meter; /* the id of a meter type; NULL for any other instrument */
    QpStream stream;
    double settle_s;
    QpParameters given;
} QpTrial;

/** Returns the figure, or NAN if the meter never did what was to be measured. */
typedef double (*QpMeasure)(const QpTrial *trial);

enum {
    QP_MOST_METERS = 4
};

typedef struct {
    const char *name;                   /* for gettext */
    const char *meters[QP_MOST_METERS]; /* that claim it; the rest are NULL */
    double settle_s;                    /* they have come to rest on a tone after this long */
} QpStandard;

typedef enum {
    QP_AS_STATED = 0,
    QP_HALF_TOLERANCE = 1 << 0, /* the project's tests allow only the middle half of the limits */
    QP_UNCONFIRMED = 1 << 1,    /* the limits were not checked against the standard itself */
    QP_OWN_LIMITS = 1 << 2,     /* Quasipeak's: the standard gives none */
} QpTerms;

/** The extremes of a figure. Both are NAN once any figure has been. */
typedef struct {
    double lowest;
    double highest;
} QpSpread;

typedef struct {
    const QpStandard *standard;
    const char *clause; /* "" if none is cited */
    const char *name;   /* this and the clause are for gettext */
    QpMeasure measure;
    QpParameters parameters;
    const char *unit;
    double low; /* infinite where there is no limit */
    double high;
    QpTerms terms;
    QpSpread aim; /* narrower limits for the project's tests; zeros for none */
} QpProcedure;

typedef struct {
    const char *title; /* for gettext */
    const QpProcedure *rows;
    size_t n_rows;
} QpProcedures;

/** IEC 60268-10 and -17, and ITU-R BS.645. */
extern const QpProcedures qp_ppm_procedures, qp_vu_procedures, qp_line_up_procedures;

/** CCIR 468, as ITU-T J.16 prints it. */
extern const QpProcedures qp_noise_procedures;

/** Sample peak, true peak, r.m.s. and correlation. */
extern const QpProcedures qp_digital_procedures;

/** EBU Tech 3341 and 3342. */
extern const QpProcedures qp_loudness_procedures;

/** IEC 386. A row of the weighting gives the modulation in `hz`, and Table I's level in `db`. */
extern const QpProcedures qp_flutter_weighting_procedures, qp_flutter_procedures;

/** IEC 61606-3 §5.6. */
extern const QpProcedures qp_generator_procedures, qp_analyser_procedures;

/** In the user's language, or in English. */
char *qp_procedure_name(const QpProcedure *procedure, gboolean translated);

/** The highest frequency of the stimulus. 0 if every rate carries it. */
double qp_procedure_top_hz(const QpProcedure *procedure);
gboolean qp_procedure_is_carried(const QpProcedure *procedure, double rate_hz);

/** Runs a procedure on each meter of its standard, through each stream that carries it. */
QpSpread qp_procedure_run(const QpProcedure *procedure, const QpStream *streams, size_t n_streams);

/** The limits of the row, or of its burst. */
QpSpread qp_procedure_stated_limits(const QpProcedure *procedure);

/** False if nothing was measured. */
gboolean qp_spread_is_within(QpSpread measured, QpSpread limits);

/** Whichever lies further from zero; NAN if either is. */
double qp_worse(double error, double other);
