/* The calibrations' store: odd names, other writers, and files that editors have saved. */
#include <sys/wait.h>
#include <unistd.h>

#include "base/read_file.h"
#include "engine/calibrations.h"
#include "support/odd_files.h"
#include "support/suite.h"

#define HEAD "[calibrations]\nversion=1\n"
#define FIGURES "full-scale-dbu=18\nrelative-dbr=0\n"

static const QpCalibration assumed = {18, 0, TRUE}, smpte = {24, 4, FALSE};
static char *path, *aside;

static void start_afresh(void)
{
    g_autofree char *folder = qp_test_config_folder();
    path = g_build_filename(folder, "calibrations.conf", NULL);
    aside = g_strconcat(path, ".damaged-1", NULL);
}

static gboolean has(const QpCalibrations *store, QpDirection direction, const char *port)
{
    return qp_calibration_equal(qp_calibrations_find(store, direction, port, assumed), smpte);
}

static const char *const names[] = {
    "system:capture_1", "Scarlett 2i2 [USB]:in = 1", "a:50% #2; %5B", "a:b ",         " a:b",
    "a:two\nlines",     "Büro:Ausgang\\n",           "a:\xff\xfe",    "a:\ufeff\x1a",
};

START_TEST(any_name_survives)
{
    g_autoptr(QpCalibrations) writer = qp_calibrations_open();
    ck_assert(qp_calibrations_save(writer, QP_INPUT, names[_i], &smpte, NULL));
    g_autoptr(QpCalibrations) reader = qp_calibrations_open();
    ck_assert(has(reader, QP_INPUT, names[_i]));
    ck_assert(!has(reader, QP_OUTPUT, names[_i]));
    ck_assert(!qp_calibrations_refresh(reader));
    ck_assert(qp_calibrations_save(writer, QP_INPUT, names[_i], NULL, NULL));
    ck_assert(qp_calibrations_refresh(reader));
    ck_assert_uint_eq(qp_calibrations_list(reader)->len, 0);
}
END_TEST

enum {
    N_WRITERS = 6,
    N_SAVES = 8
};

static gboolean save_many(unsigned writer)
{
    g_autoptr(QpCalibrations) store = qp_calibrations_open();
    gboolean saved = TRUE;
    for (unsigned i = 0; i < N_SAVES; i++) {
        g_autofree char *port = g_strdup_printf("card %u:out_%u", writer, i);
        saved &= qp_calibrations_save(store, QP_OUTPUT, port, &smpte, NULL);
    }
    return saved;
}

START_TEST(saves_at_the_same_time_lose_nothing)
{
    for (unsigned writer = 0; writer < N_WRITERS; writer++)
        if (fork() == 0)
            _exit(!save_many(writer));
    for (int status = 0; wait(&status) > 0;)
        ck_assert_int_eq(status, 0);
    g_autoptr(QpCalibrations) store = qp_calibrations_open();
    ck_assert_int_eq((int)qp_calibrations_list(store)->len, N_WRITERS * N_SAVES);
}
END_TEST

static const struct {
    const char *encoding, *start, *line_end;
} editors[] = {
    {"UTF-8", "\ufeff", "\r\n"},  {"UTF-8", "", "\r"},    {"UTF-16LE", "\ufeff", "\r\n"},
    {"UTF-16BE", "\ufeff", "\n"}, {"UTF-16LE", "", "\n"}, {"UTF-32LE", "\ufeff", " \n\n"},
};

START_TEST(a_file_from_any_editor_is_read)
{
    g_autoptr(GString) text =
        g_string_new(HEAD "# Measured in May\n[Input Büro:1]\n"
                          "Full-Scale-dBu = +21,5 dBu ; left\nrelative-dbr=\"−3\"");
    g_string_replace(text, "\n", editors[_i].line_end, 0);
    g_string_prepend(text, editors[_i].start);
    gsize size = 0;
    g_autofree char *bytes =
        g_convert(text->str, -1, editors[_i].encoding, "UTF-8", NULL, &size, NULL);
    ck_assert(g_file_set_contents(path, bytes, (gssize)size, NULL));
    g_autoptr(QpCalibrations) store = qp_calibrations_open();
    ck_assert_pstr_eq(qp_calibrations_notice(store), NULL);
    ck_assert(qp_calibration_equal(qp_calibrations_find(store, QP_INPUT, "Büro:1", assumed),
                                   (QpCalibration){21.5, -3, FALSE}));
}
END_TEST

