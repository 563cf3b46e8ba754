/* Results as words, tables, plots, CSV and HTML. */
#include <glib/gstdio.h>

#include "base/error.h"
#include "report/results/report.h"
#include "report/results/result_plot.h"
#include "report/results/result_text.h"
#include "report/results/set_text.h"
#include "specimen.h"
#include "support/suite.h"
#include "testset/result_set.h"

static void assert_text(char *text, const char *expected)
{
    ck_assert_str_eq(text, expected);
    g_free(text);
}

static char *row_of(const QpTable *table, unsigned row)
{
    const GPtrArray *cells = table->rows->pdata[row];
    GString *text = g_string_new(NULL);
    for (unsigned c = 0; c < cells->len; c++)
        g_string_append_printf(text, "%s|", (char *)cells->pdata[c]);
    return g_string_free(text, FALSE);
}

START_TEST(a_bound_says_on_which_side_the_truth_lies)
{
    g_autoptr(QpResultSet) result_set = specimen_record(2);
    QpResult *range = qp_result_set_result(result_set, DYNAMIC_RANGE);
    QpResult *delay = qp_result_set_result(result_set, GROUP_DELAY);
    qp_finding_set(&range->channels[1], 120, TRUE);
    qp_finding_set(&delay->channels[1], -0.5, TRUE);
    assert_text(qp_result_worst_text(qp_result_set_result(result_set, THDN)), "< -97.1 dB");
    assert_text(qp_result_worst_text(range), "> 120.0 dB CCIR-RMS");
    assert_text(qp_result_worst_text(delay), "< ±0.5000 ms");
    assert_text(qp_result_worst_text(qp_result_set_result(result_set, ALIASING)), "-");
    assert_text(qp_result_remarks(range),
                "Channel 2: The result is close to the noise, so the true figure may be better.");
}
END_TEST

START_TEST(the_summary_has_each_channel_or_the_extremes)
{
    g_autoptr(QpResultSet) two = specimen_record(2), many = specimen_record(64);
    g_autoptr(QpTable) table = qp_result_set_summary_table(two),
                       wide = qp_result_set_summary_table(many);
    assert_text(row_of(table, 0),
                "Clause|Measurement|Ch. 1|Ch. 2|Unit|Limits|Floor|Warnings|Verdict|");
    assert_text(row_of(table, 1 + GAIN), "6.2.1.1.1|Gain|0.250|1.250|dB|-0.5 to 70|||Pass|");
    assert_text(row_of(table, 1 + THDN),
                "6.2.2.1|Distortion and noise|< -97.1|-inf|dB||-101.0|noise-limited|Measured|");
    assert_text(row_of(wide, 1 + GAIN),
                "6.2.1.1.1|Gain|0.250 (1)|63.250 (64)|dB|-0.5 to 70|||Pass|");
}
END_TEST

START_TEST(only_a_whole_and_valid_run_passes)
{
    g_autoptr(QpResultSet) result_set = specimen_record(1);
    assert_text(qp_result_set_tally_text(result_set),
                "1 failed, 1 passed, 3 measured with no limit, 1 skipped.");
    result_set->is_incomplete = TRUE;
    qp_result_set_result(result_set, ALIASING)->limits.high = -90;
    g_autofree char *tally = qp_result_set_tally_text(result_set);
    ck_assert(g_str_has_suffix(tally, "steps were not checked. The run stopped before its end."));
    ck_assert_int_eq(qp_result_set_verdict(result_set), QP_FAIL);
    qp_result_set_result(result_set, RESPONSE)->status = QP_MEASURED;
    ck_assert_int_eq(qp_result_set_verdict(result_set), QP_INVALID);
    result_set->is_incomplete = FALSE;
    ck_assert_int_eq(qp_result_set_verdict(result_set), QP_PASS);
    qp_result_void(qp_result_set_result(result_set, THDN), QP_INVALID, "A dropout.");
    ck_assert_int_eq(qp_result_set_verdict(result_set), QP_INVALID);
}
END_TEST

static void assert_holds(const char *text, const char *part)
{
    ck_assert_msg(strstr(text, part), "“%s” is missing", part);
}

