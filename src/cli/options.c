/* A command's options. */
#include "cli/options.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdio.h>

#include "base/number_parse.h"
#include "cli/output.h"
#include "meter/alignment.h"
#include "report/level_text.h"

typedef struct Option Option;
typedef gboolean (*Reader)(const Option *option, const char *text, GError **error);

/* GLib collects each option's words as raw bytes, and `read` makes the value of the last one. */
struct Option {
    GOptionEntry entry;
    Reader read;
    QpRange range;
    QpLevelParser parse_level;
    void *value;
    GStrv texts;
    gboolean is_single;
};

struct QpOptions {
    GOptionContext *context;
    GPtrArray *declared;
    GString *explanations;
    char *example;
    GStrv words;
    GStrv operands;
};

static void free_option(void *option)
{
    g_strfreev(((Option *)option)->texts);
    g_free(option);
}

QpOptions *qp_options_new(char **words, const char *operands, const char *summary,
                          const char *example)
{
    QpOptions *options = g_new0(QpOptions, 1);
    g_autofree char *program = g_strconcat("quasipeak-cli ", words[0], NULL);
    g_set_prgname(program);
    options->context = g_option_context_new(operands);
    g_option_context_set_summary(options->context, summary);
    g_option_context_set_help_enabled(options->context, FALSE);
    options->declared = g_ptr_array_new_with_free_func(free_option);
    options->explanations = g_string_new(NULL);
    options->example = g_strdup_printf("  quasipeak-cli %s", example);
    options->words = g_strdupv(words);
    return options;
}

void qp_options_free(QpOptions *options)
{
    g_option_context_free(options->context);
    g_ptr_array_unref(options->declared);
    g_string_free(options->explanations, TRUE);
    g_free(options->example);
    g_strfreev(options->words);
    g_strfreev(options->operands);
    g_free(options);
}

static Option *declare(QpOptions *options, const char *name, const char *argument, const char *help,
                       Reader read, void *value)
{
    Option *option = g_new0(Option, 1);
    option->entry =
        (GOptionEntry){name, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &option->texts, help, argument};
    if (!read)
        option->entry = (GOptionEntry){name, 0, 0, G_OPTION_ARG_NONE, value, help, NULL};
    option->read = read;
    option->value = value;
    g_ptr_array_add(options->declared, option);
    return option;
}

static gboolean read_text(const Option *option, const char *text, GError **error)
{
    *(const char **)option->value = text;
    return *text || qp_usage_error(error, _("--%s cannot be empty."), option->entry.long_name);
}

static gboolean read_list(const Option *option, const char *text, GError **error)
{
    *(GStrv *)option->value = option->texts;
    return TRUE;
}

static gboolean is_in_range(const char *text, QpRange range, double *value)
{
    return qp_parse_number(text, range.unit, value) && *value >= range.low && *value <= range.high;
}

static gboolean name_option(const Option *option, GError **error)
{
    g_prefix_error(error, "--%s: ", option->entry.long_name);
    return FALSE;
}

static gboolean read_number(const Option *option, const char *text, GError **error)
{
    if (is_in_range(text, option->range, option->value))
        return TRUE;
    return (qp_check_comma(text, option->range.unit, error) || name_option(option, error)) &&
           qp_usage_error(error, _("--%s takes a number from %.10g to %.10g, not “%s”."),
                          option->entry.long_name, option->range.low, option->range.high, text);
}

static gboolean read_whole(const Option *option, const char *text, GError **error)
{
    double value = 0;
    if (!is_in_range(text, option->range, &value) || value != floor(value))
        return (qp_check_comma(text, option->range.unit, error) || name_option(option, error)) &&
               qp_usage_error(error, _("--%s takes a whole number from %.0f to %.0f, not “%s”."),
                              option->entry.long_name, option->range.low, option->range.high, text);
    *(unsigned *)option->value = (unsigned)value;
    return TRUE;
}

static gboolean read_alignment(const Option *option, const char *text, GError **error)
{
    return qp_parse_alignment(text, option->value, error) || name_option(option, error);
}

static gboolean read_level(const Option *option, const char *text, GError **error)
{
    return (option->parse_level ? option->parse_level(text, option->value, error)
                                : qp_parse_level(text, QP_UNIT_DBFS, option->value, error)) ||
           name_option(option, error);
}

static const char *last_text(const Option *option)
{
    return option->texts[g_strv_length(option->texts) - 1];
}

void qp_options_flag(QpOptions *options, const char *name, const char *help, gboolean *value)
{
    declare(options, name, NULL, help, NULL, value);
}

void qp_options_text(QpOptions *options, const char *name, const char *argument, const char *help,
                     const char **value)
{
    declare(options, name, argument, help, read_text, value);
}

void qp_options_list(QpOptions *options, const char *name, const char *argument, const char *help,
                     const char *const **values)
{
    declare(options, name, argument, help, read_list, values);
}

void qp_options_number(QpOptions *options, const char *name, const char *argument, const char *help,
                       QpRange range, double *value)
{
    declare(options, name, argument, help, read_number, value)->range = range;
}

