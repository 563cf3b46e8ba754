/* Scales, alignment presets and the table of types. */
#include "support/suite.h"

#include "meter/alignment.h"
#include "meter/types.h"

#include <math.h>

static const QpScale *const scales[] = {
    &qp_scale_din,       &qp_scale_nordic,    &qp_scale_bbc,        &qp_scale_ebu, &qp_scale_vu,
    &qp_scale_vu_french, &qp_scale_dbfs,      &qp_scale_dbtp,       &qp_scale_k20, &qp_scale_k14,
    &qp_scale_k12,       &qp_scale_ebu_plus9, &qp_scale_ebu_plus18,
};

START_TEST(marks_rise_along_the_face)
{
    const QpScale *scale = scales[_i];
    ck_assert_uint_ge(scale->n_marks, 7);
    double last = -1;
    for (size_t m = 0; m < scale->n_marks; m++) {
        double position = qp_scale_position(scale, scale->marks[m].reading);
        ck_assert(position > last && position >= 0 && position <= 1);
        last = position;
    }
    ck_assert_double_le(scale->caution_reading, scale->over_reading);
}
END_TEST

START_TEST(a_pointer_stays_on_the_face_and_never_turns_back)
{
    const QpScale *scale = scales[_i];
    ck_assert(qp_scale_reading(scale, -INFINITY, -18) == -INFINITY);
    ck_assert(qp_scale_position(scale, -INFINITY) == 0);
    ck_assert(qp_scale_position(scale, NAN) == 0);
    ck_assert(qp_scale_position(scale, INFINITY) == 1);
    double last = 0;
    for (int quarters = -600; quarters <= 240; quarters++) {
        double position = qp_scale_position(scale, quarters / 4.0);
        ck_assert(position >= last && position <= 1);
        last = position;
    }
    ck_assert(last == 1);
}
END_TEST

static const struct {
    const QpScale *scale;
    size_t n_readings;
    double readings[12];
} engraved[] = {
    {&qp_scale_din, 9, {-50, -40, -30, -20, -10, -9, -5, 0, 5}},
    {&qp_scale_nordic, 10, {-36, -30, -24, -18, -12, -6, 0, 6, 9, 12}},
    {&qp_scale_bbc, 7, {1, 2, 3, 4, 5, 6, 7}},
    {&qp_scale_ebu, 8, {-12, -8, -4, 0, 4, 8, 9, 12}},
    {&qp_scale_vu, 11, {-20, -10, -7, -5, -3, -2, -1, 0, 1, 2, 3}},
    {&qp_scale_ebu_plus9, 3, {-18, 0, 9}},
    {&qp_scale_ebu_plus18, 3, {-36, 0, 18}},
};

static const QpMark *find_mark(const QpScale *scale, double reading)
{
    for (size_t m = 0; m < scale->n_marks; m++)
        if (scale->marks[m].reading == reading)
            return &scale->marks[m];
    return NULL;
}

START_TEST(the_standard_marks_are_there)
{
    for (size_t r = 0; r < engraved[_i].n_readings; r++)
        ck_assert_msg(find_mark(engraved[_i].scale, engraved[_i].readings[r]), "no mark at %g",
                      engraved[_i].readings[r]);
}
END_TEST

START_TEST(a_number_on_the_face_is_the_reading_there)
{
    for (size_t m = 0; m < scales[_i]->n_marks; m++) {
        const QpMark *mark = &scales[_i]->marks[m];
        if (!mark->label || g_str_equal(mark->label, "TEST"))
            continue;
        /* Some faces leave the sign out. */
        const char *digits = mark->label + strcspn(mark->label, "0123456789");
        ck_assert_double_eq(g_ascii_strtod(digits, NULL), fabs(mark->reading));
        if (digits != mark->label)
            ck_assert_int_eq(*mark->label == '+', mark->reading > 0);
    }
}
END_TEST

START_TEST(alignment_is_marked_test)
{
    ck_assert_str_eq(find_mark(&qp_scale_ebu, 0)->label, "TEST");
    ck_assert_str_eq(find_mark(&qp_scale_nordic, 0)->label, "TEST");
}
END_TEST

