/* Levels in every unit: the arithmetic of ITU-R BS.645 Annex 3, and their text. */
#include <math.h>

#include "report/level_text.h"
#include "support/suite.h"

static const QpCalibration ebu = {18, 0, FALSE};

/* §3.3's examples: dBu at a point of some dBr, and the dBu0 that this is. */
static const double annex[][3] = {{0, 0, 0}, {6, 6, 0}, {-6, 6, -12}};

START_TEST(dbu_is_dbu0s_plus_dbrs)
{
    QpCalibration point = {21.3, annex[_i][1], FALSE};
    double dbfs = qp_level_dbfs((QpLevel){annex[_i][0], QP_UNIT_DBU}, point);
    qp_assert_near(dbfs, annex[_i][0] - 21.3, 1e-12);
    qp_assert_near(qp_level_from_dbfs(dbfs, QP_UNIT_DBU0S, point).value, annex[_i][2], 1e-12);
}
END_TEST

static const struct {
    const char *preset;
    double dbfs, dbu, volts;
} practices[] = {
    {"ebu", -18, 0, 0.775}, {"smpte", -20, 4, 1.228}, {"ard", -9, 6, 1.546}, {"", -15, 0, 0.775}};

START_TEST(an_uncalibrated_port_follows_the_alignment_setting)
{
    const QpAlignmentPreset *preset = qp_alignment_find(practices[_i].preset);
    double dbfs = practices[_i].dbfs;
    QpCalibration assumed = qp_calibration_assume(preset ? preset->level_dbfs : dbfs, preset);
    qp_assert_near(qp_level_from_dbfs(dbfs, QP_UNIT_DBU, assumed).value, practices[_i].dbu, 1e-12);
    qp_assert_near(qp_level_from_dbfs(dbfs, QP_UNIT_VOLTS, assumed).value, practices[_i].volts,
                   0.0005);
    for (QpLevelUnit unit = 0; unit < QP_N_LEVEL_UNITS; unit++) {
        g_autofree char *text = qp_format_level_as(dbfs, unit, assumed, 1);
        ck_assert_int_eq(g_str_has_suffix(text, "(assumed)"),
                         unit == QP_UNIT_DBU || unit == QP_UNIT_VOLTS);
    }
}
END_TEST

static const struct {
    const char *text;
    double dbfs; /* under EBU R68; NAN if it is refused */
} typed[] = {
    {"-18", -18},      {"−18,5 dBFS", -18.5}, {"+4dBu", -14},   {"4 DBU", -14},
    {"0 dBu0s", -18},  {"-12dbu0", -30},      {"775mV", -18},   {"0,775 v", -18},
    {".775Vrms", -18}, {"7.75 volts", 2},     {"775 µV", -78},  {"775uV", -78},
    {"7k75 mV", 2},    {"0 dBV", -15.786},    {"", NAN},        {"dBu", NAN},
    {"0 V", NAN},      {"-1V", NAN},          {"0 dBm", NAN},   {"4 dB", NAN},
    {"1 Vpp", NAN},    {"1.2.3 V", NAN},      {"nan dBu", NAN}, {"1e999 dBu", NAN},
    {"9999 dBV", NAN},
};

START_TEST(levels_are_read_as_engineers_type_them)
{
    QpLevel level;
    g_autoptr(GError) error = NULL;
    gboolean is_read = qp_parse_level(typed[_i].text, QP_UNIT_DBFS, &level, &error);
    ck_assert_int_eq(is_read, !isnan(typed[_i].dbfs));
    if (is_read)
        qp_assert_near(qp_level_dbfs(level, ebu), typed[_i].dbfs, 0.0005);
    else
        ck_assert_ptr_nonnull(strstr(error->message, "not a level"));
}
END_TEST

START_TEST(an_analogue_level_needs_an_analogue_unit)
{
    QpLevel level;
    ck_assert(!qp_parse_analogue_level("1.228", &level, NULL));
    ck_assert(!qp_parse_analogue_level("-18 dBFS", &level, NULL));
    ck_assert(qp_parse_analogue_level("1,228 V", &level, NULL));
    qp_assert_near(qp_calibration_from_tone(-20, level, 4).full_scale_dbu, 24, 0.005);
    ck_assert(qp_parse_voltmeter_reading("+4 dBu", &level, NULL));
    ck_assert(!qp_parse_voltmeter_reading("0 dBu0s", &level, NULL));
    ck_assert(!qp_parse_voltmeter_reading("-18 dBFS", &level, NULL));
    ck_assert(qp_parse_analogue_level("0 dBu0s", &level, NULL));
    qp_assert_near(qp_calibration_from_tone(-18, level, -3).full_scale_dbu, 15, 1e-12);
}
END_TEST

static const struct {
    double volts;
    const char *text;
} voltages[] = {{0.775, "775.0 mV"},   {0.99996, "1.000 V"},  {9.9996, "10.00 V"},
                {0.00775, "7.750 mV"}, {7.75e-5, "77.50 µV"}, {0, "0.000 V"}};

START_TEST(volts_have_four_digits)
{
    g_autofree char *text = qp_format_level((QpLevel){voltages[_i].volts, QP_UNIT_VOLTS}, 1);
    ck_assert_str_eq(text, voltages[_i].text);
}
END_TEST

START_TEST(what_is_shown_reads_back_as_the_same_level)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(645);
    for (unsigned i = 0; i < 2000; i++) {
        QpCalibration point = {g_rand_double_range(random, 0, 30),
                               g_rand_double_range(random, -9, 9), FALSE};
        double dbfs = g_rand_double_range(random, -110, 0);
        g_autofree char *text = qp_format_level_as(dbfs, i % QP_N_LEVEL_UNITS, point, 2);
        QpLevel level;
        ck_assert_msg(qp_parse_level(text, QP_N_LEVEL_UNITS, &level, NULL), "%s", text);
        qp_assert_near(qp_level_dbfs(level, point), dbfs, 0.005);
        qp_assert_near(qp_level_dbfs(qp_level_step(level, -1), point), dbfs - 1, 0.005);
    }
}
END_TEST

/* At -18 dBFS and 0 dBr. The first two have slipped by a thousand. */
static const struct {
    double volts;
    gboolean is_possible, is_plausible;
} readings[] = {{775, FALSE, FALSE}, {0.000775, FALSE, FALSE}, {NAN, FALSE, FALSE},
                {7.75, TRUE, FALSE}, {0.316, TRUE, TRUE},      {1.55, TRUE, TRUE}};

START_TEST(absurd_readings_are_refused)
{
    QpCalibration result =
        qp_calibration_from_tone(-18, (QpLevel){readings[_i].volts, QP_UNIT_VOLTS}, 0);
    ck_assert_int_eq(qp_calibration_check(result, NULL), readings[_i].is_possible);
    ck_assert_int_eq(!qp_calibration_caution(result), readings[_i].is_plausible);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, dbu_is_dbu0s_plus_dbrs, annex);
    qp_add_table_test(tests, an_uncalibrated_port_follows_the_alignment_setting, practices);
    qp_add_table_test(tests, levels_are_read_as_engineers_type_them, typed);
    tcase_add_test(tests, an_analogue_level_needs_an_analogue_unit);
    qp_add_table_test(tests, volts_have_four_digits, voltages);
    tcase_add_test(tests, what_is_shown_reads_back_as_the_same_level);
    qp_add_table_test(tests, absurd_readings_are_refused, readings);
}
