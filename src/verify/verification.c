/* Runs the procedures on a pool of threads, and judges them. */
#include "verify/verification.h"

#include <math.h>

#include "dsp/block.h"

const QpProcedures *const qp_verification_tables[] = {
    &qp_ppm_procedures,
    &qp_vu_procedures,
    &qp_line_up_procedures,
    &qp_noise_procedures,
    &qp_flutter_weighting_procedures,
    &qp_flutter_procedures,
    &qp_loudness_procedures,
    &qp_digital_procedures,
    &qp_generator_procedures,
    &qp_analyser_procedures,
    NULL,
};

QpVerification *qp_verification_new(const QpProcedures *const *tables, double rate_hz)
{
    size_t n_rows = 0;
    for (const QpProcedures *const *table = tables; *table; table++)
        n_rows += (*table)->n_rows;
    QpVerification *self = g_malloc0(sizeof *self + n_rows * sizeof(QpCheck));
    self->stream = (QpStream){rate_hz, .block_frames = QP_BLOCK_FRAMES};
    self->tables = tables;
    self->date = g_date_time_new_now_utc();
    for (const QpProcedures *const *table = tables; *table; table++)
        for (const QpProcedure *row = (*table)->rows; row < (*table)->rows + (*table)->n_rows;
             row++)
            self->checks[self->n_checks++] =
                (QpCheck){row, *table, qp_procedure_stated_limits(row), QP_CHECK_UNRUN, NAN, NAN};
    return self;
}

void qp_verification_free(QpVerification *self)
{
    g_date_time_unref(self->date);
    g_free(self);
}

static void judge(QpCheck *check, QpSpread got)
{
    double above_low = got.lowest - check->limits.lowest;
    double below_high = check->limits.highest - got.highest;
    check->margin = fmin(above_low, below_high);
    check->measured = check->margin == above_low ? got.lowest : got.highest;
    check->state = qp_spread_is_within(got, check->limits) ? QP_CHECK_PASSED : QP_CHECK_FAILED;
}

static void run_check(gpointer data, gpointer verification)
{
    QpVerification *self = verification;
    QpCheck *check = data;
    if (self->cancelled)
        return;
    if (qp_procedure_is_carried(check->procedure, self->stream.rate_hz))
        judge(check, qp_procedure_run(check->procedure, &self->stream, 1));
    else
        check->state = QP_CHECK_LEFT_OUT;
    self->n_done++;
}

void qp_verification_run(QpVerification *self)
{
    GThreadPool *pool =
        g_thread_pool_new(run_check, self, (int)g_get_num_processors(), FALSE, NULL);
    for (unsigned i = 0; i < self->n_checks; i++)
        g_thread_pool_push(pool, &self->checks[i], NULL);
    g_thread_pool_free(pool, FALSE, TRUE);
}

unsigned qp_verification_count(const QpVerification *self, const QpProcedures *table,
                               QpCheckState state)
{
    unsigned count = 0;
    for (unsigned i = 0; i < self->n_checks; i++)
        count += self->checks[i].state == state && (!table || self->checks[i].table == table);
    return count;
}

gboolean qp_verification_passed(const QpVerification *self)
{
    unsigned n_passed = qp_verification_count(self, NULL, QP_CHECK_PASSED);
    return n_passed > 0 &&
           n_passed + qp_verification_count(self, NULL, QP_CHECK_LEFT_OUT) == self->n_checks;
}