static const struct {
    const QpScale *scale;
    double from;
    double step;
    int n_steps;
} even[] = {
    {&qp_scale_bbc, 1, 1, 6},          {&qp_scale_ebu, -12, 4, 6},
    {&qp_scale_nordic, -36, 6, 8},     {&qp_scale_ebu_plus9, -18, 3, 9},
    {&qp_scale_ebu_plus18, -36, 6, 9},
};

START_TEST(equal_steps_are_equally_spaced)
{
    const QpScale *scale = even[_i].scale;
    double start = qp_scale_position(scale, even[_i].from);
    double step = qp_scale_position(scale, even[_i].from + even[_i].step) - start;
    ck_assert_double_gt(step * even[_i].n_steps, 0.7);
    for (int n = 2; n <= even[_i].n_steps; n++)
        qp_assert_near(qp_scale_position(scale, even[_i].from + n * even[_i].step),
                       start + n * step, 1e-9);
}
END_TEST

START_TEST(the_vu_is_linear_in_voltage)
{
    double at_zero = qp_scale_position(&qp_scale_vu, 0);
    qp_assert_near(at_zero, 0.71, 0.02);
    for (int vu = -20; vu <= 3; vu++)
        qp_assert_near(qp_scale_position(&qp_scale_vu, vu) / at_zero, pow(10, vu / 20.0), 1e-9);
}
END_TEST

static const struct {
    const char *id;
    double level_dbfs;
    double level_dbu;
    double relative_dbr;
} presets[] = {{"ebu", -18, 0, 0}, {"SMPTE", -20, 4, 4}, {"Ard", -18, -3, -3}};

START_TEST(alignment_presets)
{
    const QpAlignmentPreset *preset = qp_alignment_find(presets[_i].id);
    ck_assert_ptr_nonnull(preset);
    ck_assert_double_eq(preset->level_dbfs, presets[_i].level_dbfs);
    ck_assert_double_eq(preset->level_dbfs + preset->full_scale_dbu, presets[_i].level_dbu);
    ck_assert_double_eq(preset->relative_dbr, presets[_i].relative_dbr);
}
END_TEST

START_TEST(types_are_found_by_id_in_any_case)
{
    for (size_t t = 0; t < qp_n_meter_types; t++) {
        g_autofree char *capitals = g_ascii_strup(qp_meter_types[t].id, -1);
        ck_assert_ptr_eq(qp_meter_type_find(capitals), &qp_meter_types[t]);
    }
    ck_assert_ptr_null(qp_meter_type_find("di"));
    ck_assert_ptr_null(qp_alignment_find(""));
}
END_TEST

/* EBU R128 allows -1 dBTP, and the BBC's limit is 6. */
START_TEST(a_reading_is_over_only_if_its_figure_is)
{
    ck_assert(!qp_scale_is_over(&qp_scale_dbtp, -0.96) && qp_scale_is_over(&qp_scale_dbtp, -0.94));
    ck_assert(!qp_scale_is_over(&qp_scale_bbc, 6.004) && qp_scale_is_over(&qp_scale_bbc, 6.006));
    ck_assert(!qp_scale_is_over(&qp_scale_dbtp, NAN));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, a_reading_is_over_only_if_its_figure_is);
    qp_add_table_test(tests, marks_rise_along_the_face, scales);
    qp_add_table_test(tests, a_pointer_stays_on_the_face_and_never_turns_back, scales);
    qp_add_table_test(tests, the_standard_marks_are_there, engraved);
    qp_add_table_test(tests, a_number_on_the_face_is_the_reading_there, scales);
    tcase_add_test(tests, alignment_is_marked_test);
    qp_add_table_test(tests, equal_steps_are_equally_spaced, even);
    tcase_add_test(tests, the_vu_is_linear_in_voltage);
    qp_add_table_test(tests, alignment_presets, presets);
    tcase_add_test(tests, types_are_found_by_id_in_any_case);
}
