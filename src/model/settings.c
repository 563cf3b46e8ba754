/* The window's settings: a key file for each client name, in the user's configuration folder. */
#include "model/settings.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <errno.h>
#include <fcntl.h>
#include <gio/gsettingsbackend.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <math.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/error.h"
#include "base/install_paths.h"
#include "base/read_file.h"
#include "base/variant_parse.h"

enum {
    FORMAT_VERSION = 1,
    MOST_BYTES = 1000000
};

static const char group[] = "settings";

/* Our own folder comes first: it may be outside XDG_DATA_DIRS, which may hold another version. */
static GSettingsSchema *find_schema(void)
{
    g_autofree char *folder = qp_schema_folder();
    GSettingsSchemaSource *others = g_settings_schema_source_get_default();
    g_autoptr(GSettingsSchemaSource) own =
        g_settings_schema_source_new_from_directory(folder, others, FALSE, NULL);
    GSettingsSchemaSource *source = own ? own : others;
    return source ? g_settings_schema_source_lookup(source, QP_APP_ID, TRUE) : NULL;
}

/* False only if another instance has the file. The lock lasts as long as the process. */
static gboolean claim(const char *path)
{
    g_autofree char *lock = g_strconcat(path, ".lock", NULL);
    int fd = g_open(lock, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (fd < 0 || flock(fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
        return TRUE;
    close(fd);
    return FALSE;
}

/* NAME.ini, or NAME+2.ini and so on while that is in use. An escaped name holds no plus sign. */
static char *settings_path(const char *client_name)
{
    g_autofree char *folder = g_build_filename(g_get_user_config_dir(), "quasipeak", NULL);
    g_autofree char *stem =
        g_uri_escape_string(client_name ? client_name : "quasipeak", NULL, TRUE);
    g_mkdir_with_parents(folder, 0700);
    char *path = g_strdup_printf("%s/%s.ini", folder, stem);
    for (unsigned n = 2; !claim(path); n++) {
        g_free(path);
        path = g_strdup_printf("%s/%s+%u.ini", folder, stem, n);
    }
    return path;
}

/* GSettings would take the default for such a value without a word, and it lets NaN through. */
static gboolean is_sound(GSettingsSchema *schema, const char *name, const char *text)
{
    if (!g_settings_schema_has_key(schema, name))
        return TRUE;
    g_autoptr(GSettingsSchemaKey) key = g_settings_schema_get_key(schema, name);
    g_autoptr(GVariant) value = qp_variant_parse(g_settings_schema_key_get_value_type(key), text);
    return value && g_settings_schema_key_range_check(key, value) &&
           !(g_variant_is_of_type(value, G_VARIANT_TYPE_DOUBLE) &&
             isnan(g_variant_get_double(value)));
}

static char *find_bad_value(GSettingsSchema *schema, GKeyFile *file)
{
    g_auto(GStrv) names = g_key_file_get_keys(file, group, NULL, NULL);
    for (char **name = names; *name; name++) {
        g_autofree char *text = g_key_file_get_value(file, group, *name, NULL);
        if (!is_sound(schema, *name, text))
            return g_strdup_printf(_("The value of “%s” is damaged"), *name);
    }
    return NULL;
}

/* Why the file cannot be used, or NULL. A whole one ends with a line break. */
static char *find_fault(GSettingsSchema *schema, const char *path)
{
    size_t n_bytes = 0;
    g_autoptr(GError) error = NULL;
    g_autofree char *text = qp_read_file(path, MOST_BYTES, &n_bytes, &error);
    if (!text)
        return error->code == G_FILE_ERROR_NOENT ? NULL : g_strdup(error->message);
    g_autoptr(GKeyFile) file = g_key_file_new();
    int version = 0;
    if (g_utf8_validate_len(text, n_bytes, NULL) && g_str_has_suffix(text, "\n") &&
        g_key_file_load_from_data(file, text, n_bytes, G_KEY_FILE_NONE, NULL))
        version = g_key_file_get_integer(file, group, "version", NULL);
    if (version > FORMAT_VERSION)
        return g_strdup(_("The file is from a later version of Quasipeak"));
    return version < 1 ? g_strdup(_("The file is damaged")) : find_bad_value(schema, file);
}

/* Takes the sentence over. */
static void add_sentence(char **notice, char *sentence)
{
    g_autofree char *before = *notice, *added = sentence;
    *notice = before ? g_strjoin(" ", before, added, NULL) : g_steal_pointer(&added);
}

static GSettingsBackend *open_backend(GSettingsSchema *schema, const char *path, char **notice)
{
    if (g_strcmp0(g_getenv("GSETTINGS_BACKEND"), "memory") == 0)
        return g_memory_settings_backend_new();
    g_autofree char *fault = find_fault(schema, path);
    if (fault) {
        *notice =
            g_strdup_printf(_("The settings cannot be used, so the defaults apply. %s."), fault);
        g_autofree char *aside = qp_set_file_aside(path);
        if (!aside)
            return NULL;
        add_sentence(notice, g_strdup_printf(_("The old file is kept as %s."), aside));
    }
    g_autofree char *folder = g_path_get_dirname(path);
    if (g_access(folder, W_OK) != 0)
        return NULL;
    return g_keyfile_settings_backend_new(path, "/io/github/quasipeak/Quasipeak/", group);
}

GSettings *qp_settings_open(const char *client_name, char **notice, GError **error)
{
    g_autoptr(GSettingsSchema) schema = find_schema();
    if (!schema) {
        g_set_error_literal(error, QP_ERROR, QP_ERROR_FILE,
                            _("The settings schema is missing. Install Quasipeak again, or run "
                              "it from its build folder."));
        return NULL;
    }
    g_autofree char *path = settings_path(client_name);
    GSettingsBackend *backend = open_backend(schema, path, notice);
    if (!backend) {
        const char *reason = g_strerror(errno);
        add_sentence(notice,
                     g_strdup_printf(_("Settings will not be saved, because %s cannot be written "
                                       "(%s). Check its folder's permissions."),
                                     path, reason));
        backend = g_memory_settings_backend_new();
    }
    GSettings *settings = g_settings_new_full(schema, backend, NULL);
    g_object_unref(backend);
    if (g_settings_get_int(settings, "version") != FORMAT_VERSION)
        g_settings_set_int(settings, "version", FORMAT_VERSION);
    return settings;
}
