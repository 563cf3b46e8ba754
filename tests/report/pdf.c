/* PDF reports, as Poppler reads them. */
#include "specimen.h"
#include "support/suite.h"

/* Poppler leaves out whatever lies beyond the rectangle, which is the page less its margins. */
static GStrv pages_of(const QpResultSet *result_set)
{
    g_autofree char *path = specimen_report(result_set, "report.pdf"), *text = NULL;
    const char *words[] = {"pdftotext", "-layout", "-enc", "UTF-8", "-x", "46", "-y", "40",
                           "-W",        "503",     "-H",   "775",   path, "-",  NULL};
    int status;
    ck_assert(g_spawn_sync(NULL, (char **)words, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &text, NULL,
                           &status, NULL));
    ck_assert_int_eq(status, 0);
    g_autoptr(GRegex) spaces = g_regex_new(" +", 0, 0, NULL);
    g_autofree char *tight = g_regex_replace_literal(spaces, text, -1, 0, " ", 0, NULL);
    return g_strsplit(g_strchomp(tight), "\f", 0);
}

static unsigned count_pages_with(GStrv pages, const char *text)
{
    unsigned n = 0;
    for (; *pages; pages++)
        n += strstr(*pages, text) != NULL;
    return n;
}

static void assert_numbered(GStrv pages)
{
    for (unsigned i = 0, n = g_strv_length(pages); i < n; i++) {
        g_autofree char *number = g_strdup_printf("Page %u of %u", i + 1, n);
        ck_assert_msg(strstr(pages[i], number), "“%s” is missing", number);
    }
}

static const unsigned channel_counts[] = {1, 2, 8, 64};

START_TEST(every_channel_verdict_and_reason_is_on_a_page)
{
    static const char *const parts[] = {
        AWKWARD_TEXT, "1 failed, 1 passed",       "< −97.1",     "The rates are equal.",
        "It droops.", "Frequency response: Fail", "Phase delay", "Frequency (Hz)"};
    g_autoptr(QpResultSet) result_set = specimen_record(channel_counts[_i]);
    g_auto(GStrv) pages = pages_of(result_set);
    assert_numbered(pages);
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        ck_assert_msg(count_pages_with(pages, parts[i]) > 0, "“%s” is missing", parts[i]);
    for (unsigned c = 0; c < result_set->n_channels; c++) {
        g_autofree char *gain = g_strdup_printf(" %u.250 ", c);
        ck_assert_msg(count_pages_with(pages, gain) > 0, "“%s” is missing", gain);
    }
}
END_TEST

START_TEST(long_text_and_long_tables_go_on_to_further_pages)
{
    enum {
        N_WORDS = 1500
    };
    g_autoptr(QpResultSet) result_set = specimen_record(2);
    GString *words = g_string_new(NULL);
    for (unsigned i = 0; i < N_WORDS; i++)
        g_string_append_printf(words, "w%04u ", i);
    result_set->link = g_string_free(words, FALSE);
    for (unsigned i = 0; i < 70; i++)
        g_ptr_array_add(result_set->results,
                        qp_result_copy(qp_result_set_result(result_set, GAIN)));
    g_auto(GStrv) pages = pages_of(result_set);
    assert_numbered(pages);
    for (unsigned i = 0; i < N_WORDS; i++) {
        g_autofree char *word = g_strdup_printf("w%04u", i);
        ck_assert_uint_eq(count_pages_with(pages, word), 1);
    }
    ck_assert(strstr(pages[0], "w0000") && !strstr(pages[0], "w1499"));
    ck_assert_uint_ge(count_pages_with(pages, "Limits Floor Warnings Verdict"), 2);
}
END_TEST

static const char *const titles[][2] = {
    {"a) /Author (b \\", "a) /Author (b \\"},
    {"Prüf ☃ \U0001d11e ((\\", "Prüf ☃ \U0001d11e ((\\"},
    {"a\x01z\nb\x7fz", "a z b z"},
    {"a\xef\xbf\xbfz\xef\xb7\x90z", "a   z   z"}, /* U+FFFF and U+FDD0 */
};

START_TEST(the_users_words_stay_text_in_the_title)
{
    g_autoptr(QpResultSet) result_set = qp_result_set_new(48000, 1, 24);
    result_set->equipment = g_strdup(titles[_i][0]);
    g_autofree char *path = specimen_report(result_set, "title.pdf"), *info = NULL;
    const char *words[] = {"pdfinfo", "-enc", "UTF-8", path, NULL};
    ck_assert(g_spawn_sync(NULL, (char **)words, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &info, NULL,
                           NULL, NULL));
    g_autofree char *line = g_strdup_printf(" Test report: %s\n", titles[_i][1]);
    ck_assert_msg(strstr(info, line) && !strstr(info, "\nAuthor:"), "%s", info);
}
END_TEST

START_TEST(dates_and_signs_are_typeset_but_not_the_users_words)
{
    g_autoptr(QpResultSet) result_set = specimen_record(1);
    g_free(result_set->date);
    result_set->date = g_strdup("2024-02-29T23:30:00-01:00");
    result_set->link = g_strdup("gain -3");
    g_auto(GStrv) pages = pages_of(result_set);
    ck_assert(strstr(pages[0], "Date 2024-03-01 00:30:00 UTC"));
    ck_assert(strstr(pages[0], "gain -3") && strstr(pages[0], "level −18 dBFS"));
}
END_TEST

START_TEST(no_line_ends_between_a_number_and_its_unit)
{
    g_autoptr(QpResultSet) result_set = qp_result_set_new(48000, 1, 24);
    GString *words = g_string_new(NULL);
    for (unsigned i = 0; i < 150; i++)
        g_string_append_printf(words, "%u kHz ", i * i * i);
    result_set->link = g_string_free(words, FALSE);
    g_auto(GStrv) pages = pages_of(result_set);
    ck_assert(strstr(pages[0], "kHz\n") && !strstr(pages[0], "\n kHz"));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, the_users_words_stay_text_in_the_title, titles);
    tcase_add_test(tests, dates_and_signs_are_typeset_but_not_the_users_words);
    tcase_add_test(tests, no_line_ends_between_a_number_and_its_unit);
    qp_add_table_test(tests, every_channel_verdict_and_reason_is_on_a_page, channel_counts);
    tcase_add_test(tests, long_text_and_long_tables_go_on_to_further_pages);
}
