/* Layouts: their text, their settings, what they measure, and their arrangement. */
#include <math.h>

#include "draw/rows.h"
#include "dsp/decibels.h"
#include "meter/peak_hold.h"
#include "model/layout_settings.h"
#include "support/suite.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>

#define TEXT(units) "1 ('timed', -23.0, false, false, [" units "])"
#define LOUDNESS "('loudness', 'true-peak', '1, 2', 'none', false, '')"

static QpLayout ready_layout(const char *id)
{
    QpLayout layout;
    ck_assert(qp_layout_from_text(&layout, "", NULL));
    qp_layout_apply_preset(&layout, qp_preset_find(id));
    return layout;
}

START_TEST(each_ready_layout_is_whole_and_survives_as_text)
{
    for (size_t i = 0; i < qp_n_presets; i++) {
        QpLayout layout = ready_layout(qp_presets[i].id), again;
        g_autofree char *text = qp_layout_to_text(&layout);
        ck_assert_msg(qp_layout_from_text(&again, text, NULL), "%s", text);
        ck_assert_ptr_eq(qp_layout_preset(&again), &qp_presets[i]);
    }
}
END_TEST

START_TEST(version_1_is_read_and_written_unchanged)
{
    static const char text[] = "1 ('until-reset', -16.5, true, false, ["
                               "('needle', 'ebu-slow', '8, 3', 'm3', true, \"<b>Côté d'A\\\\\"), "
                               "('bars', 'k14', '1-4, 64', 'none', false, '')])";
    QpLayout layout;
    ck_assert(qp_layout_from_text(&layout, text, NULL));
    ck_assert(layout.hold == QP_HOLD_UNTIL_RESET && layout.wide_scale && !layout.relative);
    ck_assert_double_eq(layout.target_lufs, -16.5);
    const QpUnit *unit = layout.units;
    ck_assert(unit->matrix == QP_MATRIX_M3 && unit->side_boost && unit->channels[0] == 7);
    ck_assert_str_eq(unit->label, "<b>Côté d'A\\");
    ck_assert_uint_eq(layout.units[1].n_channels, 5);
    g_autofree char *again = qp_layout_to_text(&layout);
    ck_assert_str_eq(again, text);
}
END_TEST

static const struct {
    const char *text, *cause;
} unreadable[] = {
    {"2 ('timed', -23.0, false, false, [" LOUDNESS "])", "later version"},
    {"bbc", "damaged"},
    {"1 ('timed', -23.0, false, false, [('bars', 'pe", "damaged"},
    {"1 ('timed', nan, false, false, [" LOUDNESS "])", "damaged"},
    {"1 ('ever', -23.0, false, false, [" LOUDNESS "])", "damaged"},
    {TEXT(""), "damaged"},
    {TEXT(LOUDNESS ", " LOUDNESS), "damaged"},
    {TEXT("('dial', 'bbc', '1', 'none', false, '')"), "damaged"},
    {TEXT("('bars', 'abc', '1', 'none', false, '')"), "damaged"},
    {TEXT("('bars', 'bbc', '65', 'none', false, '')"), "damaged"},
    {TEXT("('bars', 'bbc', '1', 'm9', false, '')"), "damaged"},
    {TEXT("('needle', 'bbc', '1-3', 'none', false, '')"), "damaged"},
};

static GSettings *new_settings(void)
{
    g_autofree char *folder = g_build_filename(g_getenv("QP_BUILD_DIR"), "src", "model", NULL);
    g_autoptr(GSettingsSchemaSource) source =
        g_settings_schema_source_new_from_directory(folder, NULL, FALSE, NULL);
    ck_assert_ptr_nonnull(source);
    g_autoptr(GSettingsSchema) schema = g_settings_schema_source_lookup(source, QP_APP_ID, FALSE);
    g_autoptr(GSettingsBackend) backend = g_memory_settings_backend_new();
    return g_settings_new_full(schema, backend, NULL);
}

