/* Reads a plan's file. GKeyFile is not used, since it knows no line numbers. */
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/number_parse.h"
#include "base/read_file.h"
#include "base/suggest.h"
#include "testset/plan/keys.h"
#include "testset/plan/plan.h"

enum {
    MOST_MISTAKES = 10,
    LONGEST_LINE = 2000
};

static const char *const plan_keys[] = {"version", "name", "description", "methods", NULL};

typedef enum {
    BEFORE_SECTIONS,
    IN_PLAN,
    IN_METHOD,
    IN_MISTAKE /* whose keys are passed over */
} Place;

typedef struct {
    QpPlan *plan;
    Place place;
    unsigned first_step, n_steps; /* that the section is about */
    guint8 has_section[QP_MAX_PLAN_STEPS];
    GHashTable *key_lines; /* of the section */
    unsigned line;
    gboolean has_version, is_newer;
} Reader;

/* A step may have a section of its own, and its group's too. */
static guint8 kind_of(const GPtrArray *methods)
{
    return methods->len > 1 ? 2 : 1;
}

static gboolean is_free_run(const Reader *reader, unsigned first, const GPtrArray *methods)
{
    for (unsigned i = 0; i < methods->len; i++)
        if (qp_plan_step(reader->plan, first + i)->method != methods->pdata[i] ||
            reader->has_section[first + i] & kind_of(methods))
            return FALSE;
    return TRUE;
}

/* A section is about the first step of its method that has had none, or else about a new step. */
static gboolean begin_method(Reader *reader, const char *name, GError **error)
{
    g_autoptr(GPtrArray) methods = g_ptr_array_new();
    if (!qp_methods_add(methods, name, error))
        return FALSE;
    unsigned first = 0, n_before = reader->plan->steps->len;
    while (first + methods->len <= n_before && !is_free_run(reader, first, methods))
        first++;
    if (first + methods->len > n_before) {
        first = n_before;
        if (!qp_plan_add(reader->plan, name, error))
            return FALSE;
    }
    for (unsigned i = 0; i < methods->len; i++)
        reader->has_section[first + i] |= kind_of(methods);
    reader->first_step = first;
    reader->n_steps = methods->len;
    reader->place = IN_METHOD;
    return TRUE;
}

static gboolean begin_section(Reader *reader, char *line, GError **error)
{
    gboolean is_first = reader->place == BEFORE_SECTIONS;
    reader->place = IN_MISTAKE;
    g_hash_table_remove_all(reader->key_lines);
    if (!g_str_has_suffix(line, "]"))
        return qp_usage_error(error, _("“%s” should end with “]”."), line);
    line[strlen(line) - 1] = '\0';
    g_autofree char *name = qp_plan_word(line + 1);
    if (g_str_equal(name, "plan") != is_first)
        return qp_usage_error(error, _("A plan has one [plan] section, which comes first."));
    if (is_first)
        reader->place = IN_PLAN;
    return is_first || begin_method(reader, name, error);
}

static gboolean read_version(Reader *reader, const char *value, GError **error)
{
    double version = 0;
    reader->has_version = TRUE;
    reader->is_newer = qp_parse_number(value, "", &version) && version > QP_PLAN_VERSION;
    if (reader->is_newer)
        return qp_usage_error(error, _("A plan of version %s needs a newer Quasipeak."), value);
    return version == QP_PLAN_VERSION ||
           qp_usage_error(error, _("The version should be %d, not “%s”."), QP_PLAN_VERSION, value);
}