START_TEST(conditions_are_stated_with_no_control_characters)
{
    g_autoptr(QpResultSet) result_set = specimen_record(8);
    g_autoptr(QpTable) table = qp_result_set_conditions_table(result_set, NULL);
    g_autofree char *text = qp_table_to_text(table);
    const char *parts[] = {AWKWARD_TEXT, "48000 Hz, 24 bits, 8 channels",
                           "44100 Hz",   "12.5 ppm",
                           "-20 dBFS",   "Channels 2 to 8: Full scale +22.50 dBu"};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        assert_holds(text, parts[i]);
    ck_assert(!strchr(text, '\x1b'));
    QpTestSettings common = qp_result_set_common_settings(result_set);
    g_autofree char *method =
        qp_result_method_text(qp_result_set_result(result_set, GAIN), &common);
    assert_holds(method, "settings: normal-level -18.5 dBFS.");
}
END_TEST

static const QpTrace *trace_named(const QpPlot *plot, const char *name)
{
    for (size_t i = 0; i < plot->n_traces; i++)
        if (g_strcmp0(plot->traces[i].name, name) == 0)
            return &plot->traces[i];
    return NULL;
}

START_TEST(a_plot_has_channels_limits_floor_bounds_and_overlay)
{
    g_autoptr(QpResultSet) result_set = specimen_record(2), other = specimen_record(1);
    g_autoptr(QpPlot) plot = qp_result_plot(
        qp_result_set_result(result_set, RESPONSE),
        (QpResultView){.overlay = qp_result_set_result(other, RESPONSE), .overlay_name = "Monday"});
    ck_assert(trace_named(plot, "Ch. 2")->y[0] == -3.5 &&
              trace_named(plot, "Monday")->y[0] == -2.5);
    ck_assert(trace_named(plot, "Limit")->y[1] == -1 && trace_named(plot, "Floor")->y[1] == 1);
    ck_assert(plot->n_markers == 3 && plot->markers[1].x == 100 && plot->markers[1].y == -3.5);
    ck_assert(plot->x.logarithmic && plot->x.min < 100 && plot->x.max > 20000);
    ck_assert(plot->y.min < -3.5 && plot->y.min >= -5 && plot->y.max > 1 && plot->y.max <= 2);
    assert_holds(plot->caption, "digital silence");
    g_autofree char *bound = qp_plot_read_out(plot, 800, 400, 100);
    g_autofree char *figure = qp_plot_read_out(plot, 800, 400, 1000);
    assert_holds(bound, "Ch. 2: < -3.5");
    assert_holds(figure, "Ch. 2: 0.0");
    ck_assert(!qp_result_plot(qp_result_set_result(result_set, GAIN), (QpResultView){0}));
    ck_assert(!qp_result_plot(qp_result_set_result(result_set, ALIASING), (QpResultView){0}));
}
END_TEST

START_TEST(of_many_channels_the_worst_is_named)
{
    g_autoptr(QpResultSet) result_set = specimen_record(64);
    const QpResult *response = qp_result_set_result(result_set, RESPONSE);
    g_autoptr(QpPlot) all = qp_result_plot(response, (QpResultView){0});
    g_autoptr(QpPlot) one = qp_result_plot(response, (QpResultView){.only_channel = 7});
    ck_assert(all->n_traces == 64 + 2 && trace_named(all, "Ch. 64") && !trace_named(all, "Ch. 1"));
    ck_assert(one->n_traces == 1 + 2 && trace_named(one, "Ch. 7")->y[0] == -8.5);
}
END_TEST