START_TEST(unreadable_layout_gives_the_default_and_outlasts_a_save)
{
    g_autoptr(GSettings) settings = new_settings();
    g_settings_set_string(settings, "layout", unreadable[_i].text);
    QpLayout layout;
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_layout_load(&layout, settings, &error));
    ck_assert_ptr_nonnull(strstr(error->message, unreadable[_i].cause));
    ck_assert_ptr_eq(qp_layout_preset(&layout), &qp_presets[0]);
    qp_layout_save(&layout, settings);
    g_auto(GStrv) kept = g_settings_get_strv(settings, "layouts-set-aside");
    ck_assert_pstr_eq(kept[0], unreadable[_i].text);
}
END_TEST

START_TEST(own_layout_outlasts_a_ready_one)
{
    g_autoptr(GSettings) settings = new_settings();
    QpLayout layout = ready_layout("din");
    ck_assert(!qp_layout_apply_own(&layout, settings));
    ck_assert_uint_eq(qp_layout_duplicate(&layout, 0), 1);
    qp_unit_set_label(&layout.units[1], "Studio 2");
    ck_assert_uint_eq(qp_layout_move(&layout, 1, 1), 2);
    ck_assert_uint_eq(qp_layout_remove(&layout, 0), 0);
    qp_layout_save(&layout, settings);
    layout = ready_layout("64");
    qp_layout_save(&layout, settings);
    ck_assert(qp_layout_apply_own(&layout, settings));
    ck_assert_uint_eq(layout.n_units, 2);
    ck_assert_int_eq(layout.units[0].face, QP_FACE_GONIOMETER);
    ck_assert_str_eq(layout.units[1].label, "Studio 2");
}
END_TEST

/* What is refused leaves the inputs at "1, 2". */
static const struct {
    const char *typed, *taken;
} inputs[] = {
    {" 3 4,5 , 9 ", "3-5, 9"},
    {"1 - 64", "1-64"},
    {"2,1", "2, 1"},
    {"", NULL},
    {"0", NULL},
    {"4-2", NULL},
    {"1-3,2", NULL},
    {"1-", NULL},
    {"4294967297", NULL},
    {"left", NULL},
};

START_TEST(inputs_are_read_as_typed_or_left_alone)
{
    QpUnit unit = ready_layout("din").units[0];
    ck_assert_int_eq(qp_unit_set_channels(&unit, inputs[_i].typed, NULL), inputs[_i].taken != NULL);
    g_autofree char *text = qp_unit_channels_text(&unit);
    ck_assert_str_eq(text, inputs[_i].taken ? inputs[_i].taken : "1, 2");
}
END_TEST

typedef struct {
    QpBank *bank;
    QpReader *reader;
    QpReaderSetup setup;
    QpPlace places[QP_MAX_UNITS];
    QpSnapshot snapshot;
} Rig;

/* Shows the layout for two seconds of 1 kHz on the first input, with the second silent. */
static void play(Rig *rig, const QpLayout *layout, double level_dbfs)
{
    qp_layout_set_up(layout, &rig->setup, rig->places);
    qp_reader_set_up(rig->reader, &rig->setup);
    g_autoptr(QpBlock) block = qp_block_new(1);
    block->n_frames = 960;
    for (int i = 0; i < 960; i++)
        block->channel[0][i] = qp_gain(level_dbfs) * sin(2 * M_PI * i / 48);
    for (int i = 0; i < 100; i++)
        qp_bank_process(rig->bank, block);
    qp_reader_take_snapshot(rig->reader, &rig->snapshot);
}

static const struct {
    QpMatrix matrix;
    gboolean boost;
    double mid_db, side_db;
} matrices[] = {
    {QP_MATRIX_M3, FALSE, -3, -3},
    {QP_MATRIX_M6, FALSE, -6, -6},
    {QP_MATRIX_M6, TRUE, -6, 14},
};

