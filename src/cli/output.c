/* Results go to standard output, and messages to standard error. */
#include "cli/output.h"

#include <glib/gi18n.h>
#include <sys/stat.h>

#include "base/warning.h"
#include "cli/screen.h"

void qp_say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fflush(stdout);
    fprintf(stderr, "quasipeak-cli: %s\n", message);
}

void qp_say_warnings(unsigned warnings)
{
    for (unsigned bit = 0; bit < QP_N_WARNINGS; bit++)
        if (warnings >> bit & 1)
            qp_say(_("Warning: %s"), qp_warning_text(1 << bit));
}

void qp_say_written(const char *path)
{
    g_autofree char *name = g_filename_display_name(path);
    if (qp_screen_is_terminal())
        qp_say(_("Wrote “%s”."), name);
}

void qp_print_table(QpTable *table)
{
    static gboolean follows_another;
    if (!table)
        return;
    g_autofree char *text = qp_table_to_text(table);
    printf("%s%s", follows_another ? "\n" : "", text);
    follows_another = TRUE;
    qp_table_free(table);
}

JsonBuilder *qp_begin_json(void)
{
    return json_builder_begin_object(json_builder_new());
}

void qp_print_json(JsonBuilder *json)
{
    g_autofree char *text = qp_json_to_text(json_builder_end_object(json), TRUE);
    puts(text);
    g_object_unref(json);
}

gboolean qp_is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    if (stat(a, &first) == 0 && stat(b, &second) == 0)
        return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
    g_autofree char *full_a = g_canonicalize_filename(a, NULL);
    g_autofree char *full_b = g_canonicalize_filename(b, NULL);
    return g_str_equal(full_a, full_b) && !g_str_equal(a, "-");
}
