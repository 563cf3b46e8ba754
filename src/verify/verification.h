/* Self-verification: every procedure run on this build at one rate, and judged by its limits. */
#pragma once

#include <stdatomic.h>

#include "verify/procedure.h"

enum {
    QP_DEFAULT_VERIFIED_HZ = 48000
};

typedef enum {
    QP_CHECK_UNRUN,
    QP_CHECK_PASSED,
    QP_CHECK_FAILED,
    QP_CHECK_LEFT_OUT, /* the rate cannot carry its stimulus */
} QpCheckState;

typedef struct {
    const QpProcedure *procedure;
    const QpProcedures *table;
    QpSpread limits; /* as stated, not the narrower aim */
    QpCheckState state;
    double measured; /* of several meters, that with the least margin; NAN for no figure */
    double margin;   /* to the nearer limit; negative outside the limits */
} QpCheck;

/** While it runs, other threads may touch only the two atomic members and read `n_checks`. */
typedef struct {
    QpStream stream;
    const QpProcedures *const *tables;
    GDateTime *date; /* in UTC */
    atomic_uint n_done;
    atomic_bool cancelled;
    unsigned n_checks;
    QpCheck checks[];
} QpVerification;

/** All the tables, then NULL. */
extern const QpProcedures *const qp_verification_tables[];

/** The list of tables ends with NULL, and is borrowed. */
QpVerification *qp_verification_new(const QpProcedures *const *tables, double rate_hz);
void qp_verification_free(QpVerification *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpVerification, qp_verification_free)

/** Works on every core, and returns at the end. After `cancelled` is set, checks stay unrun. */
void qp_verification_run(QpVerification *self);

/** The checks of one table in that state, or with NULL those of all. */
unsigned qp_verification_count(const QpVerification *self, const QpProcedures *table,
                               QpCheckState state);

/** Whether some check passed, and every other one passed too or was left out. */
gboolean qp_verification_passed(const QpVerification *self);
