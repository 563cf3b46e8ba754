/* A verification fails a detuned instrument, and never passes what it did not measure. */
#include <math.h>
#include <string.h>

#include "report/verify/checks.h"
#include "support/suite.h"

static QpProcedure find(const QpProcedures *table, const char *name)
{
    for (size_t i = 0; i < table->n_rows; i++) {
        g_autofree char *its_name = qp_procedure_name(&table->rows[i], FALSE);
        if (g_str_equal(its_name, name))
            return table->rows[i];
    }
    ck_abort_msg("no procedure “%s”", name);
    return table->rows[0];
}

/* The row is copied, and the copy lasts until the next call. */
static QpVerification *prepare(const QpProcedure *row, double rate_hz)
{
    static QpProcedure copy;
    static const QpProcedures table = {"", &copy, 1};
    static const QpProcedures *const tables[] = {&table, NULL};
    copy = *row;
    return qp_verification_new(tables, rate_hz);
}

static const struct {
    const QpProcedures *table;
    const char *name;
    const char *impostor; /* a meter to put in the place of the row's own */
    double gain_error_db;
    double clock_error; /* makes every time constant longer by this part, and every corner lower */
} faults[] = {
    /* Attack. */
    {&qp_ppm_procedures, "10 ms burst", .impostor = "bbc"},
    {&qp_ppm_procedures, "1.5 ms burst", .impostor = "din"},
    {&qp_ppm_procedures, "1.5 ms burst", .clock_error = 0.15},
    {&qp_noise_procedures, "1 ms burst", .impostor = "bbc"},
    {&qp_vu_procedures, "Rise to 99 %", .clock_error = 0.05},
    {&qp_flutter_procedures, "Pulses of 30 ms, up and down", .clock_error = -0.3},
    /* Release. */
    {&qp_ppm_procedures, "Return by 20 dB", .impostor = "ebu"},
    {&qp_ppm_procedures, "Return by 20 dB", .clock_error = -0.2},
    {&qp_ppm_procedures, "Return by 26 dB", .clock_error = 0.05},
    {&qp_flutter_procedures, "Return between 100 ms pulses", .clock_error = 0.2},
    /* Gain. */
    {&qp_ppm_procedures, "Reference indication", .gain_error_db = 0.05},
    {&qp_line_up_procedures, "BBC: permitted maximum", .gain_error_db = -0.05},
    {&qp_noise_procedures, "Calibration at 1 kHz", .gain_error_db = 0.1},
    {&qp_loudness_procedures, "Tone of -23 dBFS", .gain_error_db = 0.15},
    {&qp_generator_procedures, "Level error, 997 Hz, -20 dBFS, 24 bits", .gain_error_db = 0.02},
    {&qp_generator_procedures, "Dither's power alone, 16 bits", .gain_error_db = -1.76},
    {&qp_analyser_procedures, "Selective level at 997 Hz", .gain_error_db = -0.3},
    /* Weighting and frequency. */
    {&qp_noise_procedures, "Weighting at 6300 Hz", .impostor = "noise-flat"},
    {&qp_noise_procedures, "Weighting at 12500 Hz", .clock_error = 0.05},
    {&qp_flutter_weighting_procedures, "Weighting at 40 Hz", .clock_error = -0.3},
    {&qp_analyser_procedures, "CCIR-RMS weighting at 12500 Hz", .clock_error = 0.01},
    {&qp_generator_procedures, "Frequency error at 997 Hz", .clock_error = 0.001},
    /* The kind of detector. */
    {&qp_vu_procedures, "Full-wave average of a clipped sine", .impostor = "rms"},
    {&qp_digital_procedures, "True peak, 1/4 of the rate at 45°", .impostor = "peak"},
};

