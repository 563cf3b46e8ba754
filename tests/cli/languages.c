/* Messages follow the user's language, and what is meant for programs does not. */
#include <glib/gi18n.h>
#include <locale.h>

#include "base/number_parse.h"
#include "report/plot_export.h"
#include "report/results/file.h"
#include "report/results/result_plot.h"
#include "support/cli.h"
#include "support/suite.h"

#define HALF "--channels 1 --rate 44100 --command 'sox -D {in} {out} vol 0.5'"

/* Between them, the tests have a failure, skipped and invalid results, a reference that is left
 * out, and limits from another plan. */
static const struct {
    const char *words;
    const char *file; /* that it writes, or NULL */
} commands[] = {
    {"generate sine -o @/tone.wav --frequency 3150.5 --duration 1.5 --json", NULL},
    {"meter @/tone.wav --type bbc,loudness --json --trace @/out.csv", "out.csv"},
    {"analyse @/tone.wav --json", NULL},
    {"lineup @/tone.wav --json", NULL},
    {"flutter @/tone.wav --json --trace @/out.csv", "out.csv"},
    {"test --list --json", NULL},
    {"test gain --response @/tone.wav --json", NULL},
    {"test gain harmonics overload separation multitone --set gain.min=-0.5 --set tones=200 "
     "--reference @/bare.json --report @/run.json " HALF " --json",
     "run.json"},
    {"test --results @/run.json --plan tape --json --report @/out.csv", "out.csv"},
};

static void append_file(GString *all, const char *name)
{
    g_autofree char *path = qp_test_path(name), *text = NULL;
    ck_assert_msg(g_file_get_contents(path, &text, NULL, NULL), "no %s", name);
    g_string_append(all, text);
}

static void append_plot(GString *all)
{
    g_autofree char *results = qp_test_path("run.json"), *path = qp_test_path("plot.csv");
    g_autoptr(QpResultSet) result_set = qp_result_set_load(results, NULL);
    g_autoptr(QpPlot) plot = qp_result_plot(qp_result_set_result(result_set, 1), (QpResultView){0});
    ck_assert(qp_plot_export(plot, NULL, QP_EXPORT_CSV, path, NULL));
    append_file(all, "plot.csv");
}

/* Everything that the commands print and write, a line at a time and without the dates. */
static GStrv outputs(GString *messages)
{
    g_autoptr(GString) all = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autoptr(QpRun) run = qp_cli("%s", commands[i].words);
        ck_assert_msg(run->json, "%s: %s", commands[i].words, run->err);
        g_string_append(all, run->out);
        g_string_append(messages, run->err);
        if (commands[i].file)
            append_file(all, commands[i].file);
    }
    append_plot(all);
    g_autoptr(GRegex) date = g_regex_new("\\d{4}-\\d\\d-\\d\\dT[0-9:]+Z", 0, 0, NULL);
    g_autofree char *text = g_regex_replace_literal(date, all->str, -1, 0, "", 0, NULL);
    return g_strsplit(text, "\n", 0);
}

/* For this process, and for those that it starts. */
static void speak(const char *locale, const char *language)
{
    const char *build = g_getenv("QP_BUILD_DIR");
    g_autofree char *catalogues = g_build_filename(build ? build : "build", "po", NULL);
    g_setenv("LC_ALL", locale, TRUE);
    g_setenv("LANGUAGE", language, TRUE);
    ck_assert_ptr_nonnull(setlocale(LC_ALL, ""));
    bindtextdomain("quasipeak", catalogues);
    textdomain("quasipeak");
}

static const struct {
    const char *language;
    const char *channel;
} languages[] = {{"de", "Kanal"}, {"fr", "voie"}};

/* One locale with a decimal comma serves both languages, since it takes a second to make. */
START_TEST(json_and_files_are_the_same_in_every_language)
{
    g_autoptr(GString) messages = g_string_new(NULL);
    speak("C.UTF-8", "en");
    ck_assert(qp_check_point("10.000", "Hz", NULL));
    qp_run_free(qp_cli("test polarity --report @/bare.json " HALF));
    g_auto(GStrv) english = outputs(messages);
    ck_assert_ptr_nonnull(strstr(messages->str, "Channel 1 reads -6.02"));

    g_autofree char *folder = qp_test_path("");
    qp_tool("localedef -i de_DE -f UTF-8 @/de_DE.UTF-8");
    g_setenv("LOCPATH", folder, TRUE);
    for (size_t i = 0; i < G_N_ELEMENTS(languages); i++) {
        speak("de_DE.UTF-8", languages[i].language);
        ck_assert_str_ne(gettext("Harmonic"), "Harmonic");
        double hz = 0;
        ck_assert(qp_parse_number("997,125", "Hz", &hz) && hz == 997.125);
        ck_assert(qp_parse_number("997.125", "Hz", &hz) && hz == 997.125);
        ck_assert(!qp_check_point("10.000", "Hz", NULL) && !qp_check_point("3.150 Hz", "Hz", NULL));
        ck_assert(qp_check_point("997.5", "Hz", NULL) && qp_check_point("3.150k", "Hz", NULL));
        g_auto(GStrv) lines = outputs(g_string_truncate(messages, 0));
        ck_assert_ptr_nonnull(strstr(messages->str, languages[i].channel));
        ck_assert_ptr_nonnull(strstr(messages->str, "-6,02"));
        ck_assert_uint_eq(g_strv_length(lines), g_strv_length(english));
        for (size_t n = 0; lines[n]; n++)
            ck_assert_str_eq(lines[n], english[n]);
    }
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, json_and_files_are_the_same_in_every_language);
}
