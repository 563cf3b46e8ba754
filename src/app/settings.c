/* The window's settings: a key file for each client name, in the user's configuration folder. */
#include "app/settings.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <errno.h>
#include <fcntl.h>
#include <gio/gsettingsbackend.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "dsp/error.h"

enum {
    FORMAT_VERSION = 1
};

static const char group[] = "settings";

/* The build puts the compiled schema beside the program, so that it runs without installing. */
static GSettingsSchema *find_schema(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program ? program : ".");
    GSettingsSchemaSource *installed = g_settings_schema_source_get_default();
    g_autoptr(GSettingsSchemaSource) beside =
        g_settings_schema_source_new_from_directory(folder, installed, FALSE, NULL);
    GSettingsSchemaSource *source = beside ? beside : installed;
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

static gboolean is_usable(const char *path)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    return g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL) &&
           g_key_file_get_integer(file, group, "version", NULL) <= FORMAT_VERSION;
}

static GSettingsBackend *open_backend(const char *path, char **notice)
{
    if (g_strcmp0(g_getenv("GSETTINGS_BACKEND"), "memory") == 0)
        return g_memory_settings_backend_new();
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !is_usable(path)) {
        g_autofree char *aside =
            g_strdup_printf("%s.%" G_GINT64_FORMAT, path, g_get_real_time() / G_USEC_PER_SEC);
        if (g_rename(path, aside) != 0)
            return NULL;
        *notice = g_strdup_printf(_("The settings are damaged, or from a later version, so the "
                                    "defaults apply. The old file is kept as %s."),
                                  aside);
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
    GSettingsBackend *backend = open_backend(path, notice);
    if (!backend) {
        const char *reason = g_strerror(errno);
        g_free(*notice);
        *notice = g_strdup_printf(_("Settings will not be saved, because %s cannot be written "
                                    "(%s). Check its folder's permissions."),
                                  path, reason);
        backend = g_memory_settings_backend_new();
    }
    GSettings *settings = g_settings_new_full(schema, backend, NULL);
    g_object_unref(backend);
    if (g_settings_get_int(settings, "version") != FORMAT_VERSION)
        g_settings_set_int(settings, "version", FORMAT_VERSION);
    return settings;
}
