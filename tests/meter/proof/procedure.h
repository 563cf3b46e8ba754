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
    double hz;
    double seconds;
    double period_s;
    double db;
    double ratio;
    double degrees;
    const QpStep *steps;
    const char *burst; /* the id of a preset, which then gives the stimulus and the limits */
} QpParameters;

/** How the stimulus reaches the meter. */
typedef struct {
    double rate_hz;
    size_t block_frames;
} QpStream;

/** One run of a procedure. */
typedef struct {
    const char *meter; /* the id of a meter type; NULL for loudness and correlation */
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
    const char *name;
    const char *meters[QP_MOST_METERS]; /* that claim it; the rest are NULL */
    double settle_s;                    /* they have come to rest on a tone after this long */
} QpStandard;

typedef enum {
    QP_AS_STATED = 0,
    QP_HALF_TOLERANCE = 1 << 0, /* the meter must keep to the middle half of the limits */
    QP_UNCONFIRMED = 1 << 1,    /* the limits were not checked against the standard itself */
    QP_OWN_LIMITS = 1 << 2,     /* Quasipeak's: the standard's are wider, or it gives none */
} QpTerms;

typedef struct {
    const QpStandard *standard;
    const char *clause; /* "" if none is cited */
    const char *name;
    QpMeasure measure;
    QpParameters parameters;
    const char *unit;
    double low;
    double high;
    QpTerms terms;
} QpProcedure;

typedef struct {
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

/** The extremes of a figure. Both are NAN once any figure has been. */
typedef struct {
    double lowest;
    double highest;
} QpSpread;

/** Runs a procedure on each meter of its standard, through each stream. */
QpSpread qp_procedure_run(const QpProcedure *procedure, const QpStream *streams, size_t n_streams);

/** The limits of the row, or of its burst. */
QpSpread qp_procedure_stated_limits(const QpProcedure *procedure);

/** The limits that the meter is held to: those, narrowed if its terms say so. */
QpSpread qp_procedure_limits(const QpProcedure *procedure);

gboolean qp_procedure_holds(const QpProcedure *procedure, QpSpread measured);

/** Whichever lies further from zero; NAN if either is. */
double qp_worse(double error, double other);
