/* Runs the examples in the manual and in each command's help, and follows the manual's links. */
#include "support/cli.h"
#include "support/server.h"
#include "support/suite.h"

/*
 * An example on the demo or on JACK, or one of `verify`, would last for seconds or for ever. It is
 * sent SIGTERM as soon as it catches that (bit 14 of SigCgt), so it still checks its options, opens
 * its server and ports, and ends in good order. It may then have nothing to measure. Any other
 * example must succeed.
 */
static const char prelude[] =
    "set -e; cli=$QP_BUILD_DIR/src/cli/quasipeak-cli\n"
    "is_starting() {\n"
    "  while read -r key value _; do\n"
    "    case $key$value in State:Z | SigCgt:*[4-7c-f]??[0-9a-f]) return 1 ;; esac\n"
    "  done <\"/proc/$1/status\"\n"
    "} 2>/dev/null\n"
    "quasipeak() {\n"
    "  status=0\n"
    "  case \" $* \" in\n"
    "  *' --jack '* | *' --demo '* | *' verify '* | *' calibrate '*put' '*)\n"
    "    echo '775 mV' | \"$cli\" \"$@\" 2>said &\n"
    "    while is_starting $!; do sleep 0.02; done\n"
    "    kill $! || true\n"
    "    wait $! || status=$?\n"
    "    cat said >&2\n"
    "    [ $status != 3 ] || grep -qE 'no port|JACK server' said || status=0 ;;\n"
    "  *) \"$cli\" \"$@\" || status=$? ;;\n"
    "  esac\n"
    "  [ $status = 0 ] || { echo \"status $status from: $*\" >&2; exit 1; }\n"
    "}\n";

/* The files that the manual takes its reader to have. */
static const char belongings[] =
    "sox -n -r 48000 -b 24 tone.wav synth 1 sine 997 gain -18\n"
    "sox -n -r 48000 -b 24 line.wav synth 2 whitenoise gain -80\n"
    "ln -s /usr/share/sounds/alsa/Front_Center.wav programme.wav\n"
    "quasipeak-cli test thdn --command 'cp {in} {out}' --report card5.json --report bare.json\n"
    "quasipeak-cli test --show-plan quick >datasheet.plan\n";

static void run_script(const char *lines)
{
    g_autoptr(GString) script = g_string_new(lines);
    g_string_replace(script, "quasipeak-cli", "quasipeak", 0);
    g_string_prepend(script, prelude);
    g_autofree char *folder = qp_test_path(""), *out = NULL, *err = NULL;
    const char *words[] = {"sh", "-c", script->str, NULL};
    int status = 0;
    ck_assert(g_spawn_sync(folder, (char **)words, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &out,
                           &err, &status, NULL));
    ck_assert_msg(status == 0, "%s", err + (strlen(err) > 600 ? strlen(err) - 600 : 0));
}

static void add_pages(GPtrArray *pages, const char *folder)
{
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    for (const char *name; dir && (name = g_dir_read_name(dir));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (g_str_has_suffix(name, ".md"))
            g_ptr_array_add(pages, g_steal_pointer(&path));
        else
            add_pages(pages, path);
    }
}

/* The paths of the README, which comes first, and of every page under docs/. */
static GPtrArray *manual_pages(void)
{
    GPtrArray *pages = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *docs = g_build_filename(g_getenv("QP_SOURCE_DIR"), "docs", NULL);
    g_ptr_array_add(pages, g_build_filename(g_getenv("QP_SOURCE_DIR"), "README.md", NULL));
    add_pages(pages, docs);
    return pages;
}

static char *text_of(const char *path)
{
    char *text = NULL;
    ck_assert_msg(g_file_get_contents(path, &text, NULL, NULL), "%s cannot be read", path);
    return text;
}

/* The lines of a page's `sh` blocks that run the command line, with those that they depend on. */
static char *examples_of(const char *path)
{
    g_autofree char *text = text_of(path);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    GString *script = g_string_new(NULL);
    gboolean is_in_block = FALSE, goes_on = FALSE;
    for (char **line = lines; *line; line++) {
        const char *words = g_strstrip(*line);
        if (g_str_has_prefix(words, "```"))
            is_in_block = g_str_equal(words, "```sh");
        else if (is_in_block &&
                 (goes_on || g_regex_match_simple("^(quasipeak-cli |[a-z]+=\")", words, 0, 0))) {
            g_string_append_printf(script, "%s\n", words);
            goes_on = g_str_has_suffix(words, "\\");
        }
    }
    return g_string_free(script, FALSE);
}

