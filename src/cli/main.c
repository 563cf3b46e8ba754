/* quasipeak-cli: finds the command, and turns its outcome into an exit status. */
#include <errno.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/install_paths.h"
#include "base/suggest.h"
#include "cli/commands.h"
#include "cli/output.h"

static const QpCommand *const commands[] = {
    &qp_command_meter,     &qp_command_generate, &qp_command_lineup,
    &qp_command_analyse,   &qp_command_flutter,  &qp_command_test,
    &qp_command_calibrate, &qp_command_monitor,  &qp_command_verify};

static const char noise_hint[] =
    N_("To measure a circuit's noise, run “quasipeak-cli meter --type noise”.");

static void print_usage(FILE *stream)
{
    g_autoptr(QpTable) table = qp_table_new(FALSE, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        qp_table_add_term(table, commands[i]->name, _(commands[i]->summary));
    g_autofree char *list = qp_table_to_text(table);
    fprintf(stream, "%s\n\n%s\n%s\n%s\n%s\n", _("Usage: quasipeak-cli COMMAND [OPTION…]"), list,
            _(noise_hint), _("To try a measurement with no sound card, add “--demo”."),
            _("For a command's options and an example, run “quasipeak-cli COMMAND --help”."));
}

static const QpCommand *find_command(const char *name, GError **error)
{
    const char *names[G_N_ELEMENTS(commands) + 1] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (g_str_equal(name, commands[i]->name))
            return commands[i];
        names[i] = commands[i]->name;
    }
    if (g_str_equal(name, "noise")) {
        qp_usage_error(error, "%s", _(noise_hint));
        return NULL;
    }
    g_autofree char *known = qp_nearest_names(name, names, G_MAXUINT);
    qp_usage_error(error, _("There is no command “%s”. The commands are, nearest first: %s."), name,
                   known);
    return NULL;
}

static QpExit run(char **words, GError **error)
{
    if (!words[0]) {
        print_usage(stderr);
        return QP_EXIT_USAGE;
    }
    gboolean asks_help = g_strv_contains((const char *[]){"--help", "-h", "help", NULL}, words[0]);
    if (asks_help && (!words[1] || words[1][0] == '-')) {
        print_usage(stdout);
        return QP_EXIT_DONE;
    }
    char help_option[] = "--help";
    char *reordered[] = {words[1], help_option, NULL};
    if (asks_help)
        words = reordered;
    if (g_str_equal(words[0], "--version")) {
        puts("quasipeak-cli " QP_VERSION);
        return QP_EXIT_DONE;
    }
    const QpCommand *command = find_command(words[0], error);
    if (!command)
        return QP_EXIT_USAGE;
    g_autoptr(QpOptions) options =
        qp_options_new(words, _(command->operands), _(command->summary), command->example);
    return command->run(options, error);
}

int main(int argc, char **argv)
{
    qp_set_locale();

    g_autoptr(GError) error = NULL;
    QpExit status = run(argv + MIN(argc, 1), &error);
    if ((fflush(stdout) != 0 || ferror(stdout)) && !error)
        qp_fail(&error, QP_ERROR_FILE, _("Cannot write the result: %s."), g_strerror(errno));
    if (!error)
        return (int)status;
    qp_say("%s", error->message);
    return g_error_matches(error, QP_ERROR, QP_ERROR_USAGE) ? QP_EXIT_USAGE : QP_EXIT_UNMEASURED;
}
