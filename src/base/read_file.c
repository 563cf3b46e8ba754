/* Files that are read whole, and that may be anything. */
#include "base/read_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

static gboolean fail_with_errno(GError **error)
{
    g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(errno), g_strerror(errno));
    return FALSE;
}

static gboolean check_status(const struct stat *status, size_t most_bytes, GError **error)
{
    g_autofree char *most = most_bytes < 1000000 ? g_strdup_printf("%zu kB", most_bytes / 1000)
                                                 : g_strdup_printf("%zu MB", most_bytes / 1000000);
    if (S_ISDIR(status->st_mode))
        g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_ISDIR,
                            _("It is a folder, not a regular file"));
    else if (!S_ISREG(status->st_mode))
        g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_INVAL,
                            _("It is a pipe or a device, not a regular file"));
    else if ((guint64)status->st_size > most_bytes)
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL, _("It is larger than %s"), most);
    else
        return TRUE;
    return FALSE;
}

/* No further than `size`, since files under /proc say that they are empty and may never end. */
static char *read_bytes(int fd, size_t size, size_t *n_bytes, GError **error)
{
    g_autofree char *bytes = g_malloc0(size + 1);
    ssize_t n_read = 1;
    for (*n_bytes = 0; *n_bytes < size && n_read > 0; *n_bytes += (size_t)n_read) {
        n_read = TEMP_FAILURE_RETRY(read(fd, bytes + *n_bytes, size - *n_bytes));
        if (n_read < 0) {
            fail_with_errno(error);
            return NULL;
        }
    }
    return g_steal_pointer(&bytes);
}

char *qp_read_file(const char *path, size_t most_bytes, size_t *n_bytes, GError **error)
{
    struct stat status;
    char *bytes = NULL;
    int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (fd < 0 || fstat(fd, &status) != 0)
        fail_with_errno(error);
    else if (check_status(&status, most_bytes, error))
        bytes = read_bytes(fd, (size_t)status.st_size, n_bytes, error);
    if (fd >= 0)
        close(fd);
    return bytes;
}

char *qp_set_file_aside(const char *path)
{
    g_autofree char *aside = NULL;
    struct stat status;
    for (unsigned n = 1; !aside || lstat(aside, &status) == 0; n++) {
        g_free(aside);
        aside = g_strdup_printf("%s.damaged-%u", path, n);
    }
    return g_rename(path, aside) == 0 ? g_steal_pointer(&aside) : NULL;
}

char *qp_path_of(GFile *file)
{
    return g_file_peek_path(file) ? g_file_get_path(file) : g_file_get_uri(file);
}