void qp_options_whole(QpOptions *options, const char *name, const char *argument, const char *help,
                      QpRange range, unsigned *value)
{
    declare(options, name, argument, help, read_whole, value)->range = range;
}

void qp_options_alignment(QpOptions *options, double *alignment_dbfs)
{
    *alignment_dbfs = QP_DEFAULT_ALIGNMENT_DBFS;
    declare(options, "alignment", _("DBFS"), _("Alignment level, or ebu, smpte or ard (-18)"),
            read_alignment, alignment_dbfs);
}

QpCalibration qp_options_assumption(const QpOptions *options)
{
    for (unsigned i = 0; i < options->declared->len; i++) {
        const Option *option = options->declared->pdata[i];
        if (option->read == read_alignment && option->texts)
            return qp_calibration_assume(*(double *)option->value,
                                         qp_alignment_find(last_text(option)));
    }
    return qp_calibration_assume(QP_DEFAULT_ALIGNMENT_DBFS, NULL);
}

void qp_options_level(QpOptions *options, const char *name, const char *help, QpLevelParser parse,
                      QpLevel *level)
{
    declare(options, name, _("LEVEL"), help, read_level, level)->parse_level = parse;
}

void qp_options_json(QpOptions *options, gboolean *json)
{
    qp_options_flag(options, "json", _("Print one JSON object instead of tables"), json);
}

void qp_options_letter(QpOptions *options, char letter)
{
    ((Option *)options->declared->pdata[options->declared->len - 1])->entry.short_name = letter;
}

void qp_options_single(QpOptions *options)
{
    ((Option *)options->declared->pdata[options->declared->len - 1])->is_single = TRUE;
}

void qp_options_explain(QpOptions *options, const char *heading, const char *text)
{
    g_string_append_printf(options->explanations, "%s%s\n%s",
                           options->explanations->len ? "\n" : "", heading, text);
}

/* GLib's own help would print "?" for every sign that the locale lacks. */
G_NORETURN static void print_help(QpOptions *options)
{
    qp_options_explain(options, _("Example:"), options->example);
    g_option_context_set_description(options->context, options->explanations->str);
    g_autofree char *help = g_option_context_get_help(options->context, TRUE, NULL);
    fputs(help, stdout);
    exit(EXIT_SUCCESS);
}

static gboolean collect(QpOptions *options, GError **error)
{
    gboolean help = FALSE;
    for (unsigned i = 0; i < options->declared->len; i++) {
        GOptionEntry entries[] = {((Option *)options->declared->pdata[i])->entry, {0}};
        g_option_context_add_main_entries(options->context, entries, NULL);
    }
    GOptionEntry always[] = {
        {"help", 'h', 0, G_OPTION_ARG_NONE, &help, _("Show this help"), NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->operands, NULL, NULL},
        {0}};
    g_option_context_add_main_entries(options->context, always, NULL);
    g_autoptr(GError) cause = NULL;
    if (!g_option_context_parse_strv(options->context, &options->words, &cause))
        return qp_usage_error(error, _("%s. See “%s --help”."), cause->message, g_get_prgname());
    if (help)
        print_help(options);
    return TRUE;
}

/* A script may override its own default, so the last value stands. It never does so silently. */
static gboolean check_repeats(const Option *option, GError **error)
{
    const char *name = option->entry.long_name, *last = last_text(option);
    g_autofree char *used = g_utf8_make_valid(last, -1);
    for (char **text = option->texts; option->read != read_list && *text; text++) {
        g_autofree char *dropped = g_utf8_make_valid(*text, -1);
        if (g_str_equal(*text, last))
            continue;
        if (option->is_single)
            return qp_usage_error(error,
                                  _("--%s takes one file, and was given “%s” and “%s”. Run the "
                                    "command once for each."),
                                  name, dropped, used);
        qp_say(_("--%s is given more than once: “%s” is used, and “%s” is not."), name, used,
               dropped);
    }
    return TRUE;
}

gboolean qp_options_parse(QpOptions *options, unsigned most_operands, GError **error)
{
    if (!collect(options, error))
        return FALSE;
    if (!options->operands)
        options->operands = g_new0(char *, 1);
    if (g_strv_length(options->operands) > most_operands)
        return qp_usage_error(error, _("“%s” is one word too many. See “%s --help”."),
                              options->operands[most_operands], g_get_prgname());
    for (unsigned i = 0; i < options->declared->len; i++) {
        const Option *option = options->declared->pdata[i];
        if (option->texts &&
            !(check_repeats(option, error) && option->read(option, last_text(option), error)))
            return FALSE;
    }
    return TRUE;
}

const char *const *qp_options_operands(const QpOptions *options)
{
    return (const char *const *)options->operands;
}

gboolean qp_options_given(const QpOptions *options, const char *name)
{
    for (unsigned i = 0; i < options->declared->len; i++) {
        const Option *option = options->declared->pdata[i];
        if (g_str_equal(option->entry.long_name, name))
            return option->read ? option->texts != NULL : *(gboolean *)option->value;
    }
    return FALSE;
}