START_TEST(a_detuned_instrument_fails_where_the_true_one_passes)
{
    QpProcedure row = find(faults[_i].table, faults[_i].name);
    double rate_hz = strstr(row.standard->name, "386") ? 16000 : 44100;
    g_autoptr(QpVerification) tuned = prepare(&row, rate_hz);
    qp_verification_run(tuned);
    ck_assert(qp_verification_passed(tuned));

    QpStandard standard = *row.standard;
    if (faults[_i].impostor)
        standard = (QpStandard){standard.name, {faults[_i].impostor}, fmax(standard.settle_s, 1.5)};
    row.standard = &standard;
    g_autoptr(QpVerification) detuned = prepare(&row, rate_hz);
    detuned->stream.gain_error_db = faults[_i].gain_error_db;
    detuned->stream.clock_error = faults[_i].clock_error;
    qp_verification_run(detuned);
    ck_assert_msg(detuned->checks[0].margin < 0, "%s: %g", row.name, detuned->checks[0].measured);
    ck_assert(!qp_verification_passed(detuned));
}
END_TEST

/* The second of two meters reads `db`. */
static double measure_given(const QpTrial *trial)
{
    return g_str_equal(trial->meter, "second") ? trial->given.db : 0.25;
}

static const struct {
    QpParameters parameters;
    QpTerms terms;
    const char *cells;
} verdicts[] = {
    {{.db = 0.9}, QP_AS_STATED, "0.90 dB|±1 dB|0.10 dB|Pass"},
    {{.db = 0}, QP_UNCONFIRMED, "0.25 dB|±1 dB †|0.75 dB|Pass"},
    {{.db = -0.6}, QP_HALF_TOLERANCE, "-0.60 dB|±1 dB|0.40 dB|Pass"},
    {{.db = 1.1}, QP_OWN_LIMITS, "1.10 dB|±1 dB ‡|-0.10 dB|Fail"},
    {{.db = -1.1}, QP_AS_STATED, "-1.10 dB|±1 dB|-0.10 dB|Fail"},
    {{.db = NAN}, QP_AS_STATED, "-|±1 dB|-|Fail"},
    {{.hz = 24000}, QP_AS_STATED, "rate too low|±1 dB|-|Left out"},
};

static const QpStandard pair = {"Pair", {"first", "second"}, 0};

START_TEST(a_check_shows_its_worst_meter_against_the_stated_limits)
{
    QpProcedure row = {&pair,
                       "",
                       "Given",
                       measure_given,
                       verdicts[_i].parameters,
                       "dB",
                       -1,
                       1,
                       .terms = verdicts[_i].terms};
    g_autoptr(QpVerification) verification = prepare(&row, 48000);
    qp_verification_run(verification);
    g_autoptr(QpTable) table = qp_verification_table(verification, verification->tables[0]);
    char **cells = (char **)((GPtrArray *)table->rows->pdata[1])->pdata;
    g_autofree char *shown = g_strjoin("|", cells[3], cells[4], cells[5], cells[6], NULL);
    ck_assert_str_eq(shown, verdicts[_i].cells);
    ck_assert_int_eq(qp_verification_passed(verification), g_str_has_suffix(shown, "Pass"));
}
END_TEST

static QpVerification *running;

static double cancel(const QpTrial *trial)
{
    running->cancelled = TRUE;
    return 0;
}

START_TEST(a_cancelled_run_stops_and_does_not_pass)
{
    const QpProcedure row = {&pair, "", "Cancel", cancel, {.db = 0}, "", -1, .high = 1};
    const QpProcedures first = {"", &row, 1};
    /* More tables than there are threads, so that some begin after the first has ended. */
    unsigned n_tables = g_get_num_processors() + 1;
    g_autofree const QpProcedures **tables = g_new0(const QpProcedures *, n_tables + 1);
    for (unsigned i = 0; i < n_tables; i++)
        tables[i] = &first;
    g_autoptr(QpVerification) verification = qp_verification_new(tables, 48000);
    running = verification;
    qp_verification_run(verification);
    running = NULL;
    ck_assert_uint_gt(qp_verification_count(verification, NULL, QP_CHECK_PASSED), 0);
    ck_assert_uint_lt(verification->n_done, n_tables);
    ck_assert_str_eq(qp_verification_verdict_text(verification), "Not finished");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, a_detuned_instrument_fails_where_the_true_one_passes, faults);
    qp_add_table_test(tests, a_check_shows_its_worst_meter_against_the_stated_limits, verdicts);
    tcase_add_test(tests, a_cancelled_run_stops_and_does_not_pass);
}