static gboolean read_methods(QpPlan *plan, const char *value, GError **error)
{
    g_auto(GStrv) names = g_strsplit_set(value, " \t,;", -1);
    for (char **typed = names; *typed; typed++) {
        g_autofree char *name = qp_plan_word(*typed);
        if (*name && !qp_plan_add(plan, name, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_plan_key(Reader *reader, const char *key, const char *value, GError **error)
{
    QpPlan *plan = reader->plan;
    if (g_str_equal(key, "version"))
        return read_version(reader, value, error);
    if (g_str_equal(key, "methods"))
        return read_methods(plan, value, error);
    if (!g_strv_contains(plan_keys, key))
        return qp_plan_read_setting(&plan->settings, key, value, plan_keys, error);
    *(g_str_equal(key, "name") ? &plan->name : &plan->description) = g_strdup(value);
    return TRUE;
}

static char *unquote(char *value)
{
    char *last = strrchr(value, '"');
    if (*value != '"' || last == value || last[1] != '\0')
        return value;
    *last = '\0';
    return value + 1;
}

static gboolean read_key(Reader *reader, char *line, GError **error)
{
    char *sign = strchr(line, '=');
    if (!sign)
        return qp_usage_error(error, _("“%s” is neither a [section] nor a “key = value”."), line);
    *sign = '\0';
    char *key = qp_plan_word(line), *value = unquote(g_strstrip(sign + 1));
    unsigned before = GPOINTER_TO_UINT(g_hash_table_lookup(reader->key_lines, key));
    g_hash_table_replace(reader->key_lines, key, GUINT_TO_POINTER(reader->line));
    if (before && !g_str_equal(key, "methods"))
        return qp_usage_error(error, _("“%s” was given on line %u already."), key, before);
    if (reader->place == IN_PLAN)
        return read_plan_key(reader, key, value, error);
    for (unsigned i = 0; i < reader->n_steps; i++)
        if (!qp_plan_read_step_key(qp_plan_step(reader->plan, reader->first_step + i),
                                   reader->n_steps > 1, key, value, error))
            return FALSE;
    return TRUE;
}

static gboolean is_free_text(const char *line)
{
    return g_regex_match_simple("^(name|description)\\s*=", line, G_REGEX_CASELESS, 0);
}

/* A name or a description keeps its "#". */
static void drop_comment(char *line)
{
    if (*g_strchug(line) == ';')
        *line = '\0';
    if (*line == '#' || (strchr(line, '#') && !is_free_text(line)))
        line[strcspn(line, "#")] = '\0';
    g_strchomp(line);
}

static gboolean read_line(Reader *reader, char *line, GError **error)
{
    drop_comment(line);
    if (strlen(line) > LONGEST_LINE)
        return qp_usage_error(error, _("A line has room for %d bytes."), LONGEST_LINE);
    if (*line == '[')
        return begin_section(reader, line, error);
    if (!*line || reader->place == IN_MISTAKE)
        return TRUE;
    if (reader->place != BEFORE_SECTIONS)
        return read_key(reader, line, error);
    reader->place = IN_MISTAKE;
    return qp_usage_error(error, _("A plan begins with the line [plan]."));
}

static void read_lines(Reader *reader, const char *text, const char *name, GPtrArray *mistakes)
{
    g_autoptr(GString) plain = g_string_new(text);
    qp_replace_all(plain, "\u00a0", " ");
    g_auto(GStrv) lines = g_strsplit(plain->str, "\n", -1);
    for (char **line = lines; *line && mistakes->len < MOST_MISTAKES && !reader->is_newer; line++) {
        g_autoptr(GError) mistake = NULL;
        reader->line++;
        if (!read_line(reader, *line, &mistake))
            g_ptr_array_add(mistakes, g_strdup_printf(_("%s, line %u: %s"), name, reader->line,
                                                      mistake->message));
    }
}

static gboolean check_whole(const Reader *reader, const char *name, GPtrArray *mistakes,
                            GError **error)
{
    if (mistakes->len > 0) {
        g_ptr_array_add(mistakes, NULL);
        g_autofree char *all = g_strjoinv("\n", (char **)mistakes->pdata);
        return qp_usage_error(error, "%s", all);
    }
    if (!reader->has_version)
        return qp_usage_error(error, _("%s needs the lines “[plan]” and “version = %d”."), name,
                              QP_PLAN_VERSION);
    return reader->plan->steps->len > 0 ||
           qp_usage_error(error, _("%s names no method. Add a line such as “methods = gain thdn”."),
                          name);
}

QpPlan *qp_plan_parse(const char *text, const char *name, GError **error)
{
    g_autoptr(QpPlan) plan = qp_plan_new();
    g_autoptr(GHashTable) key_lines = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) mistakes = g_ptr_array_new_with_free_func(g_free);
    Reader reader = {plan, .key_lines = key_lines};
    read_lines(&reader, text, name, mistakes);
    if (!check_whole(&reader, name, mistakes, error))
        return NULL;
    if (!plan->name)
        plan->name = g_strdup(name);
    return g_steal_pointer(&plan);
}

/* The plans that are built into the programs, from data/plans. */
GResource *qp_plans_get_resource(void);

const QpShippedPlan qp_shipped_plans[] = {
    {"quick", N_("Quick check"),
     N_("Multitone, THD+N, dynamic range, delay and polarity, in under 10 s")},
    {"converter", N_("Converter"),
     N_("Every unguided method but gain stability, in under 4 minutes for stereo")},
    {"circuit", N_("Programme circuit"),
     N_("At BS.645 levels and never above the permitted maximum, in under a minute")},
    {"tape", N_("Tape machine"), N_("Level, response, distortion, noise, crosstalk and flutter")},
};

const size_t qp_n_shipped_plans = G_N_ELEMENTS(qp_shipped_plans);

const char *qp_shipped_plan_text(const char *id)
{
    for (size_t i = 0; i < qp_n_shipped_plans; i++)
        if (g_ascii_strcasecmp(id, qp_shipped_plans[i].id) == 0) {
            g_autofree char *path = g_strdup_printf("/plans/%s.plan", qp_shipped_plans[i].id);
            g_autoptr(GBytes) bytes =
                g_resource_lookup_data(qp_plans_get_resource(), path, 0, NULL);
            return g_bytes_get_data(bytes, NULL); /* it lies in the program, and ends with a zero */
        }
    return NULL;
}

static void refuse_name(const char *shown, GError **error)
{
    g_autofree const char **ids = g_new0(const char *, qp_n_shipped_plans + 1);
    for (size_t i = 0; i < qp_n_shipped_plans; i++)
        ids[i] = qp_shipped_plans[i].id;
    g_autofree char *nearest = qp_nearest_names(shown, ids, G_MAXUINT);
    qp_usage_error(error, _("There is no plan or file “%s”. The plans are, nearest first: %s."),
                   shown, nearest);
}

/* As against a file that may be a plan, but cannot be read. */
static gboolean is_no_plan(const GError *cause)
{
    return cause->domain != G_FILE_ERROR || cause->code == G_FILE_ERROR_INVAL;
}

QpPlan *qp_plan_open(const char *name, GError **error)
{
    if (qp_shipped_plan_text(name))
        return qp_plan_parse(qp_shipped_plan_text(name), name, error);
    g_autofree char *shown = g_filename_display_name(name);
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = qp_read_text_file(name, &cause);
    if (text)
        return qp_plan_parse(text, shown, error);
    if (g_error_matches(cause, G_FILE_ERROR, G_FILE_ERROR_NOENT))
        refuse_name(shown, error);
    else
        qp_fail(error, is_no_plan(cause) ? QP_ERROR_USAGE : QP_ERROR_FILE,
                _("Cannot read the plan %s. %s"), shown, cause->message);
    return NULL;
}