START_TEST(the_manuals_examples_run)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autoptr(GPtrArray) pages = manual_pages();
    unsigned n_pages = 0;
    run_script(belongings);
    for (unsigned i = 0; i < pages->len; i++) {
        g_autofree char *script = examples_of(pages->pdata[i]);
        n_pages += *script != '\0';
        if (*script)
            run_script(script);
    }
    ck_assert_uint_ge(n_pages, 10);
}
END_TEST

/* A heading's anchor is its words in lower case, with hyphens for spaces and no punctuation. */
static gboolean has_anchor(const char *path, const char *anchor)
{
    g_autofree char *text = text_of(path);
    g_autoptr(GRegex) heading = g_regex_new("^#+ (.*)$", G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GRegex) punctuation = g_regex_new("[^\\w -]", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(heading, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *title = g_match_info_fetch(match, 1), *lower = g_utf8_strdown(title, -1);
        g_autofree char *words = g_regex_replace_literal(punctuation, lower, -1, 0, "", 0, NULL);
        if (g_str_equal(g_strdelimit(words, " ", '-'), anchor))
            return TRUE;
    }
    return FALSE;
}

static void check_links(const char *page)
{
    g_autofree char *text = text_of(page), *folder = g_path_get_dirname(page);
    g_autoptr(GRegex) link = g_regex_new("\\]\\((?!https?:)([^)#]*)#?([^)]*)\\)", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(link, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_auto(GStrv) parts = g_match_info_fetch_all(match);
        g_autofree char *path =
            *parts[1] ? g_build_filename(folder, parts[1], NULL) : g_strdup(page);
        ck_assert_msg(g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
                          (!*parts[2] || has_anchor(path, parts[2])),
                      "%s: %s leads nowhere", page, parts[0]);
    }
}

START_TEST(every_link_resolves_and_the_readme_lists_every_page)
{
    g_autoptr(GPtrArray) pages = manual_pages();
    g_autofree char *readme = text_of(pages->pdata[0]);
    for (unsigned i = 0; i < pages->len; i++) {
        const char *page = pages->pdata[i];
        check_links(page);
        ck_assert_msg(i == 0 || strstr(readme, g_strrstr(page, "docs/")), "%s is not listed", page);
    }
}
END_TEST

START_TEST(each_commands_help_has_an_example_that_runs)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autoptr(QpRun) list = qp_cli("--help");
    g_auto(GStrv) lines = g_strsplit(list->out, "\n", -1);
    unsigned n_commands = 0;
    for (char **line = lines; *line; line++) {
        if (!g_regex_match_simple("^  [a-z]+  ", *line, 0, 0))
            continue;
        *strchr(g_strchug(*line), ' ') = '\0';
        g_autoptr(QpRun) help = qp_cli("%s --help", *line);
        const char *example = strstr(help->out, "Example:\n");
        ck_assert_msg(example, "%s has no example", *line);
        run_script(example + strlen("Example:\n"));
        n_commands++;
    }
    ck_assert_uint_ge(n_commands, 8);
}
END_TEST

START_TEST(a_newcomer_is_shown_the_way)
{
    g_autoptr(QpRun) list = qp_cli("--help");
    g_autoptr(QpRun) noise = qp_cli("noise");
    g_autoptr(QpRun) help = qp_cli("help flutter");
    g_autoptr(QpRun) port = qp_cli("meter --in system:capture_1");
    ck_assert(strstr(list->out, "meter --type noise") && strstr(help->out, "--nominal"));
    qp_assert_refused(noise, 2, "meter --type noise");
    qp_assert_refused(port, 2, "--in needs --jack");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, the_manuals_examples_run);
    tcase_add_test(tests, every_link_resolves_and_the_readme_lists_every_page);
    tcase_add_test(tests, each_commands_help_has_an_example_that_runs);
    tcase_add_test(tests, a_newcomer_is_shown_the_way);
}
