/* Numbers, tables and CSV as text. */
#include <math.h>

#include "base/number_format.h"
#include "base/number_parse.h"
#include "base/suggest.h"
#include "meter/alignment.h"
#include "report/csv.h"
#include "report/table.h"
#include "support/suite.h"

static const struct {
    const char *text, *unit;
    double value; /* NAN if it must be refused */
} typed[] = {
    {"-18", "dBFS", -18},
    {"−18,5 dbfs", "dBFS", -18.5},
    {"+4", "", 4},
    {"1k", "Hz", 1000},
    {"3k15", "Hz", 3150},
    {"6,3 kHz", "Hz", 6300},
    {"48 000", "Hz", 48e3},
    {" 1e-3 s\r\n", "s", 0.001},
    {"", "", NAN},
    {"Hz", "Hz", NAN},
    {"k", "Hz", NAN},
    {"nan", "", NAN},
    {"1e999", "", NAN},
    {"0x10", "", NAN},
    {"1,000.5", "", NAN},
    {"1.5k5", "", NAN},
    {"4 dBu", "dBFS", NAN},
    {"--3", "", NAN},
    {"10,000", "Hz", NAN},
    {"1,000 Hz", "Hz", NAN},
    {"1,024", "", NAN},
    {"1,228mV", "mV", NAN},
    {"0,125", "s", 0.125},
    {"31,5", "Hz", 31.5},
    {"1000,125", "Hz", 1000.125},
    {"3,150 kHz", "Hz", 3150},
    {"1,228", "V", 1.228},
    {"-18,125", "dBFS", -18.125},
};

START_TEST(numbers_are_read_as_people_type_them)
{
    double value = NAN;
    ck_assert_int_eq(qp_parse_number(typed[_i].text, typed[_i].unit, &value),
                     !isnan(typed[_i].value));
    ck_assert(isnan(typed[_i].value) || value == typed[_i].value);
}
END_TEST

/* EBU R68 and SMPTE RP155. */
static const struct {
    const char *text;
    double level_dbfs; /* NAN if it must be refused */
} alignments[] = {
    {"EBU", -18}, {"smpte", -20}, {"−14,5 dBFS", -14.5}, {"0", 0},  {"-60", -60},
    {"+4", NAN},  {"-60.1", NAN}, {"bbc", NAN},          {"", NAN},
};

START_TEST(an_alignment_is_a_preset_or_a_level)
{
    double level_dbfs = NAN, expected = alignments[_i].level_dbfs;
    ck_assert_int_eq(qp_parse_alignment(alignments[_i].text, &level_dbfs, NULL), !isnan(expected));
    ck_assert(isnan(expected) ? isnan(level_dbfs) : level_dbfs == expected);
}
END_TEST

static void assert_text(char *made, const char *expected)
{
    ck_assert_str_eq(made, expected);
    g_free(made);
}

START_TEST(zero_has_no_sign_and_no_value_is_no_number)
{
    assert_text(qp_format_signed(-0.04, 1, "dB"), "0.0 dB");
    assert_text(qp_format_signed(0.04, 1, "dB"), "0.0 dB");
    assert_text(qp_format_signed(0.06, 1, ""), "+0.1");
    assert_text(qp_format_number(-INFINITY, 1, "dBFS"), "-inf dBFS");
    assert_text(qp_format_number(NAN, 1, "LUFS"), "-");
    assert_text(qp_format_duration(3723.9), "1:02:03");
}
END_TEST

START_TEST(columns_line_up_by_characters)
{
    g_autoptr(QpTable) table = qp_table_new(FALSE, 0x4);
    qp_table_add_term(table, "Régie", "1");
    qp_table_add_term(table, "B", "100");
    assert_text(qp_table_to_text(table), "  Régie    1\n  B      100\n");
}
END_TEST

START_TEST(a_table_has_room_for_two_headings_and_64_channels)
{
    g_autoptr(QpTable) table = qp_table_new(FALSE, G_MAXUINT64 << 2);
    for (unsigned row = 0; row < 2; row++) {
        qp_table_add_row(table);
        for (unsigned c = 0; c < 66; c++)
            qp_table_add(table, row ? "1" : "22");
    }
    g_autofree char *text = qp_table_to_text(table);
    ck_assert_uint_eq(strlen(text), 2 * (66 * 4 - 1));
    ck_assert(strstr(text, "22\n1   1    1   1") && g_str_has_suffix(text, "1   1   1   1\n"));
}
END_TEST

START_TEST(text_stays_text_in_csv)
{
    char *text = NULL;
    size_t length = 0;
    QpCsv csv = {.stream = open_memstream(&text, &length)};
    qp_csv_text(&csv, "a \"b\", c");
    qp_csv_text(&csv, "=1+1");
    qp_csv_number(&csv, NAN, 2);
    qp_csv_number(&csv, -INFINITY, 2);
    qp_csv_end_row(&csv);
    fclose(csv.stream);
    assert_text(text, "\"a \"\"b\"\", c\",'=1+1,,-inf\n");
}
END_TEST

START_TEST(the_nearest_names_come_first)
{
    const char *const names[] = {"mpv:out_0", "system:capture_2", "system:capture_1", NULL};
    assert_text(qp_nearest_names("sytem:capture_1", names, 2),
                "system:capture_1, system:capture_2");
    assert_text(qp_nearest_names("CAPTURE_1", names, 1), "system:capture_1");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, numbers_are_read_as_people_type_them, typed);
    qp_add_table_test(tests, an_alignment_is_a_preset_or_a_level, alignments);
    tcase_add_test(tests, zero_has_no_sign_and_no_value_is_no_number);
    tcase_add_test(tests, columns_line_up_by_characters);
    tcase_add_test(tests, a_table_has_room_for_two_headings_and_64_channels);
    tcase_add_test(tests, text_stays_text_in_csv);
    tcase_add_test(tests, the_nearest_names_come_first);
}