START_TEST(csv_has_a_row_for_each_figure)
{
    static const char *const rows[] = {
        "\ncondition,,,,,equipment,,,,,,,,,\"'=DAC <b>&amp; \"\"één\"\", -info \\ %s\"\n",
        "\nvalue,gain,6.2.1.1.1,pass,2,,,,1.250000,dB,,-0.500000,70.000000,,\n",
        "\nsetting,gain,6.2.1.1.1,pass,,normal-level,,,-18.500000,dBFS,,,,,\n",
        /* 100 Hz is half way along the mask, on its logarithmic axis. */
        "\npoint,frequency-response,6.2.1.1.4,fail,1,,100.000000,Hz,-2.500000,dB,<,-2.000000,,,\n",
        "\nvalue,thdn,6.2.2.1,measured,1,,,,-97.125000,dB,<,,,noise-limited,\n",
        "\nvalue,thdn,6.2.2.1,measured,2,,,,-inf,dB,,,,,\n",
        "\nvalue,aliasing,6.2.5.1,skipped,,,,,,dB,,,,,The rates are equal.\n",
    };
    g_autoptr(QpResultSet) result_set = specimen_record(2);
    g_autofree char *text = specimen_text(result_set, "report.CSV");
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
        assert_holds(text, rows[i]);
}
END_TEST

typedef struct {
    GHashTable *ids;
    GString *text;
    unsigned n_graphs, n_links;
} Page;

/* Cairo defines what a picture uses before it uses it. */
static void on_element(GMarkupParseContext *context, const char *name, const char **keys,
                       const char **values, void *data, GError **error)
{
    Page *page = data;
    page->n_graphs += g_str_equal(name, "svg");
    ck_assert(!g_strv_contains((const char *[]){"b", "script", "link", "img", NULL}, name));
    for (; *keys; keys++, values++) {
        if (g_str_equal(*keys, "id") && !g_hash_table_add(page->ids, g_strdup(*values)))
            ck_abort_msg("%s stands twice", *values);
        if (g_str_has_suffix(*keys, "href") && !g_hash_table_contains(page->ids, *values + 1))
            ck_abort_msg("%s is not in the page", *values);
        page->n_links += g_str_has_suffix(*keys, "href");
    }
}

static void on_text(GMarkupParseContext *context, const char *text, gsize length, void *data,
                    GError **error)
{
    g_string_append_len(((Page *)data)->text, text, (gssize)length);
}

START_TEST(html_is_well_formed_and_needs_no_other_file)
{
    g_autoptr(QpResultSet) result_set = specimen_record(2);
    g_autofree char *html = specimen_text(result_set, "report.html");
    g_autoptr(GHashTable) ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    Page page = {ids, text, 0, 0};
    const GMarkupParser parser = {.start_element = on_element, .text = on_text};
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &page, NULL);
    ck_assert(g_markup_parse_context_parse(context, html, -1, NULL));
    ck_assert(g_markup_parse_context_end_parse(context, NULL));
    ck_assert(page.n_graphs == 3 && page.n_links > 0);
    assert_holds(text->str, "Equipment" AWKWARD_TEXT);
    assert_holds(text->str, "< −97.1−∞");
    assert_holds(text->str, "The rates are equal.");
}
END_TEST

START_TEST(a_path_is_checked_without_a_trace)
{
    g_autofree char *folder = qp_test_path("reports");
    g_autofree char *good = qp_test_path("reports/a.pdf"), *odd = qp_test_path("reports/a.pdf.txt");
    g_autoptr(GError) no_folder = NULL, no_format = NULL;
    ck_assert(!qp_result_set_check_report(good, &no_folder) && no_folder->code == QP_ERROR_FILE);
    ck_assert(g_mkdir(folder, 0700) == 0);
    ck_assert(!qp_result_set_check_report(odd, &no_format) && no_format->code == QP_ERROR_USAGE);
    ck_assert(qp_result_set_check_report(good, NULL));
    ck_assert(g_rmdir(folder) == 0);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, a_bound_says_on_which_side_the_truth_lies);
    tcase_add_test(tests, the_summary_has_each_channel_or_the_extremes);
    tcase_add_test(tests, only_a_whole_and_valid_run_passes);
    tcase_add_test(tests, conditions_are_stated_with_no_control_characters);
    tcase_add_test(tests, a_plot_has_channels_limits_floor_bounds_and_overlay);
    tcase_add_test(tests, of_many_channels_the_worst_is_named);
    tcase_add_test(tests, csv_has_a_row_for_each_figure);
    tcase_add_test(tests, html_is_well_formed_and_needs_no_other_file);
    tcase_add_test(tests, a_path_is_checked_without_a_trace);
}
