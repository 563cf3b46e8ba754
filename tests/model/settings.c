/* A settings file that cannot be used is kept whole, and the user is told. */
#include "model/settings.h"

#include <glib/gstdio.h>

#include "support/odd_files.h"
#include "support/suite.h"

#define HEAD "[settings]\nversion=1\n"

static char *path, *aside, *notice;

static void start_afresh(void)
{
    g_autofree char *folder = qp_test_config_folder();
    g_autofree char *schemas = g_build_filename(g_getenv("QP_BUILD_DIR"), "src/model", NULL);
    g_setenv("GSETTINGS_SCHEMA_DIR", schemas, TRUE);
    g_unsetenv("GSETTINGS_BACKEND");
    path = g_build_filename(folder, "quasipeak.ini", NULL);
    aside = g_strconcat(path, ".damaged-1", NULL);
}

/* Returns the alignment that applied, and saves another. */
static double use_settings(void)
{
    g_autoptr(GSettings) settings = qp_settings_open(NULL, &notice, NULL);
    double alignment_dbfs = g_settings_get_double(settings, "alignment");
    g_settings_set_double(settings, "alignment", -9);
    return alignment_dbfs;
}

static void assert_told(const char *cause, const char *kept_as)
{
    ck_assert_double_eq(use_settings(), -18);
    ck_assert_msg(notice && strstr(notice, cause) && strstr(notice, kept_as), "%s", notice);
}

START_TEST(a_sound_file_is_used)
{
    ck_assert(g_file_set_contents(path, HEAD "alignment=-20.0\nnovelty=?\n", -1, NULL));
    ck_assert_double_eq(use_settings(), -20);
    ck_assert_pstr_eq(notice, NULL);
}
END_TEST

START_TEST(whatever_was_saved_is_sound)
{
    g_autoptr(GSettings) settings = qp_settings_open("first", &notice, NULL);
    g_autoptr(GSettingsSchema) schema = NULL;
    g_object_get(settings, "settings-schema", &schema, NULL);
    g_auto(GStrv) keys = g_settings_schema_list_keys(schema);
    for (char **key = keys; *key; key++) {
        g_autoptr(GVariant) value = g_settings_get_value(settings, *key);
        ck_assert(g_settings_set_value(settings, *key, value));
    }
    g_settings_set_string(settings, "bench-command", " play 'C:\\ud800' \"\u200b\"\n");
    g_settings_set_double(settings, "alignment", -20);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *saved = g_build_filename(folder, "first.ini", NULL);
    ck_assert(g_rename(saved, path) == 0);
    ck_assert_double_eq(use_settings(), -20);
    ck_assert_pstr_eq(notice, NULL);
}
END_TEST

static const struct {
    const char *text, *cause;
} damaged[] = {
    {"", "damaged"},
    {"[settings]\n", "damaged"},
    {HEAD "alignment=-2", "damaged"},
    {"\x89\xfe\x01\x02\n", "damaged"},
    {HEAD "bench-command='\xfe'\n", "damaged"},
    {HEAD "wires=['in_1 a:b', 'in\n", "“wires”"},
    {HEAD "alignment=6.0\n", "“alignment”"},
    {HEAD "alignment=nan\n", "“alignment”"},
    {HEAD "layout='\\ud800'\n", "“layout”"},
    {"[settings]\nversion=2\n", "later version"},
};

START_TEST(a_damaged_file_is_set_aside)
{
    ck_assert(g_file_set_contents(path, damaged[_i].text, -1, NULL));
    assert_told(damaged[_i].cause, aside);
    qp_assert_file_holds(aside, damaged[_i].text);
}
END_TEST

START_TEST(so_is_one_that_cannot_be_read)
{
    const char *cause = qp_make_odd_file(path, _i);
    GStatBuf before, after;
    ck_assert(g_lstat(path, &before) == 0);
    assert_told(cause, aside);
    ck_assert(g_lstat(aside, &after) == 0 && after.st_ino == before.st_ino);
}
END_TEST

START_TEST(an_earlier_copy_is_kept_too)
{
    ck_assert(g_file_set_contents(aside, "first", -1, NULL));
    ck_assert(g_file_set_contents(path, "second", -1, NULL));
    assert_told("damaged", ".damaged-2");
    qp_assert_file_holds(aside, "first");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, start_afresh, NULL);
    tcase_add_test(tests, a_sound_file_is_used);
    tcase_add_test(tests, whatever_was_saved_is_sound);
    qp_add_table_test(tests, a_damaged_file_is_set_aside, damaged);
    tcase_add_loop_test(tests, so_is_one_that_cannot_be_read, 0, QP_N_ODD_FILES);
    tcase_add_test(tests, an_earlier_copy_is_kept_too);
}
