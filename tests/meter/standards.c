/* Holds the meters to every procedure, and prints each figure beside its limits. */
#include "proof/procedure.h"
#include "support/suite.h"

#include <math.h>
#include <stdio.h>

static const QpStream streams[] = {{48000, 7},    {44100, 1023},  {44100, 1},    {88200, 256},
                                   {96000, 1023}, {176400, 1024}, {192000, 1023}};

static void hold_through(const QpProcedure *row, const QpStream *through, size_t n_streams)
{
    QpSpread got = qp_procedure_run(row, through, n_streams);
    QpSpread limits = qp_procedure_limits(row);
    g_autofree char *line =
        g_strdup_printf("%s%s%s: %s: %.3f to %.3f %s (limits %g to %g)", row->standard->name,
                        *row->clause ? ", " : "", row->clause, row->name, got.lowest, got.highest,
                        row->unit, limits.lowest, limits.highest);
    puts(line);
    fflush(stdout);
    ck_assert_msg(qp_procedure_holds(row, got), "%s", line);
}

static void hold(const QpProcedure *row, size_t n_streams)
{
    hold_through(row, streams, n_streams);
}

START_TEST(peak_programme_meters)
{
    hold(&qp_ppm_procedures.rows[_i], G_N_ELEMENTS(streams));
}
END_TEST

START_TEST(volume_indicators)
{
    hold(&qp_vu_procedures.rows[_i], G_N_ELEMENTS(streams));
}
END_TEST

/* The needle is slow, so each figure costs a second of audio. */
START_TEST(noise_meters)
{
    static const QpStream few[] = {{44100, 1023}, {48000, 256}, {96000, 1024}};
    hold_through(&qp_noise_procedures.rows[_i], few, G_N_ELEMENTS(few));
}
END_TEST

START_TEST(digital_meters)
{
    hold(&qp_digital_procedures.rows[_i], G_N_ELEMENTS(streams));
}
END_TEST

/* A scale knows nothing of the rate. */
START_TEST(line_up)
{
    hold(&qp_line_up_procedures.rows[_i], 1);
}
END_TEST

/* These signals are long. The higher rates are compared with libebur128 instead. */
START_TEST(loudness)
{
    hold(&qp_loudness_procedures.rows[_i], 2);
}
END_TEST

static double measure_given(const QpTrial *trial)
{
    return trial->stream.rate_hz == 48000 ? trial->given.db : 0;
}

static const struct {
    QpParameters parameters;
    QpTerms terms;
    gboolean holds;
} verdicts[] = {
    {{.db = 0.9}, QP_AS_STATED, TRUE},        {{.db = 1.1}, QP_AS_STATED, FALSE},
    {{.db = -1.1}, QP_AS_STATED, FALSE},      {{.db = 0.4}, QP_HALF_TOLERANCE, TRUE},
    {{.db = -0.6}, QP_HALF_TOLERANCE, FALSE}, {{.db = NAN}, QP_AS_STATED, FALSE},
    {{.hz = 100000}, QP_AS_STATED, FALSE},
};

START_TEST(one_bad_figure_or_none_at_all_fails)
{
    const QpStandard standard = {"", {NULL}, 0};
    QpProcedure row = {.standard = &standard,
                       .measure = measure_given,
                       .parameters = verdicts[_i].parameters,
                       .low = -1,
                       .high = 1,
                       .terms = verdicts[_i].terms};
    QpSpread got = qp_procedure_run(&row, streams, G_N_ELEMENTS(streams));
    ck_assert_int_eq(qp_procedure_holds(&row, got), verdicts[_i].holds);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, peak_programme_meters, 0, (int)qp_ppm_procedures.n_rows);
    tcase_add_loop_test(tests, volume_indicators, 0, (int)qp_vu_procedures.n_rows);
    tcase_add_loop_test(tests, noise_meters, 0, (int)qp_noise_procedures.n_rows);
    tcase_add_loop_test(tests, line_up, 0, (int)qp_line_up_procedures.n_rows);
    tcase_add_loop_test(tests, digital_meters, 0, (int)qp_digital_procedures.n_rows);
    tcase_add_loop_test(tests, loudness, 0, (int)qp_loudness_procedures.n_rows);
    qp_add_table_test(tests, one_bad_figure_or_none_at_all_fails, verdicts);
}