START_TEST(one_side_alone_reads_3_or_6_db_low_on_m_and_s)
{
    g_autoptr(QpBank) bank = qp_bank_new(48000, 1);
    Rig rig = {bank, .reader = qp_reader_new(bank, NULL)};
    QpLayout layout = ready_layout("bbc");
    layout.units[1].matrix = matrices[_i].matrix;
    layout.units[1].side_boost = matrices[_i].boost;
    play(&rig, &layout, -18);
    const QpReading *readings = &rig.snapshot.readings[rig.places[1].first_probe];
    qp_assert_near(readings[0].now_dbfs, -18 + matrices[_i].mid_db, 0.1);
    qp_assert_near(readings[1].now_dbfs, -18 + matrices[_i].side_db, 0.1);
}
END_TEST

START_TEST(loudness_and_its_true_peak_outlast_other_layouts)
{
    static const char *const ids[] = {"r128", "vu", "k20", "vu", "studio"};
    g_autoptr(QpBank) bank = qp_bank_new(48000, 1);
    Rig rig = {bank, .reader = qp_reader_new(bank, NULL)};
    QpLayout layout;
    for (size_t i = 0; i < G_N_ELEMENTS(ids); i++) {
        layout = ready_layout(ids[i]);
        play(&rig, &layout, i == 0 ? -6 : -30);
    }
    QpPlace place = rig.places[qp_layout_find_loudness(&layout)];
    qp_assert_near(rig.snapshot.loudness.integrated_s, 10, 0.02);
    qp_assert_near(rig.snapshot.readings[place.first_probe].max_dbfs, -6, 0.1);
}
END_TEST

/* The peak comes in the second round, while the BBC meter is not shown, and counts all the same. */
START_TEST(a_maximum_outlasts_other_layouts_until_a_reset)
{
    g_autoptr(QpBank) bank = qp_bank_new(48000, 1);
    Rig rig = {bank, .reader = qp_reader_new(bank, NULL)};
    QpLayout studio = ready_layout("studio"), din = ready_layout("din");
    static const struct {
        double studio_dbfs, din_dbfs, max_dbfs;
    } rounds[] = {{-10, -30, -10}, {-30, -4, -4}};
    for (size_t i = 0; i < G_N_ELEMENTS(rounds); i++) {
        play(&rig, &studio, rounds[i].studio_dbfs);
        play(&rig, &din, rounds[i].din_dbfs);
        play(&rig, &studio, -30);
        qp_assert_near(rig.snapshot.readings[0].max_dbfs, rounds[i].max_dbfs, 0.2);
    }
    play(&rig, &din, -30);
    qp_reader_reset_holds(rig.reader);
    play(&rig, &studio, -30);
    qp_assert_near(rig.snapshot.readings[0].max_dbfs, -30, 0.2);
}
END_TEST

static const struct {
    double of_meters, of_alarm;
    gboolean alarms_are_on;
    double shared;
} targets[] = {
    {-23, -23, TRUE, -23}, {-16, -23, TRUE, -16},  {-23, -24, FALSE, -24},
    {-16, -24, TRUE, -24}, {-16, -24, FALSE, -16},
};

START_TEST(the_meters_and_the_alarm_come_to_share_one_target)
{
    g_autoptr(GSettings) settings = new_settings();
    QpLayout layout = ready_layout("r128");
    layout.target_lufs = targets[_i].of_meters;
    qp_layout_save(&layout, settings);
    g_settings_set_double(settings, "alarm-target", targets[_i].of_alarm);
    g_settings_set_boolean(settings, "alarms", targets[_i].alarms_are_on);
    g_autoptr(GError) notice = NULL;
    qp_layout_load(&layout, settings, &notice);
    ck_assert_int_eq(notice != NULL, targets[_i].of_meters != targets[_i].of_alarm);
    ck_assert(qp_layout_load(&layout, settings, NULL));
    ck_assert_double_eq(layout.target_lufs, targets[_i].shared);
    ck_assert_double_eq(g_settings_get_double(settings, "alarm-target"), targets[_i].shared);
}
END_TEST

