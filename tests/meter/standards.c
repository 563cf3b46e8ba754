/* Holds the instruments to every procedure's aim, and prints each figure beside it. */
#include <stdio.h>

#include "signal/bursts.h"
#include "support/suite.h"
#include "verify/procedure.h"

#define STREAM(rate, n_block)                                                                      \
    {                                                                                              \
        rate, .block_frames = (n_block)                                                            \
    }

static const QpStream streams[] = {STREAM(48000, 256), STREAM(44100, 1023),  STREAM(96000, 1024),
                                   STREAM(88200, 256), STREAM(176400, 1024), STREAM(192000, 1023)};

/* The limits that these tests hold the meter to: the stated ones, or narrower. */
static QpSpread aim_of(const QpProcedure *row)
{
    if (row->aim.lowest < row->aim.highest)
        return row->aim;
    QpSpread stated = qp_procedure_stated_limits(row);
    if (!(row->terms & QP_HALF_TOLERANCE))
        return stated;
    const char *burst = row->parameters.burst;
    double nominal =
        burst ? qp_burst_preset_find(burst)->reading_db : (stated.lowest + stated.highest) / 2;
    return (QpSpread){(stated.lowest + nominal) / 2, (stated.highest + nominal) / 2};
}

static void hold(const QpProcedure *row, const QpStream *through, size_t n_streams)
{
    QpSpread got = qp_procedure_run(row, through, n_streams);
    QpSpread aim = aim_of(row), stated = qp_procedure_stated_limits(row);
    g_autofree char *name = qp_procedure_name(row, FALSE);
    g_autofree char *line = g_strdup_printf(
        "%s%s%s: %s: %.3f to %.3f %s (aim %g to %g)", row->standard->name, *row->clause ? ", " : "",
        row->clause, name, got.lowest, got.highest, row->unit, aim.lowest, aim.highest);
    puts(line);
    fflush(stdout);
    ck_assert_msg(qp_spread_is_within(got, aim) && qp_spread_is_within(aim, stated), "%s", line);
}

START_TEST(peak_programme_meters)
{
    hold(&qp_ppm_procedures.rows[_i], streams, G_N_ELEMENTS(streams));
}
END_TEST

START_TEST(volume_indicators)
{
    hold(&qp_vu_procedures.rows[_i], streams, G_N_ELEMENTS(streams));
}
END_TEST

/* The needle is slow, so each figure costs a second of audio. */
START_TEST(noise_meters)
{
    hold(&qp_noise_procedures.rows[_i], streams, 3);
}
END_TEST

START_TEST(digital_meters)
{
    hold(&qp_digital_procedures.rows[_i], streams, G_N_ELEMENTS(streams));
}
END_TEST

/* A scale knows nothing of the rate. */
START_TEST(line_up)
{
    hold(&qp_line_up_procedures.rows[_i], streams, 1);
}
END_TEST

/* These signals are long. Other rates are compared with libebur128 instead. */
START_TEST(loudness)
{
    hold(&qp_loudness_procedures.rows[_i], streams, 1);
}
END_TEST

/* The weighting's table is held in the flutter meter's own tests. */
START_TEST(flutter_meter)
{
    hold(&qp_flutter_procedures.rows[_i], &(QpStream)STREAM(8000, 1024), 1);
}
END_TEST

START_TEST(generator)
{
    hold(&qp_generator_procedures.rows[_i], streams, 1);
}
END_TEST

START_TEST(analyser)
{
    hold(&qp_analyser_procedures.rows[_i], &(QpStream)STREAM(64000, 1024), 1);
}
END_TEST

static void add_table(TCase *tests, const TTest *test, const QpProcedures *table)
{
    tcase_add_loop_test(tests, test, 0, (int)table->n_rows);
}

void qp_add_tests(TCase *tests)
{
    add_table(tests, peak_programme_meters, &qp_ppm_procedures);
    add_table(tests, volume_indicators, &qp_vu_procedures);
    add_table(tests, noise_meters, &qp_noise_procedures);
    add_table(tests, line_up, &qp_line_up_procedures);
    add_table(tests, digital_meters, &qp_digital_procedures);
    add_table(tests, loudness, &qp_loudness_procedures);
    add_table(tests, flutter_meter, &qp_flutter_procedures);
    add_table(tests, generator, &qp_generator_procedures);
    add_table(tests, analyser, &qp_analyser_procedures);
}