static const struct {
    const char *text, *cause;
} damaged[] = {
    {"", "version is missing"},
    {HEAD "[input a:b]\nfull-scale-dbu=2", "relative-dbr is missing"},
    {HEAD "[input a:b]\nfull-scale-dbu=loud\nrelative-dbr=0", "“loud”"},
    {HEAD "[input a:b]\nfull-scale-dbu=180\nrelative-dbr=0", "+180.0 dBu"},
    {HEAD "[a:b]\nfull-scale-dbu=18\nrelative-dbr=0", "heading"},
    {HEAD "[input B\xfcro:1]\n", "Line 3"},
    {"\x89\xfe\x01\x02", "Line 1"},
    {HEAD "[input a]\n" FIGURES "[Input %61]\n" FIGURES, "two headings"},
    {HEAD "[input a:", "[input a:"},
};

START_TEST(a_damaged_file_is_set_aside_only_by_a_save)
{
    ck_assert(g_file_set_contents(path, damaged[_i].text, -1, NULL));
    g_autoptr(QpCalibrations) store = qp_calibrations_open();
    ck_assert_ptr_nonnull(strstr(qp_calibrations_notice(store), damaged[_i].cause));
    qp_assert_file_holds(path, damaged[_i].text);
    ck_assert(qp_calibrations_save(store, QP_INPUT, "c:d", &smpte, NULL));
    ck_assert_ptr_nonnull(strstr(qp_calibrations_notice(store), aside));
    qp_assert_file_holds(aside, damaged[_i].text);
    g_autoptr(QpCalibrations) reader = qp_calibrations_open();
    ck_assert(has(reader, QP_INPUT, "c:d"));
}
END_TEST

START_TEST(a_later_version_is_not_touched)
{
    static const char later[] = "[calibrations]\nversion=2\n\nany new syntax\n";
    ck_assert(g_file_set_contents(path, later, -1, NULL));
    g_autoptr(QpCalibrations) store = qp_calibrations_open();
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_calibrations_save(store, QP_INPUT, "a:b", &smpte, &error));
    ck_assert_ptr_nonnull(strstr(error->message, "later version"));
    ck_assert(!has(store, QP_INPUT, "a:b"));
    qp_assert_file_holds(path, later);
}
END_TEST

START_TEST(a_file_cut_short_anywhere_is_damaged)
{
    g_autoptr(QpCalibrations) store = qp_calibrations_open();
    ck_assert(
        qp_calibrations_save(store, QP_INPUT, "a:b", &(QpCalibration){24.5, -3.25, FALSE}, NULL));
    g_autofree char *text = qp_calibration_file_print(qp_calibrations_list(store));
    for (off_t n = (off_t)strlen(g_strchomp(text)); n-- > 0;) {
        ck_assert(truncate(path, n) == 0);
        qp_calibrations_refresh(store);
        ck_assert(qp_calibrations_notice(store) && qp_calibrations_list(store)->len == 0);
    }
}
END_TEST

START_TEST(a_file_that_cannot_be_read_is_not_replaced)
{
    const char *cause = qp_make_odd_file(path, _i);
    g_autoptr(QpCalibrations) store = qp_calibrations_open();
    ck_assert_ptr_nonnull(strstr(qp_calibrations_notice(store), cause));
    ck_assert(!qp_calibrations_save(store, QP_INPUT, "a:b", &smpte, NULL));
    ck_assert(!qp_calibrations_refresh(store));
}
END_TEST

START_TEST(a_save_never_makes_the_file_too_large_to_read)
{
    g_autofree char *name = g_strnfill(QP_MAX_TEXT_BYTES, 'a');
    g_autoptr(QpCalibrations) store = qp_calibrations_open();
    ck_assert(qp_calibrations_save(store, QP_INPUT, "a:b", &smpte, NULL));
    ck_assert(!qp_calibrations_save(store, QP_INPUT, name, &smpte, NULL));
    ck_assert(has(store, QP_INPUT, "a:b"));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, start_afresh, NULL);
    qp_add_table_test(tests, any_name_survives, names);
    tcase_add_test(tests, saves_at_the_same_time_lose_nothing);
    qp_add_table_test(tests, a_file_from_any_editor_is_read, editors);
    qp_add_table_test(tests, a_damaged_file_is_set_aside_only_by_a_save, damaged);
    tcase_add_test(tests, a_later_version_is_not_touched);
    tcase_add_test(tests, a_file_cut_short_anywhere_is_damaged);
    tcase_add_loop_test(tests, a_file_that_cannot_be_read_is_not_replaced, 0, QP_N_ODD_FILES);
    tcase_add_test(tests, a_save_never_makes_the_file_too_large_to_read);
}