START_TEST(timed_hold_lasts_three_seconds_or_until_a_reset)
{
    const QpReading peak = {-30, -10, -10, 0}, after = {-30, -30, -10, 0},
                    reset = {-30, -30, -30, 0};
    QpShownLevel level = qp_level_none();
    qp_level_follow(&level, &peak, QP_HOLD_TIMED, 100);
    qp_level_follow(&level, &after, QP_HOLD_TIMED, 102.9);
    ck_assert_double_eq(level.held_dbfs, -10);
    ck_assert_double_eq(qp_level_take_number(&level), -10);
    QpShownLevel other = level;
    qp_level_follow(&other, &reset, QP_HOLD_TIMED, 102.95);
    ck_assert_double_eq(other.held_dbfs, -30);
    qp_level_follow(&level, &after, QP_HOLD_TIMED, 103.1);
    ck_assert_double_eq(level.held_dbfs, -30);
    qp_level_follow(&level, &after, QP_HOLD_UNTIL_RESET, 200);
    ck_assert_double_eq(level.held_dbfs, -10);
}
END_TEST

START_TEST(a_number_never_exceeds_the_maximum_beside_it)
{
    QpShownLevel level = qp_level_none();
    qp_level_follow(&level, &(QpReading){-30, -10, -10, 0}, QP_HOLD_OFF, 100);
    qp_level_follow(&level, &(QpReading){-31, -30, -30, 0}, QP_HOLD_OFF, 100.1);
    ck_assert_double_eq(qp_level_take_number(&level), -30);
}
END_TEST

START_TEST(the_tail_of_a_fall_is_silence_but_the_least_bit_of_24_is_not)
{
    ck_assert_double_eq(qp_level_shown(-303), -INFINITY);
    ck_assert_double_eq(qp_level_shown(-138.5), -138.5);
    ck_assert(isnan(qp_level_shown(NAN)));
}
END_TEST

START_TEST(units_stay_inside_in_reading_order_and_never_overlap)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    QpShape shapes[QP_MAX_UNITS];
    QpRect cells[QP_MAX_UNITS];
    for (int i = 0; i < _i; i++) {
        double best = g_rand_double_range(random, 0.3, 4);
        shapes[i] = (QpShape){best, 0.7 * best, 1.5 * best};
    }
    int width = g_rand_int_range(random, 320, 3840), height = g_rand_int_range(random, 200, 2160);
    qp_rows_arrange(shapes, _i, width, height, cells);
    QpRect last = {0};
    for (const QpRect *cell = cells; cell < cells + _i; last = *cell++) {
        ck_assert(cell->x >= 0 && cell->width > 0 && cell->x + cell->width <= width);
        ck_assert(cell->height > 0 && cell->y + cell->height <= height);
        ck_assert(cell->y >= last.y + last.height ||
                  (cell->y == last.y && cell->x >= last.x + last.width));
    }
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, each_ready_layout_is_whole_and_survives_as_text);
    tcase_add_test(tests, version_1_is_read_and_written_unchanged);
    qp_add_table_test(tests, unreadable_layout_gives_the_default_and_outlasts_a_save, unreadable);
    tcase_add_test(tests, own_layout_outlasts_a_ready_one);
    qp_add_table_test(tests, inputs_are_read_as_typed_or_left_alone, inputs);
    qp_add_table_test(tests, one_side_alone_reads_3_or_6_db_low_on_m_and_s, matrices);
    tcase_add_test(tests, loudness_and_its_true_peak_outlast_other_layouts);
    tcase_add_test(tests, a_maximum_outlasts_other_layouts_until_a_reset);
    qp_add_table_test(tests, the_meters_and_the_alarm_come_to_share_one_target, targets);
    tcase_add_test(tests, timed_hold_lasts_three_seconds_or_until_a_reset);
    tcase_add_test(tests, a_number_never_exceeds_the_maximum_beside_it);
    tcase_add_test(tests, the_tail_of_a_fall_is_silence_but_the_least_bit_of_24_is_not);
    tcase_add_loop_test(tests, units_stay_inside_in_reading_order_and_never_overlap, 1,
                        QP_MAX_UNITS + 1);
}
