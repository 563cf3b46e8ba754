/* The text of the calibrations' file: a key file with a group for each port. */
#include "engine/calibration_file.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/number_parse.h"

enum {
    FORMAT_VERSION = 1
};

static const char head[] = "calibrations";
static const char full_scale_key[] = "full-scale-dbu";
static const char relative_key[] = "relative-dbr";

/* A group's name cannot hold brackets, so those are escaped as in a URI, with "%" itself. */
static const char unescaped[] = " !\"#$&'()*+,/:;<=>?@\\^`{|}";

static void clear_port(void *port)
{
    g_free(((QpCalibratedPort *)port)->port);
}

GArray *qp_calibrated_ports_new(void)
{
    GArray *ports = g_array_new(FALSE, FALSE, sizeof(QpCalibratedPort));
    g_array_set_clear_func(ports, clear_port);
    return ports;
}

int qp_calibrated_ports_find(const GArray *ports, QpDirection direction, const char *port)
{
    for (unsigned i = 0; i < ports->len; i++) {
        const QpCalibratedPort *known = &g_array_index(ports, QpCalibratedPort, i);
        if (known->direction == direction && g_str_equal(known->port, port))
            return (int)i;
    }
    return -1;
}

const char *qp_direction_word(QpDirection direction)
{
    return direction == QP_INPUT ? "input" : "output";
}

/* People put values in quotes, and notes after them. */
static char *bare_value(GKeyFile *file, const char *group, const char *key)
{
    char *text = g_key_file_get_value(file, group, key, NULL);
    text[strcspn(text, "#;")] = '\0';
    return g_strstrip(g_strdelimit(text, "\"'", ' '));
}

/* Keys may be in any letter case. One that is absent leaves `value` as it was. */
static gboolean read_number(GKeyFile *file, const char *group, const char *key, const char *unit,
                            double *value, GError **error)
{
    g_auto(GStrv) keys = g_key_file_get_keys(file, group, NULL, NULL);
    for (char **typed = keys; typed && *typed; typed++) {
        g_autofree char *text = bare_value(file, group, *typed);
        if (g_ascii_strcasecmp(*typed, key) == 0 && !qp_parse_number(text, unit, value))
            return qp_usage_error(error, _("%s is “%s”, which is not a number."), key, text);
    }
    return !isnan(*value) || qp_usage_error(error, _("%s is missing."), key);
}

static char *read_name(const char *group, QpDirection *direction)
{
    for (*direction = QP_INPUT; *direction <= QP_OUTPUT; ++*direction) {
        g_autofree char *start = g_strconcat(qp_direction_word(*direction), " ", NULL);
        if (g_ascii_strncasecmp(group, start, strlen(start)) == 0) {
            const char *name = group + strlen(start);
            char *plain = g_uri_unescape_string(name, NULL);
            return plain ? plain : g_strdup(name);
        }
    }
    return NULL;
}

/* Headings that differ in letter case or in their escapes may name one port. */
static gboolean read_heading(const char *group, const GArray *ports, QpCalibratedPort *port,
                             GError **error)
{
    g_autofree char *name = read_name(group, &port->direction);
    if (!name)
        return qp_usage_error(error, _("A port's heading begins with “input” or “output”."));
    if (qp_calibrated_ports_find(ports, port->direction, name) >= 0)
        return qp_usage_error(error, _("This port has two headings. Remove one."));
    port->port = g_steal_pointer(&name);
    return TRUE;
}

static gboolean read_port(GKeyFile *file, const char *group, GArray *ports, GError **error)
{
    QpCalibratedPort port = {.calibration = {NAN, NAN, FALSE}};
    QpCalibration *figures = &port.calibration;
    if (!read_number(file, group, full_scale_key, "dBu", &figures->full_scale_dbu, error) ||
        !read_number(file, group, relative_key, "dBr", &figures->relative_dbr, error) ||
        !qp_calibration_check(*figures, error) || !read_heading(group, ports, &port, error)) {
        g_prefix_error(error, "[%s]: ", group);
        return FALSE;
    }
    g_array_append_val(ports, port);
    return TRUE;
}

static gboolean read_version(GKeyFile *file, char **groups, GError **error)
{
    while (*groups && g_ascii_strcasecmp(*groups, head) != 0)
        groups++;
    double version = NAN;
    if (!read_number(file, *groups ? *groups : head, "version", "", &version, error))
        return FALSE;
    return version <= FORMAT_VERSION ||
           qp_fail(error, QP_ERROR_FILE,
                   _("It is from a later version of Quasipeak. Use that version."));
}

/* A later version may not be a key file throughout, but what was read before the fault is kept. */
GArray *qp_calibration_file_parse(const char *text, GError **error)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autoptr(GError) fault = NULL;
    g_key_file_load_from_data(file, text, strlen(text), G_KEY_FILE_NONE, &fault);
    g_auto(GStrv) groups = g_key_file_get_groups(file, NULL);
    if ((*groups || !fault) && !read_version(file, groups, error))
        return NULL;
    if (fault) {
        g_set_error(error, fault->domain, fault->code, "%s.", fault->message);
        return NULL;
    }
    g_autoptr(GArray) ports = qp_calibrated_ports_new();
    for (char **group = groups; *group; group++)
        if (g_ascii_strcasecmp(*group, head) != 0 && !read_port(file, *group, ports, error))
            return NULL;
    return g_steal_pointer(&ports);
}

static void print_number(GKeyFile *file, const char *group, const char *key, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_key_file_set_value(file, group, key, g_ascii_formatd(text, sizeof text, "%.10g", value));
}

/* The version comes last, so that a file that is cut short anywhere is seen to be damaged. */
char *qp_calibration_file_print(const GArray *ports)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    for (unsigned i = 0; i < ports->len; i++) {
        const QpCalibratedPort *port = &g_array_index(ports, QpCalibratedPort, i);
        g_autofree char *name =
            g_uri_escape_string(port->port, unescaped, !strstr(port->port, "\ufeff"));
        g_autofree char *group = g_strconcat(qp_direction_word(port->direction), " ", name, NULL);
        print_number(file, group, full_scale_key, port->calibration.full_scale_dbu);
        print_number(file, group, relative_key, port->calibration.relative_dbr);
    }
    g_key_file_set_integer(file, head, "version", FORMAT_VERSION);
    return g_key_file_to_data(file, NULL, NULL);
}
