/* The table of the test set's methods. The window, the command line and the reports all read it. */
#pragma once

#include <glib.h>

typedef struct QpSession QpSession;

/** What a method asks of a link, as bits. */
typedef enum {
    QP_NEEDS_ANSWERS = 1 << 0,  /* each take comes back before the next is chosen */
    QP_NEEDS_TIMING = 1 << 1,   /* the instant that a take began is known in what comes back */
    QP_NEEDS_PERSON = 1 << 2,   /* live equipment, and someone there to be asked */
    QP_NEEDS_CHANNELS = 1 << 3, /* two or more */
} QpNeeds;

/** Which of a curve's points is its value. */
typedef enum {
    QP_WORST_HIGHEST,
    QP_WORST_LOWEST,
    QP_WORST_FURTHEST
} QpWorst;

/** What a run of the bare interface means for a result. */
typedef enum {
    QP_REFERENCE_IDLE,
    QP_REFERENCE_SUBTRACTED, /* a gain, a response or a delay: the interface's own is taken out */
    QP_REFERENCE_FLOOR,      /* lower is better, and the interface cannot show less than its own */
    QP_REFERENCE_CEILING,    /* the same, where higher is better */
    QP_REFERENCE_MULTIPLIED, /* a polarity */
} QpReferenceUse;

/** The x of a curve. The names are for gettext. */
typedef struct {
    const char *name;
    const char *unit;
    gboolean is_logarithmic;
} QpAbscissa;

typedef struct {
    const char *id; /* as on the command line: "thdn" */
    const char *clause;
    const char *name; /* for gettext */
    const char *unit;
    int decimals;
    const QpAbscissa *x; /* NULL for a single figure */
    QpWorst worst;
    QpReferenceUse reference;
    unsigned needs; /* QpNeeds bits */

    /** Plays the stimulus and evaluates it. Methods with one procedure share one stimulus. */
    void (*procedure)(QpSession *session);
    const char *how; /* a sentence on the stimulus and any departure from the clause, for gettext */
} QpMethod;

/** In the standard's order. */
extern const QpMethod qp_methods[];
extern const size_t qp_n_methods;

/** NULL if there is none of that id. Letter case does not matter. */
const QpMethod *qp_method_find(const char *id);

/**
 * Adds the method of this name to the array, or for "multitone" its eight. The error names the
 * nearest ids.
 */
gboolean qp_methods_add(GPtrArray *methods, const char *name, GError **error);
